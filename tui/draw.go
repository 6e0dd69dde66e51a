package tui

import (
	"fmt"
	"strings"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/text"
	"gapscope/tui/internal/theme"
)

const brand = " gapscope "

func (e *explorer) View() tea.View {
	frame := e.header()
	if e.height > 2 {
		frame += "\n" + e.body(e.height-2)
	}
	if e.height > 1 {
		frame += "\n" + theme.Line(e.footer(), e.width)
	}
	if e.options.ASCII {
		frame = strings.Map(transliterate, frame)
	}
	v := tea.NewView(frame)
	v.AltScreen, v.MouseMode = true, tea.MouseModeCellMotion
	if e.page != nil {
		// The command line is there to be selected and copied.
		v.MouseMode = tea.MouseModeNone
	}
	return v
}

func (e *explorer) tabLabel(i int) string {
	if i == e.front {
		return fmt.Sprintf("[%d %s]", i+1, e.tabs[i].name)
	}
	return fmt.Sprintf(" %d %s ", i+1, e.tabs[i].name)
}

func (e *explorer) header() string {
	t := e.c.Theme
	line := theme.Bold(t.Good, brand)
	for i := range e.tabs {
		if i == e.front {
			line += theme.Bold(t.Accent, e.tabLabel(i))
		} else {
			line += theme.Paint(t.Muted, e.tabLabel(i))
		}
	}
	room, name := e.width-ansi.StringWidth(line)-1, "opening… "
	if in := e.c.Instance; in != nil && e.loading == nil {
		name = in.Kind.Name + " · " + text.Plain(in.Name) + " "
		if long := name + in.Shape() + " "; ansi.StringWidth(long) <= room {
			name = long
		}
	}
	return theme.Line(line+strings.Repeat(" ", 1+max(0, room-ansi.StringWidth(name)))+name, e.width)
}

func (e *explorer) body(height int) string {
	t := e.c.Theme
	switch {
	case e.page != nil:
		return theme.Fit(ansi.Hardwrap("\n"+strings.Join(e.page, "\n"), e.width, true), e.width, height)
	case e.prompt != nil && e.prompt.picker:
		found := e.matches(e.prompt.input.Value())
		if len(found) == 0 {
			return t.Panel("instances", " Nothing matches.", e.width, height)
		}
		at, rows := e.prompt.index(len(found)), make([]string, len(found))
		for row, i := range found {
			name := theme.Line(e.entries[i].name, 18) + " "
			if rows[row] = "  " + name + theme.Paint(t.Muted, e.entries[i].lesson); row == at {
				rows[row] = theme.Bold(t.Accent, "▸ "+name) + e.entries[i].lesson
			}
		}
		return t.Panel("instances · ↑↓ pick, enter open, esc back", strings.Join(rows[min(at, max(0, at-height+3)):], "\n"), e.width, height)
	case e.c.Instance == nil:
		return theme.Fit("", e.width, height)
	}
	return e.view().Render(e.width, height)
}

func (e *explorer) hint(key, help string) string {
	return " " + theme.Bold(e.c.Theme.Accent, key) + " " + theme.Paint(e.c.Theme.Muted, help) + " "
}

func (e *explorer) footer() string {
	t := e.c.Theme
	switch {
	case e.prompt != nil && e.prompt.problem != "":
		return " " + theme.Paint(t.Bad, text.Plain(e.prompt.problem))
	case e.prompt != nil:
		e.prompt.input.SetWidth(max(1, e.width-ansi.StringWidth(e.prompt.input.Prompt)-2))
		return e.prompt.input.View()
	case e.notice != "":
		return " " + theme.Paint(t.Warn, text.Plain(e.notice))
	case e.page != nil:
		return e.hint("any key", "back") + e.hint("q", "quit")
	case e.lesson > 0:
		return e.tourLine()
	}
	line, end := "", e.hint("n", "next")+e.hint("?", "help")+e.hint("q", "quit")
	if e.c.Instance == nil {
		return end
	}
	if e.front == 0 {
		end = e.hint("g", "tour") + end
	}
	for _, k := range e.view().Keys() {
		if longer := line + e.hint(k.Help().Key, k.Help().Desc); ansi.StringWidth(longer+end) <= e.width {
			line = longer
		}
	}
	return line + end
}

// help lists the view's keys beside the common ones.
func (e *explorer) help() []string {
	t := e.c.Theme
	row := func(key, help string) string { return " " + theme.Bold(t.Accent, theme.Line(key, 10)) + help }
	own, common := []string{" " + theme.Bold(t.Good, e.tabs[e.front].name+" view")}, []string{" " + theme.Bold(t.Good, "Everywhere")}
	for _, k := range e.view().Keys() {
		own = append(own, row(k.Help().Key, k.Help().Desc))
	}
	for _, a := range e.actions() {
		common = append(common, row(a.key, a.help))
	}
	common = append(common, row("q", "quit"))
	column, height := min(48, e.width/2), max(len(own), len(common))
	keys := theme.Beside(theme.Fit(strings.Join(own, "\n"), column, height), theme.Fit(strings.Join(common, "\n"), column, height))
	return []string{keys, "",
		" " + e.c.Instance.Kind.Name + ": minimise " + e.c.Instance.Kind.Formula,
		" gap = F(x) + G(Ax) + F*(−Aᵀy) + G*(y) ≥ objective − optimum",
		" If one term is ∞ the gap proves nothing. A box on x keeps F* finite."}
}
