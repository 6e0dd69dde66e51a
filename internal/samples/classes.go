package samples

import (
	"fmt"
	"math"
)

// classOf numbers the class of a label or a score: 1 above zero, and else 0.
func classOf(score float64) int {
	if score > 0 {
		return 1
	}
	return 0
}

// misses is 1 if a score stands for another class than the label's, and else 0.
func misses(score, label float64) float64 { return float64(classOf(score) ^ classOf(label)) }

// byClass lists the rows whose target is −1, and those whose target is 1.
func (t Table) byClass() (rows [2][]int) {
	for i, label := range t.Target {
		rows[classOf(label)] = append(rows[classOf(label)], i)
	}
	return rows
}

func (t Table) hasBothClasses() bool {
	rows := t.byClass()
	return rows[0] != nil && rows[1] != nil
}

// errorRate returns the weighted share of the rows that these scores, plus an offset, put in the wrong class.
func (t Table) errorRate(scores []float64, offset float64) float64 {
	return t.mean(func(i int) float64 { return misses(scores[i]+offset, t.Target[i]) })
}

// minorityShare returns the weighted share of the smaller class, which is the error rate of the best constant.
func (t Table) minorityShare() float64 {
	meanLabel := t.mean(func(i int) float64 { return t.Target[i] })
	return (1 - math.Abs(meanLabel)) / 2
}

// Accuracy returns the weighted share of a table's rows whose class x gets right.
func (d *Design) Accuracy(t Table, x []float64) float64 {
	a, _ := d.inOwnUnits(t)
	return 1 - t.errorRate(product(a, x), d.Offset(x))
}

const errorRateName = "error rate"

// byErrorRate is the scores and figures of a [Loss] that is judged by the share of the rows that it gets wrong.
type byErrorRate struct{}

// Scores implements [Loss].
func (byErrorRate) Scores(v *Validation, param float64) []Score {
	percent := func(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) }
	rate, standardError := v.ErrorAt(param)
	return []Score{
		{Label: "accuracy", FullLabel: "accuracy on held-out rows", Value: percent(1 - rate), Note: "± " + percent(standardError)},
		{Label: "always the larger class", FullLabel: "predicting the larger class", Value: percent(1 - v.Baseline)},
	}
}

// Figures implements [Loss].
func (byErrorRate) Figures(d *Design, x []float64, others Table) []Figure {
	training := Figure{Key: "training_accuracy", Label: "accuracy on the rows fitted", Value: d.Accuracy(d.table, x)}
	if len(others.Target) == 0 {
		return []Figure{training}
	}
	training.Label = "accuracy on the other rows"
	label := fmt.Sprintf("accuracy on %d held-out rows", len(others.Target))
	return []Figure{{Key: "accuracy", Label: label, Value: d.Accuracy(others, x)}, training}
}
