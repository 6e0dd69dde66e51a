package tui

import (
	"fmt"
	"image"
	"slices"
	"strconv"
	"strings"

	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/theme"
)

// brand is the program's name in the header. A narrow screen leaves it out, to
// make room for the instance's name.
func (e *explorer) brand() string {
	if e.width < 72 {
		return ""
	}
	return " gapscope "
}

// notice is a message at the bottom of the screen, until the next key.
type notice struct {
	words string
	bad   bool
}

func (e *explorer) View() tea.View {
	lines := append([]string{e.header()}, e.problemLines()...)
	if height := e.bodyHeight(); height > 0 {
		lines = append(lines, strings.Split(e.body(height), "\n")...)
	}
	lines = append(lines, e.tourLines()...)
	lines = append(lines[:min(len(lines), max(1, e.height-1))], " "+e.keyHints())[:e.height]
	// A notice covers the last lines, so that the view does not shift under it. It
	// covers the footer too, unless that has a dialog's keys.
	message := e.noticeLines()
	end := len(lines) - 1
	if e.prompt == nil && e.panel == nil {
		end++
	}
	message = message[:max(0, min(len(message), end-1, e.height/2+1))]
	copy(lines[end-len(message):], message)
	// The header and the body have the full width already; the lines below need padding.
	for i := min(end-len(message), e.bodyTop()+e.bodyHeight()); i < len(lines); i++ {
		lines[i] = theme.Line(lines[i], e.width)
	}
	frame := theme.Stack(lines...)
	if e.terminal.ASCII {
		frame = theme.Transliterate(frame)
	}
	v := tea.NewView(frame)
	v.AltScreen, v.MouseMode, v.Images = true, tea.MouseModeCellMotion, e.sixel.above(end-len(message))
	if e.page != nil {
		// The terminal keeps the mouse, so that a command can be selected and copied.
		v.MouseMode = tea.MouseModeNone
	}
	return v
}

// bodyTop is the view's first row, under the header and the problem.
func (e *explorer) bodyTop() int { return 1 + e.problemRows() }

// bodyHeight is what is left for the view above the tour and the footer.
func (e *explorer) bodyHeight() int { return max(0, e.height-e.bodyTop()-len(e.tourLines())-1) }

func (e *explorer) noticeLines() []string {
	t := e.c.Theme
	switch {
	case e.notice.words == "":
		return nil
	case e.notice.bad:
		return t.Wrap(t.Bad, "Error: "+text.Plain(e.notice.words), e.width)
	}
	return t.Wrap(t.Warn, text.Plain(e.notice.words), e.width)
}

func (e *explorer) tabLabel(i int) string {
	if i == e.front {
		return fmt.Sprintf("[%d %s]", i+1, e.tabs[i].name)
	}
	return fmt.Sprintf(" %d %s ", i+1, e.tabs[i].name)
}

func (e *explorer) header() string {
	t := e.c.Theme
	line := theme.Bold(t.Good, e.brand())
	for i := range e.tabs {
		if i == e.front {
			line += theme.Bold(t.Accent, e.tabLabel(i))
		} else {
			line += theme.Paint(t.Muted, e.tabLabel(i))
		}
	}
	room, name := e.width-ansi.StringWidth(line)-1, ""
	if i := slices.IndexFunc(e.errands, func(r errand) bool { return r.name != listing }); i >= 0 {
		name = theme.Paint(t.Warn, e.errands[i].name+"… ")
	} else if e.automatic.wanted {
		name = theme.Paint(t.Warn, t.Spell("choosing λ… "))
	} else if in := e.c.Instance; in != nil {
		short := in.Kind.Name + " · " + text.Plain(in.Name) + " "
		seeded := short + in.Shape() + " "
		if in.Input.Seed > 1 {
			seeded += "· seed " + strconv.FormatUint(in.Input.Seed, 10) + " "
		}
		// The longest name that fits is shown.
		names := []string{seeded, short + in.Shape() + " ", short, text.Plain(in.Name) + " "}
		for _, name = range names {
			if ansi.StringWidth(name) <= room {
				break
			}
		}
	}
	return theme.Line(line+strings.Repeat(" ", 1+max(0, room-ansi.StringWidth(name)))+name, e.width)
}

// body is the view or its enlarged pane, under any dialog.
func (e *explorer) body(height int) string {
	t, view := e.c.Theme, theme.Fit("", e.width, height)
	e.c.Touring = e.lesson > 0
	if e.c.Instance != nil {
		if e.panel != nil {
			view = e.drawPanel(height)
		} else if e.comparison != nil {
			view = e.comparison.Render(e.width, height)
		} else if pane, _, ok := e.enlarged(); ok {
			view = pane.Render(t, e.width, height)
		} else {
			view = e.view().Render(e.width, height)
		}
	}
	var dialog string
	switch {
	case e.page != nil:
		dialog = e.drawPage(height)
	case e.prompt != nil:
		dialog = e.prompt.draw(t, e.width, height)
	default:
		return view
	}
	width, rows := lipgloss.Size(dialog)
	e.dialog = image.Rect(0, 0, width, rows).Add(image.Pt((e.width-width)/2, (height-rows)/3))
	return theme.Over(t.Dimmed(view), dialog, e.dialog.Min.X, e.dialog.Min.Y)
}
