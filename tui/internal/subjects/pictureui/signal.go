package pictureui

import (
	"gapscope/internal/subject/imaging"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/subjects/systemui"
)

// signal is the solution of a picture of one row or column.
type signal struct {
	*systemui.Answer
	picture *imaging.Picture
}

func (v *signal) Layout() screen.Layout {
	if !v.HasPoint() {
		return systemui.EmptyLayout()
	}
	in, p := v.Instance, v.Shown()
	n := v.picture.Height * v.picture.Width
	// y has the differences down the rows, then those across.
	along := p.Y
	if v.picture.Height == 1 {
		along = p.Y[len(p.X):]
	}
	from, to := v.Window.Span(n)
	curve := v.Curves("signal", from, to, in.B, in.Truth, p.X)
	residual := v.Bars("residual", "residual u − u⁰", chart.Bars{Values: p.Residual[:n], Strips: v.Strips()}, v.Window)
	dual := screen.Pane{Name: "dual y", Title: "dual y, within ±λ", Draw: func(width, height int) string {
		line := chart.Series{X: systemui.Places(from, to), Y: along[from:to], Color: v.C.Theme.Accent}
		return chart.Chart{WholeX: true, Series: []chart.Series{line}}.Render(v.C.Theme, width, height)
	}}
	return systemui.CurveLayout(curve, residual, dual)
}

func (v *signal) Explain() screen.Explanation {
	return explain(v.Answer, func(p *screen.Explanation) {
		p.Add("What do the curves show?", "The result runs over the noisy input. The residual is what was taken away. "+
			"y builds up along a flat stretch, and the result can step only where y has reached ±λ.")
		p.Define("residual", "u − u⁰, the result less the input.")
	})
}
