package tui

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	tea "charm.land/bubbletea/v2"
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
	lines := []string{e.header()}
	if height := e.bodyHeight(); height > 0 {
		lines = append(lines, strings.Split(e.body(height), "\n")...)
	}
	lines = append(lines, e.tourLines()...)
	lines = append(lines[:min(len(lines), max(1, e.height-1))], e.footer())[:e.height]
	// A notice covers the last lines, so that the view does not shift under it. It
	// covers the footer too, unless that holds a prompt.
	message := e.noticeLines()
	end := len(lines) - 1
	if e.prompt == nil {
		end++
	}
	message = message[:max(0, min(len(message), end-1, e.height/2+1))]
	copy(lines[end-len(message):], message)
	// The header and the body have the full width already; the lines below need padding.
	for i := min(end-len(message), 1+e.bodyHeight()); i < len(lines); i++ {
		lines[i] = theme.Line(lines[i], e.width)
	}
	frame := theme.Stack(lines...)
	if e.terminal.ASCII {
		frame = theme.Transliterate(frame)
	}
	v := tea.NewView(frame)
	v.AltScreen, v.MouseMode = true, tea.MouseModeCellMotion
	if e.page != nil {
		// The terminal keeps the mouse, so that a command can be selected and copied.
		v.MouseMode = tea.MouseModeNone
	}
	return v
}

// bodyHeight is what the header, the tour and the footer leave for the view.
func (e *explorer) bodyHeight() int { return max(0, e.height-2-len(e.tourLines())) }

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

func (e *explorer) body(height int) string {
	switch {
	case e.page != nil:
		return e.pageViewport().View()
	case e.prompt != nil && e.prompt.choices != nil:
		return e.prompt.drawList(e.c.Theme, e.width, height)
	case e.c.Instance == nil:
		return theme.Fit("", e.width, height)
	}
	return e.view().Render(e.width, height)
}

func (e *explorer) footer() string {
	if e.prompt != nil {
		return e.prompt.drawLine(e.width)
	}
	return " " + e.keyHints()
}
