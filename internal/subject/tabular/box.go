package tabular

import (
	"math"

	"gapscope/model"
)

// Confine implements [job.Solvable]. A box that is typed for a prepared table is in the table's own units.
func (t *Table) Confine(box *model.Box, typed bool) *model.Box {
	if box == nil {
		return nil
	}
	if typed && t.Instance.Input.Prepare {
		box = Rescaled(box, nil, t.Scale())
	}
	return t.sparingConstant(box)
}

// sparingConstant takes the bounds off the constant columns where they exclude zero. Such a column
// is not used, so it must not be given a coefficient.
func (t *Table) sparingConstant(box *model.Box) *model.Box {
	spared := box
	for _, j := range t.Design.Constant {
		if lower, upper := box.At(j); lower <= 0 && upper >= 0 {
			continue
		}
		if spared == box {
			// Rescaling by one makes a copy with bounds for each entry.
			spared = Rescaled(box, t.Scale(), t.Scale())
		}
		spared.Lower[j], spared.Upper[j] = math.Inf(-1), math.Inf(1)
	}
	return spared
}

// Rescaled takes a box, which may be nil, from one scale of the columns to another. A nil
// scale is the table's own units.
func Rescaled(box *model.Box, from, to []float64) *model.Box {
	if box == nil || to == nil {
		return box
	}
	scaled := &model.Box{Lower: make([]float64, len(to)), Upper: make([]float64, len(to))}
	for j, factor := range to {
		if from != nil {
			factor /= from[j]
		}
		lower, upper := box.At(j)
		scaled.Lower[j], scaled.Upper[j] = factor*lower, factor*upper
	}
	return scaled
}
