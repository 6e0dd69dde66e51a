package columnpanel

import (
	"fmt"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/tui/internal/dialog"
	"gapscope/tui/internal/operation"
	"gapscope/tui/internal/theme"
)

const (
	// From a screen this wide, the panel takes half of it and the view has the rest.
	besideFrom = 140
	// listTop is the row of the first column, under the frame, the scores and the heading.
	listTop = 3
	// The widths of the panel's cells.
	widestName, roleWidth, gapsWidth, usedWidth = 22, 9, 6, 15
	// measuredNames is how many columns on each side of the top one set the width of the names.
	measuredNames = 200
	// listedLevels is more levels than any line has room for.
	listedLevels = 60
)

func (p *Panel) width() int {
	width, _ := p.host.BodySize()
	if width >= besideFrom {
		return width / 2
	}
	return width
}

// View returns the panel, beside the view if there is room.
func (p *Panel) View() string {
	t := p.host.State.Theme
	width := p.width()
	total := len(p.columns.Uses)
	bodyWidth, height := p.host.BodySize()
	p.shown = max(1, height-listTop-1)
	p.first = dialog.ScrollTo(p.row, p.first, p.shown, total)

	nameWidth := p.nameWidth()
	x, summary := p.modelSoFar()
	heading := "  " + cells(nameWidth, "column", "role", "gaps", "in the model") + "levels or reason"
	lines := []string{" " + summary, theme.Paint(t.Muted, heading)}
	var caption string
	for k := p.first; k < min(total, p.first+p.shown); k++ {
		detail := theme.Paint(t.Muted, text.Plain(p.detail(k)))
		line := ansi.Truncate(p.columnLine(k, nameWidth, x)+detail, max(1, width-2), "…")
		if k == p.row && strings.HasSuffix(ansi.Strip(line), "…") {
			// The lower edge has more room for a detail that was cut.
			caption = detail
		}
		lines = append(lines, line)
	}

	title := theme.Bold(t.Accent, "columns") + " · " + text.Count(p.row+1) + " of " + text.Count(total)
	drawn := t.Captioned(title, theme.Stack(lines...), caption, width, height)
	if width == bodyWidth {
		return drawn
	}
	return theme.Beside(drawn, p.view.Render(bodyWidth-width, height))
}

func (p *Panel) nameWidth() int {
	uses := p.columns.Uses
	limit := min(widestName, p.width()/4)
	width := len("column")
	for _, use := range uses[max(0, p.first-measuredNames):min(len(uses), p.first+measuredNames)] {
		width = max(width, min(limit, ansi.StringWidth(text.Plain(use.Name))))
	}
	return width
}

func cells(nameWidth int, name, role, gaps, used string) string {
	return theme.Line(ansi.Truncate(name, nameWidth, "…"), nameWidth+2) +
		theme.Line(role, roleWidth) +
		fmt.Sprintf("%*s  ", gapsWidth, gaps) +
		theme.Line(used, usedWidth)
}

// columnLine draws the cells of column k.
func (p *Panel) columnLine(k, nameWidth int, x []float64) string {
	t, use := p.host.State.Theme, p.columns.Uses[k]
	var gaps string
	if use.Gaps > 0 {
		gaps = text.Count(use.Gaps)
	}
	used, inModel := p.usage(k, x)
	line := cells(nameWidth, text.Plain(use.Name), string(use.Role), gaps, used)
	switch {
	case k == p.row:
		return theme.Bold(t.Accent, "▸ "+line)
	case use.Role == data.Target:
		return theme.Paint(t.Good, "  "+line)
	case inModel:
		return "  " + line
	}
	return theme.Paint(t.Muted, "  "+line)
}

// modelSoFar returns the exact x, or nil while it is on its way, and a line on how well it predicts.
func (p *Panel) modelSoFar() (x []float64, summary string) {
	c := p.host.State
	t := c.Theme
	x, param := p.view.ExactAnswer()
	scores := c.Scores(param)
	switch {
	case p.host.Operations.Has(operation.Opening):
		return nil, theme.Paint(t.Warn, "Reading the table again…")
	case c.Validation.Busy():
		words, _ := c.ValidationProgress()
		return x, theme.Paint(t.Warn, words)
	case x == nil && p.view.Busy():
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

// usage says what x makes of column k, and whether the column is in the model or may be.
func (p *Panel) usage(k int, x []float64) (words string, inModel bool) {
	use := p.columns.Uses[k]
	switch {
	case use.Entries() == 0:
		return "", false
	case p.columns.Wishes(p.host.State.Instance.Input, k).Keep:
		return "always", true
	case x == nil:
		return "…", true
	}
	var nonzeros int
	for _, v := range x[use.First:][:use.Entries()] {
		if v != 0 {
			nonzeros++
		}
	}
	switch {
	case nonzeros == 0:
		return "no", false
	case use.Entries() == 1:
		return "yes", true
	}
	return "yes, " + text.Count(nonzeros) + " of " + text.Count(use.Entries()), true
}

// detail gives the levels of column k, or why it is left out.
func (p *Panel) detail(k int) string {
	in, use := p.host.State.Instance, p.columns.Uses[k]
	wishes := p.columns.Wishes(in.Input, k)
	switch {
	case wishes.Exclude:
		return "by you"
	case use.Role == data.Ignored:
		return use.Reason
	case use.Role == data.Target:
		return strings.Join(p.classes, ", ")
	case use.Role == data.Category:
		levels := make([]string, min(len(use.Levels), listedLevels))
		for i := range levels {
			levels[i] = data.ShowLevel(use.Levels[i])
		}
		return text.Count(len(use.Levels)) + ": " + strings.Join(levels, ", ")
	case wishes.Include:
		return "used at your wish"
	case use.Unit != "":
		return "in " + use.Unit
	}
	return ""
}
