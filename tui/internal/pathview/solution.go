package pathview

import (
	"cmp"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/numeric/kernel"
	"gapscope/solvers"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// solution is x at one parameter, with what follows from it.
type solution struct {
	param float64
	x     []float64
	// confined is what the walls at ±param confine, over its weights: Ax − b, or for the lasso
	// Aᵀ(b − Ax). A path in steps has its standings here.
	confined []float64
	// pull is nil until it is asked for. It is that of the y which ends at the parameter pulledBy.
	pull     []float64
	pulledBy float64
	// figures are those of a table that has an intercept.
	figures []job.Figure
}

// solution returns that at the cursor, which is worked out once for each place.
func (v *view) solution() *solution {
	if v.solved.x != nil && v.solved.param == v.param {
		return &v.solved
	}
	in, point := v.instance, v.path.at(v.param)
	_, n := in.A.Dims()
	x := point.lower.X.Dense(n)
	kernel.Mix(x, point.weight, point.upper.X.Dense(n), 1-point.weight, x)
	v.solved = solution{param: v.param, x: x}
	if v.inSteps() {
		v.solved.confined = v.standings(point.lower, x)
	} else {
		confined, weights := in.Residual(v.settings, x), v.widths
		if !v.hasDual() {
			confined, weights = job.NegatedAdjoint(in.A, confined), v.penalty
		}
		// Rounding is at the scale of the data, and would pass for a violation of a tiny δ.
		weights.divide(confined, v.param, 1e-11*v.path.top())
		v.solved.confined = confined
	}
	if table := in.Table(); table != nil && table.Design.HasIntercept() {
		v.solved.figures = v.figures(point.lower, x)
	}
	return &v.solved
}

// figures are those of x, with labels that fit beside the coefficients.
func (v *view) figures(p *solvers.Breakpoint, x []float64) []job.Figure {
	short := map[string]string{"intercept": "intercept", "recovery_error": "off truth", "accuracy": "held-out", "training_accuracy": "accuracy"}
	figures := v.instance.Figures(x)
	for k, figure := range figures {
		figures[k].Label = cmp.Or(short[figure.Key], figure.Label)
		if figure.Key == "intercept" && v.inSteps() {
			figures[k].Value, _ = v.instance.Intercept(*p)
		}
	}
	return figures
}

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
	columns, point := slices.Clone(order), v.path.at(v.param)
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
	const valueWidth = 11
	t, of, solved := v.c.Theme, v.columns(), v.solution()
	nameWidth, pinned := 3, v.overlay()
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
	columns, resting := v.listed(room-len(solved.figures)), v.onBounds().Members
	for k, j := range columns {
		if k == room-1 && len(columns) > room {
			cells = append(cells, theme.Paint(t.Muted, " … "+text.Count(len(columns)-k)+" more"))
			break
		}
		value := own(j, solved.x[j])
		if _, rests := slices.BinarySearch(resting, j); solved.x[j] == 0 {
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
	var blocks []string
	for part := range slices.Chunk(cells, height) {
		gap := min(1, max(0, len(cells)-(len(blocks)+1)*height))
		blocks = append(blocks, theme.Fit(strings.Join(part, "\n"), min(width, cellWidth+gap), height))
	}
	return theme.Fit(theme.Beside(blocks...), width, height)
}
