package pathview

import (
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/theme"
)

// placeholder is the whole view while there is no breakpoint to show.
func (v *view) placeholder(width, height int) string {
	t := v.c.Theme
	switch {
	case v.stream == nil:
		return v.offer(width, height)
	case v.path.err != nil:
		return centred([]string{theme.Paint(t.Bad, "No path: "+v.whyNoPath())}, width, height)
	}
	return centred([]string{theme.Paint(t.Muted, "tracing the path…")}, width, height)
}

// offer proposes a problem that has a path, in place of one that has none.
func (v *view) offer(width, height int) string {
	t, kinds := v.c.Theme, withPath()
	var names []string
	for _, kind := range kinds {
		names = append(names, kind.Name)
	}
	return centred([]string{
		theme.Bold(t.Accent, v.instance.Kind.Name+" has no path to step through"),
		"",
		"In " + text.List(names, "and") + " the solution is made of straight pieces",
		"in δ or λ, so a homotopy finds all of it exactly, corner by corner.",
		"",
		theme.Bold(t.Accent, "enter") + " opens " + kinds[0].Name + ":  min " + kinds[0].Formula,
	}, width, height)
}

// centred wraps paragraphs, and puts them in the middle of so many cells.
func centred(paragraphs []string, width, height int) string {
	lines := strings.Split(ansi.Wrap(strings.Join(paragraphs, "\n"), max(1, width), ""), "\n")
	for i, line := range lines {
		lines[i] = strings.Repeat(" ", max(0, width-ansi.StringWidth(line))/2) + line
	}
	return theme.Fit(strings.Repeat("\n", max(0, height-len(lines))/2)+strings.Join(lines, "\n"), width, height)
}
