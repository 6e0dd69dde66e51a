package samples

import (
	"gapscope/internal/base/text"
	"gapscope/model"
)

// QuantileLoss is a regression that is fitted and judged by the pinball loss max(q·r, (q−1)·r) of each residual r.
type QuantileLoss struct {
	// Level is q, between 0 and 1.
	Level float64
}

// Traits implements [Loss].
func (l QuantileLoss) Traits() Traits {
	return Traits{Path: Steps, Level: l.Level, FreeIntercept: true}
}

// Words implements [Loss].
func (l QuantileLoss) Words() Words {
	return Words{
		Error:     "mean pinball loss",
		Statistic: "the " + text.Number(l.Level, 6) + " quantile",
		RowTitle:  "residual Ax + c − b",
		Row:       residual,
	}
}

// Prepare implements [Loss].
func (l QuantileLoss) Prepare(d *Design, t Table) {
	d.UseRows(t)
	d.G = weighPinball(model.Quantile(t.Target, l.Level), t.Weights)
}

// weighPinball multiplies the slopes of each row by its weight. The weights may be nil.
func weighPinball(loss model.Pinball, weights []float64) model.Pinball {
	if weights == nil {
		return loss
	}
	var slopes model.Box
	for i, weight := range weights {
		lower, upper := loss.Slopes.At(i)
		slopes.Lower = append(slopes.Lower, weight*lower)
		slopes.Upper = append(slopes.Upper, weight*upper)
	}
	loss.Slopes = slopes
	return loss
}

// Offset implements [Loss].
func (QuantileLoss) Offset(d *Design, x []float64) float64 { return d.BestIntercept(x) }

// Meter implements [Loss].
func (l QuantileLoss) Meter(h *HeldOut) Meter {
	meanLoss := func(offset float64) float64 {
		return h.Mean(func(i int) float64 {
			r := h.Target[i] - h.Scores[i] - offset
			return max(l.Level*r, (l.Level-1)*r)
		})
	}
	return Meter{
		Baseline: meanLoss(h.Design.Offset(h.X)),
		Measure:  func(fit Fit) { h.Record(fit, meanLoss(fit.Offset)) },
	}
}

// Scores implements [Loss].
func (l QuantileLoss) Scores(v *Validation, param float64) []Score {
	name := l.Words().Error
	loss, _ := v.ErrorAt(param)
	return []Score{
		{Label: name, FullLabel: "error on held-out rows", Value: text.Figure(loss, scoreDigits), Note: name},
		{
			Label:     "predicting one value",
			FullLabel: "predicting one value",
			Value:     text.Figure(v.Baseline, scoreDigits),
			Note:      "the target's own quantile",
		},
	}
}

// Figures implements [Loss].
func (QuantileLoss) Figures(*Design, []float64, Table) []Figure { return nil }
