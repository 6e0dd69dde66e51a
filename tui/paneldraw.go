package tui

import (
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const (
	// From besideFrom columns on, the panel takes half of the screen and the view has the rest.
	besideFrom = 140
	// panelTop is the row of the first column, under the frame, the scores and the heading.
	panelTop = 3
	// The widths of the panel's cells.
	widestColumnName, roleWidth, gapsWidth, usedWidth = 22, 9, 6, 15
	// measuredNames is how many columns on each side of the top one set the width of the names.
	measuredNames = 200
	// listedLevels is more levels than any line has room for.
	listedLevels = 60
)

func (e *explorer) panelWidth() int {
	if e.width >= besideFrom {
		return e.width / 2
	}
	return e.width
}

// drawPanel returns the panel, beside the view if there is room.
func (e *explorer) drawPanel(height int) string {
	p, t, width := e.panel, e.c.Theme, e.panelWidth()
	p.shown = max(1, height-panelTop-1)
	p.first = min(max(p.first, p.row-p.shown+1), p.row, max(0, len(p.Uses)-p.shown))
	names := len("column")
	for _, u := range p.Uses[max(0, p.first-measuredNames):min(len(p.Uses), p.first+measuredNames)] {
		names = max(names, min(widestColumnName, width/4, ansi.StringWidth(text.Plain(u.Name))))
	}
	cells := func(name, role, gaps, used string) string {
		return theme.Line(ansi.Truncate(name, names, "…"), names+2) + theme.Line(role, roleWidth) + fmt.Sprintf("%*s  ", gapsWidth, gaps) + theme.Line(used, usedWidth)
	}
	x, summary := e.modelSoFar()
	lines := []string{" " + summary, theme.Paint(t.Muted, "  "+cells("column", "role", "gaps", "in the model")+"levels or reason")}
	for k := p.first; k < min(len(p.Uses), p.first+p.shown); k++ {
		u, gaps := p.Uses[k], ""
		if u.Gaps > 0 {
			gaps = text.Count(u.Gaps)
		}
		used, counts := e.usedWords(k, x)
		line := cells(text.Plain(u.Name), string(u.Role), gaps, used)
		switch {
		case k == p.row:
			line = theme.Bold(t.Accent, "▸ "+line)
		case u.Role == data.Target:
			line = theme.Paint(t.Good, "  "+line)
		case counts:
			line = "  " + line
		default:
			line = theme.Paint(t.Muted, "  "+line)
		}
		lines = append(lines, ansi.Truncate(line+theme.Paint(t.Muted, text.Plain(e.detail(k))), max(1, width-2), "…"))
	}
	title := theme.Bold(t.Accent, "columns") + " · " + text.Count(p.row+1) + " of " + text.Count(len(p.Uses))
	var caption string
	if detail := text.Plain(e.detail(p.row)); strings.HasSuffix(ansi.Strip(lines[2+p.row-p.first]), "…") {
		caption = theme.Paint(t.Muted, detail)
	}
	drawn := t.Captioned(title, theme.Stack(lines...), caption, width, height)
	if width == e.width {
		return drawn
	}
	return theme.Beside(drawn, e.view().Render(e.width-width, height))
}

// modelSoFar returns the exact x, or nil while it is on its way, and a line on how it does.
func (e *explorer) modelSoFar() (x []float64, summary string) {
	t := e.c.Theme
	x, param := e.view().(screen.Answerer).Answer()
	scores := e.c.Scores(param)
	switch {
	case e.isUnderWay(opening):
		return nil, theme.Paint(t.Warn, "Reading the table again…")
	case e.c.Validation.Busy():
		words, _ := e.c.ValidationProgress()
		return x, theme.Paint(t.Warn, words)
	case x == nil && e.view().Busy():
		return nil, theme.Paint(t.Warn, "Fitting all rows…")
	case x == nil || scores == nil:
		return x, theme.Paint(t.Muted, "This fit is not cross-validated.")
	}
	summary = theme.Paint(t.Muted, "Held out:")
	for _, s := range scores {
		summary += " " + theme.Paint(t.Muted, t.Spell(s.Label)) + " " + theme.Bold(t.Good, s.Value) + " "
	}
	return x, summary
}

// usedWords says what x makes of column k, and whether that is anything.
func (e *explorer) usedWords(k int, x []float64) (words string, counts bool) {
	u := e.panel.Uses[k]
	switch {
	case u.Entries() == 0:
		return "", false
	case e.panel.Wishes(e.c.Instance.Input, k).Keep:
		return "always", true
	case x == nil:
		return "…", true
	}
	switch used := len(slices.DeleteFunc(slices.Clone(x[u.First:][:u.Entries()]), func(v float64) bool { return v == 0 })); {
	case used == 0:
		return "no", false
	case u.Entries() == 1:
		return "yes", true
	default:
		return "yes, " + text.Count(used) + " of " + text.Count(u.Entries()), true
	}
}

// detail gives the levels of column k, or why it is left out.
func (e *explorer) detail(k int) string {
	u, w := e.panel.Uses[k], e.panel.Wishes(e.c.Instance.Input, k)
	switch {
	case w.Exclude:
		return "by you"
	case u.Role == data.Ignored:
		return u.Reason
	case u.Role == data.Target:
		return strings.Join(e.c.Instance.Table().Labels, ", ")
	case u.Role == data.Category:
		levels := make([]string, min(len(u.Levels), listedLevels))
		for i := range levels {
			levels[i] = data.ShowLevel(u.Levels[i])
		}
		return text.Count(len(u.Levels)) + ": " + strings.Join(levels, ", ")
	case w.Include:
		return "used at your wish"
	case u.Unit != "":
		return "in " + u.Unit
	}
	return ""
}
