package samples

import (
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Validation is the error on held-out rows as a function of the parameter, and the path of all rows.
type Validation struct {
	Folds int
	// Param minimises the error. Param1SE is the largest within one standard error of that.
	Param, Error, StandardError, Param1SE float64
	// X is the fit to all rows at Param, in the design's units.
	X []float64
	// Baseline is the error of the best constant.
	Baseline float64
	// The curve at every fold's corners or, for a curved path, on the grid of all rows. Params fall, and Spreads are standard errors.
	Params, Errors, Spreads []float64
	// Message is not empty if a path was cut short, and says why.
	Message string
	// Warnings, which are left to the caller, say why the errors may be too low.
	Warnings []string

	folds []fold
	// foldWeights average one. They are nil where the folds are alike.
	foldWeights []float64
	design      *Design
	path        []Fit
}

// InSteps reports whether each of Errors holds from its parameter up to the one before. Otherwise the error is continuous.
func (v *Validation) InSteps() bool { return v.folds[0].loss.inSteps() }

// mean returns the mean of a figure of each fold, and its standard error.
func (v *Validation) mean(of func(f *fold) float64) (mean, standardError float64) {
	each := make([]float64, len(v.folds))
	for k := range v.folds {
		each[k] = of(&v.folds[k])
	}
	mean, deviation := stat.MeanStdDev(each, v.foldWeights)
	return mean, stat.StdErr(deviation, float64(len(each)))
}

// ErrorAt returns the mean error of the folds at a parameter, and its standard error.
func (v *Validation) ErrorAt(param float64) (mean, standardError float64) {
	return v.mean(func(f *fold) float64 { return f.loss.at(param) })
}

// ExplainedAt returns the R² of a regression on the held-out rows.
func (v *Validation) ExplainedAt(param float64) float64 {
	misfit, _ := v.mean(func(f *fold) float64 { return f.squares.at(param) })
	total, _ := v.mean(func(f *fold) float64 { return f.variance })
	return explained(misfit, total)
}

// explained returns R², given the squared errors of a fit and of the mean.
func explained(misfit, total float64) float64 {
	if total == 0 {
		return 1
	}
	return 1 - misfit/total
}

// Scores sets the model at a parameter, which comes first, beside the best constant.
func (v *Validation) Scores(param float64) []Score { return v.design.Loss.Scores(v, param) }

// baseline returns the error of the best constant.
func (v *Validation) baseline() float64 {
	if v.design.Traits().ErrorRate {
		// Folds would overstate it: where the classes are even, the larger of those fitted is the smaller of those held out.
		return v.design.table.minorityShare()
	}
	mean, _ := v.mean(func(f *fold) float64 { return f.baseline })
	return mean
}

// XAt returns the fit to all rows at a parameter that the curve reaches, in the design's units.
func (v *Validation) XAt(param float64) []float64 {
	n := v.design.table.rows.columns()
	k := slices.IndexFunc(v.path, func(f Fit) bool { return f.Param <= param })
	x := v.path[k].scatter(make([]float64, n))
	if k == 0 || v.design.Traits().Path == Steps {
		return x
	}
	t := (v.path[k-1].Param - param) / (v.path[k-1].Param - v.path[k].Param)
	for j, before := range v.path[k-1].scatter(make([]float64, n)) {
		x[j] = before + t*(x[j]-before)
	}
	return x
}
