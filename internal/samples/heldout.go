package samples

import (
	"gapscope/internal/numeric/kernel"
	"gapscope/model"
)

// A fit that uses at most one column in fewColumns is scored faster from copies of those columns than from the rows.
const fewColumns = 8

// fold is how the fits to some rows fare on the others.
type fold struct {
	// loss is the held-out error. squares is the mean squared error of a regression, which may be the same.
	loss, squares curve
	// baseline is the loss of the best constant, and variance the squared error of the mean.
	baseline, variance float64
}

// HeldOut is the rows that a fold holds out, as the fits of its path score them one after another.
type HeldOut struct {
	// Design is that of the rows that the fold is fitted to.
	Design *Design
	// Target is that of the held-out rows, in the units of the scores.
	Target []float64
	// X is the latest fit, and Scores has its score for each row, without the offset. Both are zero before the first fit.
	X, Scores []float64

	fold  *fold
	table Table
	// a takes x to the scores, and previous has those of the fit before the latest.
	a        model.Operator
	previous []float64
	// columns has copies of those columns of a dense a that a fit has used, and picked lists the latest fit's.
	columns, picked [][]float64
}

// measureOn returns what adds each fit of the design's path to a fold, by its error on some other rows.
func (d *Design) measureOn(test Table, f *fold) func(Fit) {
	a, target := d.inOwnUnits(test)
	h := &HeldOut{
		Design:   d,
		Target:   target,
		X:        make([]float64, test.rows.columns()),
		Scores:   make([]float64, len(target)),
		fold:     f,
		table:    test,
		a:        a,
		previous: make([]float64, len(target)),
	}
	centred := lessMean(test.Target, d.table.targetMean())
	f.variance = test.mean(func(i int) float64 { return centred[i] * centred[i] })
	meter := d.Loss.Meter(h)
	f.baseline = meter.Baseline
	return func(fit Fit) {
		h.score(fit)
		meter.Measure(fit)
	}
}

// Mean returns the weighted mean of a function of the held-out rows.
func (h *HeldOut) Mean(of func(i int) float64) float64 { return h.table.mean(of) }

// Record notes the held-out error of the latest fit. On a path in steps it holds back to the previous fit.
// On any other, the error between the two is interpolated.
func (h *HeldOut) Record(fit Fit, value float64) {
	traits := h.Design.Traits()
	add := (*curve).addLinear
	if traits.Path == Steps {
		add = (*curve).addStep
	}
	add(&h.fold.loss, fit.Param, value)
	if traits.Classifies {
		return
	}
	add(&h.fold.squares, fit.Param, h.Mean(func(i int) float64 {
		r := traits.Link.Predict(h.Scores[i]+fit.Offset) - h.Target[i]
		return r * r
	}))
}

// score makes a fit the latest.
func (h *HeldOut) score(fit Fit) {
	h.Scores, h.previous = h.previous, h.Scores
	fit.scatter(h.X)
	a, isDense := h.a.(*model.Dense)
	if !isDense || fewColumns*len(fit.Index) > len(h.X) {
		h.a.Apply(h.Scores, h.X)
		return
	}
	if h.columns == nil {
		h.columns = make([][]float64, len(h.X))
	}
	h.picked = h.picked[:0]
	for _, j := range fit.Index {
		if h.columns[j] == nil {
			h.columns[j] = make([]float64, len(h.Scores))
			for i, row := range a.Rows() {
				h.columns[j][i] = row[j]
			}
		}
		h.picked = append(h.picked, h.columns[j])
	}
	kernel.Combine(h.Scores, h.picked, fit.Value)
}
