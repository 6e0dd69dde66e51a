package pathview

import (
	"strings"

	"gapscope/internal/job"
	"gapscope/internal/numeric/kernel"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// zeroSign marks a free column or an equality, whose walls are both at zero.
const zeroSign = '='

// pullName is the pane of −Aᵀy.
const pullName = "pull"

func (v *view) residualPane() screen.Pane {
	confined := func() []float64 { return v.solution().confined }
	switch {
	case v.inSteps():
		return v.fitPane()
	case v.hasDual():
		title := "residual " + v.widths.either("Ax−b within the walls", "÷ width, walls") + " ±δ"
		return v.barPane("residual", title, "", v.rows(), confined, v.param)
	}
	title := "correlations" + v.penalty.either(" within the", " ÷ weight,") + " walls ±λ"
	return v.barPane("residual", title, "Aᵀ(b−Ax), ", v.columns(), confined, v.param)
}

// pullPane shows y's own constraints, which a box or weights change.
func (v *view) pullPane() screen.Pane {
	return v.barPane(pullName, "pull −Aᵀy"+v.penalty.either("", " ÷ weight")+", walls ±1", "", v.columns(), v.pull, 1)
}

// pull returns −Aᵀy at the cursor, in units of the weights.
func (v *view) pull() []float64 {
	solved, step := v.solution(), v.segment()
	if solved.pull == nil || solved.pulledBy != step.Param {
		m, _ := v.instance.A.Dims()
		solved.pull = job.NegatedAdjoint(v.instance.A, step.Y.Dense(m))
		solved.pulledBy = step.Param
		v.penalty.divide(solved.pull, 1, pullRounding*kernel.MaxAbs(solved.pull))
	}
	return solved.pull
}

// barPane has a bar for each row or column, between walls at ±limit.
func (v *view) barPane(name, title, formula string, of side, values func() []float64, limit float64) screen.Pane {
	t := v.c.Theme
	bars := chart.Bars{Limit: limit, Name: of.name, Passable: of.bounded}
	var legend []string
	if of.bounded {
		title = strings.Replace(title, " within the", ",", 1)
		legend = append(legend, string(boundSign)+" on a bound: may pass")
		bars.Strips = append(bars.Strips, chart.Strip{Indices: v.onBounds().Members, Sign: boundSign, Color: t.Bad})
	}
	if zeros := of.weights.zeros(); zeros != nil {
		legend = append(legend, string(zeroSign)+" "+of.zero)
		bars.Strips = append(bars.Strips, chart.Strip{Indices: zeros, Sign: zeroSign, Color: t.Accent})
	}
	if legend == nil {
		legend = []string{formula + "a bar for each " + of.noun}
	}
	caption := theme.Paint(t.Muted, strings.Join(legend, "  "))
	return screen.Pane{Name: name, Title: title, Caption: caption, Draw: func(width, height int) string {
		if limit == 0 {
			return centred([]string{theme.Paint(t.Muted, "the walls meet at "+v.symbol()+" = 0")}, width, height)
		}
		// Many bars have one colour inside the walls and another on them.
		bars.Values = values()
		if len(bars.Values) <= mostLines {
			bars.Color = of.colour
		}
		return bars.Render(t, width, height)
	}}
}
