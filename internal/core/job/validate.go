package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"

	"gapscope/internal/base/memory"
	"gapscope/internal/core/spec"
	"gapscope/internal/numeric/kernel"
	"gapscope/solvers"
)

const defaultFolds = 10

// Validation is the outcome of cross-validation. Errors are mean squares,
// averaged over the folds.
type Validation struct {
	Folds int
	// Param minimises the error. Param1SE is the largest parameter whose error is
	// within one standard error of that.
	Param, Error, StandardError, Param1SE float64
	// X is the fit to all rows at Param.
	X []float64
	// The curve at every fold's breakpoints, Params falling, with standard errors.
	Params, Errors, Spreads []float64
	// Message is not empty if a path was cut short.
	Message string
}

// foldCurve is one fold's error. Between breakpoints the residual is linear, so
// the error is the quadratic given by squares[k] = ‖rₖ‖² and cross[k] = ⟨rₖ₋₁, rₖ⟩.
type foldCurve struct {
	params, squares, cross []float64
	err                    error
}

func (c *foldCurve) at(param float64) float64 {
	k := sort.Search(len(c.params), func(k int) bool { return c.params[k] <= param })
	if k == 0 || k == len(c.params) {
		return c.squares[min(k, len(c.params)-1)]
	}
	t := (c.params[k-1] - param) / (c.params[k-1] - c.params[k])
	return (1-t)*(1-t)*c.squares[k-1] + 2*t*(1-t)*c.cross[k] + t*t*c.squares[k]
}

// CrossValidate finds the exact minimum of the validation error over the
// parameter. With folds 0 it takes ten, or one per row if there are fewer.
func (in *Instance) CrossValidate(ctx context.Context, folds int, budget *Budget) (*Validation, error) {
	if !in.Kind.HasCV() || in.Regression == nil {
		return nil, usage("cross-validation needs linf, dantzig or lasso on a dense matrix or a table")
	}
	rows := len(in.Regression.Rows)
	if folds = cmp.Or(folds, min(defaultFolds, rows)); folds < 2 || folds > rows {
		return nil, UsageError{fmt.Errorf("%d folds are not possible: there must be from 2 to the number of rows, %d", folds, rows)}
	}
	order := rand.New(rand.NewPCG(cmp.Or(in.Input.Seed, 1), 7)).Perm(rows)
	curves := make([]foldCurve, folds)
	// Each fold under way has a copy of the table.
	_, n := in.A.Dims()
	need := float64(rows) * float64(8*n+160)
	if err := memory.Check("a fold of this table", need); err != nil {
		return nil, UsageError{err}
	}
	threads := int(min(float64(cmp.Or(budget.threads(), runtime.GOMAXPROCS(0))), max(1, memory.Room(0)/(2*need))))
	sideBySide(folds, threads, func(f int) { curves[f] = in.fold(ctx, order, f, folds, budget) })

	v := &Validation{Folds: folds}
	var path []solvers.Breakpoint
	var whole foldCurve
	for p, err := range in.Path(ctx, spec.Settings{}, budget) {
		if whole.err = err; err == nil {
			path, whole.params = append(path, solvers.Breakpoint{Param: p.Param, X: p.X}), append(whole.params, p.Param)
		}
	}
	var least float64
	for _, c := range append(curves, whole) {
		if c.err != nil && !errors.Is(c.err, solvers.ErrPrecision) && (!errors.Is(c.err, memory.ErrFull) || len(c.params) == 0) {
			return nil, c.err
		} else if c.err != nil {
			v.Message = c.err.Error()
		}
		least = max(least, c.params[len(c.params)-1])
		v.Params = append(v.Params, c.params...)
	}
	slices.Sort(v.Params)
	v.Params = slices.Compact(v.Params[sort.SearchFloat64s(v.Params, least):])
	slices.Reverse(v.Params)
	if v.minimise(ctx, curves); ctx.Err() != nil {
		return nil, ctx.Err()
	}

	k := slices.IndexFunc(path, func(p solvers.Breakpoint) bool { return p.Param <= v.Param })
	if v.X = path[k].X.Dense(n); k > 0 {
		t := (path[k-1].Param - v.Param) / (path[k-1].Param - path[k].Param)
		kernel.Mix(v.X, t, v.X, 1-t, path[k-1].X.Dense(n))
	}
	return v, nil
}

// fold fits all rows but every folds-th of order, and measures on those.
func (in *Instance) fold(ctx context.Context, order []int, fold, folds int, budget *Budget) (c foldCurve) {
	if c.err = ctx.Err(); c.err != nil {
		return c
	}
	all := in.Regression
	train := &Regression{Standardize: all.Standardize, Dantzig: all.Dantzig}
	var test Regression
	for at, i := range order {
		part := train
		if at%folds == fold {
			part = &test
		}
		part.Rows, part.Target = append(part.Rows, all.Rows[i]), append(part.Target, all.Target[i])
	}
	fit := &Instance{Kind: in.Kind, Regression: train, Feasible: in.Feasible}
	fit.A, fit.B = train.System(nil)
	// Correlations are sums over the rows, so they shrink with the fold: by its
	// share, or by the root of that once columns have length one.
	share := 1.0
	if all.Dantzig || in.Kind.Form == Lasso {
		if share = float64(len(train.Rows)) / float64(len(order)); all.Standardize {
			share = math.Sqrt(share)
		}
	}
	held, target := train.asFitted(test.Rows, test.Target)
	size := float64(len(test.Rows))
	residual, before := make([]float64, len(test.Rows)), make([]float64, len(test.Rows))
	for p, err := range fit.Path(ctx, spec.Settings{}, budget) {
		if c.err = err; err != nil {
			break
		}
		held.Apply(residual, p.X.Dense(len(all.Rows[0])))
		kernel.Axpy(residual, -1, target)
		c.params = append(c.params, p.Param/share)
		c.squares, c.cross = append(c.squares, kernel.Dot(residual, residual)/size), append(c.cross, kernel.Dot(residual, before)/size)
		residual, before = before, residual
	}
	return c
}

// minimise fills in the curve and its two choices. Between neighbouring
// parameters the mean error is one convex quadratic, so three values fix it.
func (v *Validation) minimise(ctx context.Context, curves []foldCurve) {
	each := make([]float64, len(curves))
	at := func(param float64) (mean, standardError float64) {
		for f := range curves {
			each[f] = curves[f].at(param)
		}
		mean, deviation := stat.MeanStdDev(each, nil)
		return mean, stat.StdErr(deviation, float64(len(each)))
	}
	// points are the parameters and the vertices between them; the error is
	// monotone from each to the next.
	var points []float64
	for k, param := range v.Params {
		if ctx.Err() != nil {
			return
		}
		mean, spread := at(param)
		v.Errors, v.Spreads = append(v.Errors, mean), append(v.Spreads, spread)
		if k > 0 {
			middle, _ := at((param + v.Params[k-1]) / 2)
			bend := v.Errors[k-1] - 2*middle + mean
			if t := 0.5 + (v.Errors[k-1]-mean)/(4*bend); bend > 0 && t > 0 && t < 1 {
				points = append(points, max(param, v.Params[k-1]+t*(param-v.Params[k-1])))
			}
		}
		points = append(points, param)
	}
	v.Error = math.Inf(1)
	for _, param := range points {
		if ctx.Err() != nil {
			return
		}
		if mean, spread := at(param); mean < v.Error {
			v.Param, v.Error, v.StandardError = param, mean, spread
		}
	}
	good := func(param float64) bool {
		mean, _ := at(param)
		return mean <= v.Error+v.StandardError || ctx.Err() != nil
	}
	k := max(0, slices.IndexFunc(points, good))
	low, high := points[k], points[max(0, k-1)]
	for range 60 {
		if middle := (low + high) / 2; good(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	v.Param1SE = low
}
