package tui

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/tui/internal/theme"
)

// brandFrom is the least width with room for the program's name beside the instance's.
const brandFrom = 72

func brand(width int) string {
	if width < brandFrom {
		return ""
	}
	return " gapscope "
}

// header has the tabs and, on the right, what the user waits for or else the instance's name.
func (e *explorer) header() string {
	t := e.c.Theme
	line := theme.Bold(t.Good, brand(e.width))
	for i := range e.tabs {
		if i == e.front {
			line += theme.Bold(t.Accent, e.tabLabel(i))
		} else {
			line += theme.Paint(t.Muted, e.tabLabel(i))
		}
	}
	room := e.width - ansi.StringWidth(line) - 1
	awaited := e.operations.Awaited()
	var status string
	switch {
	case awaited != "":
		status = theme.Paint(t.Warn, string(awaited)+"… ")
	case e.settings.search.wanted:
		status = theme.Paint(t.Warn, t.Spell("choosing λ… "))
	case e.c.Instance != nil:
		status = instanceName(e.c.Instance, room)
	}
	padding := strings.Repeat(" ", 1+max(0, room-ansi.StringWidth(status)))
	return theme.Line(line+padding+status, e.width)
}

func (e *explorer) tabLabel(i int) string {
	if i == e.front {
		return fmt.Sprintf("[%d %s]", i+1, e.tabs[i].name)
	}
	return fmt.Sprintf(" %d %s ", i+1, e.tabs[i].name)
}

// instanceName returns the longest name that fits in so many cells, or else the shortest.
func instanceName(in *job.Instance, room int) string {
	bare := text.Plain(in.Name) + " "
	withProblem := in.Kind.Name + " · " + bare
	withShape := withProblem + in.Shape() + " "
	withSeed := withShape
	if in.Input.Seed > 1 {
		withSeed += "· seed " + strconv.FormatUint(in.Input.Seed, 10) + " "
	}
	for _, name := range []string{withSeed, withShape, withProblem} {
		if ansi.StringWidth(name) <= room {
			return name
		}
	}
	return bare
}
