package systemui

import (
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// Common has what the contents of the Solution view need for any subject.
type Common struct {
	C        *screen.Context
	Instance *job.Instance
}

// Muted colours a caption.
func (c Common) Muted(words string) string {
	if words == "" {
		return ""
	}
	return theme.Paint(c.C.Theme.Muted, words)
}

// Prose is a pane that has only words to show.
func (c Common) Prose(name, words string) screen.Pane {
	t := c.C.Theme
	return screen.Pane{Name: name, Draw: func(width, _ int) string { return theme.Stack(t.Wrap(t.Muted, words, width)...) }}
}

// Setting writes a value of the parameter with its letter.
func (c Common) Setting(value float64) string {
	return c.Instance.Kind.Letter() + " = " + text.Number(value, 4)
}

// Figure writes one as a fact of the status.
func (c Common) Figure(f job.Figure) string {
	return c.Muted(text.Plain(f.Label)) + " " + strings.TrimSpace(text.Number(f.Value, 3)+" "+f.Unit)
}

// ShortestBars is the least room that is worth a bar for each line of a list.
const ShortestBars = 4

// Bar is a share of the longest bar, and at least one cell.
func Bar(share float64, longest int) string {
	return strings.Repeat("━", max(1, int(share*float64(longest))))
}
