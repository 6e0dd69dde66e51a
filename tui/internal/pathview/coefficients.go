package pathview

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

func (v *view) coefficientsPane() screen.Pane {
	t := v.c.Theme
	pane := screen.Pane{Name: "coefficients", Title: "coefficients at " + v.symbol() + " = " + number(v.param), Draw: v.drawCoefficients}
	if v.instance.Subject.Scale() != nil {
		pane.Caption = "in the table's own units"
	}
	if v.overlay() != nil {
		pane.Caption = "own units; in ( ): " + v.pinName()
	}
	if pane.Caption != "" {
		pane.Caption = theme.Paint(t.Muted, pane.Caption)
	}
	return pane
}

// listed returns the columns in their order of entry, and after those that have a place in
// it the rest of the support. Where room is short it leaves out zeros.
func (v *view) listed(room int) []int {
	x, order := v.solution().x, v.path.x.order.Indices
	columns := slices.Clone(order)
	point := v.path.at(v.param)
	for _, j := range union(point.upper.X.Index, point.lower.X.Index) {
		if x[j] != 0 && !slices.Contains(order, j) {
			columns = append(columns, j)
		}
	}
	for k := len(columns) - 1; k >= 0 && len(columns) > room; k-- {
		if x[columns[k]] == 0 {
			columns = slices.Delete(columns, k, k+1)
		}
	}
	return columns
}

// drawCoefficients flows names and values into as many columns as fit.
func (v *view) drawCoefficients(width, height int) string {
	const valueWidth, shortestName = 11, 3
	t, of := v.c.Theme, v.columns()
	solved := v.solution()
	pinned := v.overlay()
	nameWidth := shortestName
	for _, j := range of.order.Indices {
		nameWidth = max(nameWidth, ansi.StringWidth(of.name(j)))
	}
	for _, figure := range solved.figures {
		nameWidth = max(nameWidth, ansi.StringWidth(figure.Label))
	}
	values := valueWidth
	if pinned != nil {
		values *= 2
	}
	nameWidth = max(1, min(nameWidth, width-values-1))
	cellWidth := 1 + nameWidth + values
	room := height * max(1, (width+1)/(cellWidth+1))
	cell := func(name, value string) string {
		return " " + theme.Line(name, nameWidth) + spread("", value, valueWidth)
	}
	own := func(j int, value float64) string {
		if scale := v.instance.Subject.Scale(); scale != nil {
			value /= scale[j]
		}
		return number(value)
	}

	var cells []string
	columns := v.listed(room - len(solved.figures))
	resting := v.onBounds().Members
	for k, j := range columns {
		if k == room-1 && len(columns) > room {
			cells = append(cells, theme.Paint(t.Muted, " … "+text.Count(len(columns)-k)+" more"))
			break
		}
		value := own(j, solved.x[j])
		_, rests := slices.BinarySearch(resting, j)
		if solved.x[j] == 0 {
			value = theme.Paint(t.Muted, value)
		} else if rests {
			value = theme.Paint(t.Bad, string(boundSign)) + value
		}
		cells = append(cells, cell(of.painted(j), value))
		if pinned != nil && v.param >= pinned.end() {
			cells[k] += theme.Paint(t.Muted, spread("", "("+own(j, pinned.at(v.param).x(j))+")", valueWidth))
		}
	}
	for _, figure := range solved.figures[:min(len(solved.figures), room-len(cells))] {
		cells = append(cells, cell(theme.Paint(t.Muted, figure.Label), number(figure.Value)))
	}
	if len(cells) == 0 {
		return theme.Paint(t.Muted, " all are zero")
	}
	return flow(cells, cellWidth, width, height)
}

// flow sets cells in columns from the left, with a space after each column but the last.
func flow(cells []string, cellWidth, width, height int) string {
	var columns []string
	for part := range slices.Chunk(cells, height) {
		columnWidth := cellWidth
		if (len(columns)+1)*height < len(cells) {
			columnWidth++
		}
		columns = append(columns, theme.Fit(strings.Join(part, "\n"), min(width, columnWidth), height))
	}
	return theme.Fit(theme.Beside(columns...), width, height)
}
