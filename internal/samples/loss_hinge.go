package samples

import "gapscope/model"

// HingeLoss separates two classes as a support vector machine does: a row costs what its class times its score falls short of 1.
type HingeLoss struct{ byErrorRate }

// Traits implements [Loss].
func (HingeLoss) Traits() Traits {
	return Traits{Path: Steps, Classifies: true, ErrorRate: true, Margin: true, FreeIntercept: true}
}

// Words implements [Loss].
func (HingeLoss) Words() Words {
	return Words{
		Error:    errorRateName,
		RowTitle: "margin: wrong below 0, free from 1",
		Row: Definition{
			Term: "margin",
			Meaning: "each row's score times its class, which is ±1. " +
				"Below 0 the row is put in the wrong class, and from 1 on it costs nothing.",
		},
	}
}

// Prepare implements [Loss].
func (HingeLoss) Prepare(d *Design, t Table) {
	d.UseRows(t)
	d.G = weighPinball(model.Hinge(t.Target), t.Weights)
}

// Offset implements [Loss].
func (HingeLoss) Offset(d *Design, x []float64) float64 { return d.BestIntercept(x) }

// Meter implements [Loss].
func (HingeLoss) Meter(h *HeldOut) Meter {
	return Meter{Measure: func(fit Fit) { h.Record(fit, h.table.errorRate(h.Scores, fit.Offset)) }}
}
