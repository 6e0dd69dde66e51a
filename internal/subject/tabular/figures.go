package tabular

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/solvers"
)

// Fitted sets dst to Ax, with the intercept if the loss leaves that free, and through its link.
func (t *Table) Fitted(dst, x []float64) {
	t.System.Fitted(dst, x)
	t.Design.Predict(dst)
}

// Figures has the intercept, and how well x fits.
func (t *Table) Figures(x []float64) []job.Figure {
	d := t.Design
	if !d.HasIntercept() {
		return t.System.Figures(x)
	}
	intercept := job.Figure{Key: "intercept", Label: "intercept", Value: t.InterceptOf(x)}
	if d.Traits().Classifies {
		intercept.Label = fmt.Sprintf("intercept (a score above 0 is %s)", t.Labels[1])
	}
	figures := []job.Figure{intercept}
	merits := d.Loss.Figures(d, x, t.heldOut)
	if merits == nil {
		return append(figures, t.System.Figures(x)...)
	}
	for _, merit := range merits {
		figures = append(figures, job.Figure{Key: merit.Key, Label: merit.Label, Value: merit.Value})
	}
	return figures
}

// HasIntercept implements [job.Describer].
func (t *Table) HasIntercept() bool { return t.Design.HasIntercept() }

// InterceptOf returns the best constant for x, in the table's own units.
func (t *Table) InterceptOf(x []float64) float64 { return t.Design.Intercept(x, t.Design.Offset(x)) }

// Intercept implements [job.Measurer].
func (t *Table) Intercept(p solvers.Breakpoint) float64 {
	if !t.Design.HasIntercept() {
		return 0
	}
	_, n := t.Design.A.Dims()
	x := p.X.Dense(n)
	if t.Design.Traits().FreeIntercept {
		return t.Design.Intercept(x, p.Intercept)
	}
	return t.InterceptOf(x)
}

// Influential lists the entries of x that are not zero, with the effect of one standard
// deviation of each, the largest first. The columns have a scale.
func (t *Table) Influential(x []float64) (list []job.Coefficient, effects []float64) {
	list = t.Instance.Coefficients(x)
	slices.SortStableFunc(list, func(a, b job.Coefficient) int { return cmp.Compare(math.Abs(x[b.Index]), math.Abs(x[a.Index])) })
	deviation := t.Design.Deviation()
	for _, c := range list {
		effects = append(effects, x[c.Index]*deviation)
	}
	return list, effects
}

// rareLevel is the number of rows below which a level's coefficient says little.
const rareLevel = 5

// RareLevels counts the rows of each level that few have, by its entry of x.
func (t *Table) RareLevels() map[int]int {
	rare := map[int]int{}
	rows := t.Samples.DenseRows()
	for _, use := range t.Instance.Uses {
		if rows == nil || use.Role != data.Category {
			continue
		}
		for j := use.First; j < use.First+use.Entries(); j++ {
			count := 0
			for _, row := range rows {
				count += int(row[j])
			}
			if len(use.Levels) == 2 {
				count = min(count, len(rows)-count)
			}
			if count < rareLevel {
				rare[j] = count
			}
		}
	}
	return rare
}
