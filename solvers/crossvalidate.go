package solvers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"gonum.org/v1/gonum/mat"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/scaling"
	"gapscope/model"
	"gapscope/solvers/internal/validation"
)

const defaultFolds = 10

// PathFunc streams the path of a regression of b on the columns of a. [LassoPath] and
// [LinfPath] are such functions.
type PathFunc func(ctx context.Context, a model.Operator, b []float64, s PathSettings) iter.Seq2[Breakpoint, error]

// ValidationSettings control [CrossValidate]. The zero value suits the lasso.
type ValidationSettings struct {
	// Folds is from 2 to the number of rows. 0 means ten, or one per row if there are fewer.
	Folds int
	// Seed fixes which rows fall in which fold. 0 means 1.
	Seed uint64
	// Standardize centres each fold's columns and target, and scales its columns to
	// length one. That fits an intercept.
	Standardize bool
	// RowBound says that the parameter bounds single rows, as the δ of [LinfPath] does.
	// Otherwise it is taken to bound sums over the rows, and is scaled to each fold's size.
	RowBound bool
	// Threads limits how many folds are under way at once, each with its own copy of
	// the table; 0 is one for each core. Results do not depend on it.
	Threads int
}

// Validation is the outcome of [CrossValidate]. Errors are mean squares on the held-out
// rows, averaged over the folds.
type Validation struct {
	Folds int
	// Param minimises the error. Param1SE is the largest parameter whose error is
	// within one standard error of that.
	Param, Error, StandardError, Param1SE float64
	// X is the fit to all rows at Param, in the units of the path. Coefficients and
	// Intercept are the same fit in the table's own units.
	X, Coefficients []float64
	Intercept       float64
	// The curve at every fold's breakpoints, Params falling, with standard errors.
	Params, Errors, Spreads []float64
	// Message is not empty if a path was cut short, and says why. The minimum is then
	// over the parameters that every path reached.
	Message string
}

// CrossValidate chooses the parameter of a regression of b on the columns of a. It
// follows each fold's whole path, so the minimum of the error is exact and not the best
// of a grid. path is called from several goroutines at once.
func CrossValidate(ctx context.Context, path PathFunc, a *model.Dense, b []float64, s ValidationSettings) (*Validation, error) {
	if err := Linf(a, b, 0).Check(); err != nil {
		return nil, err
	}
	all := samples{a.Rows(), b}
	if s.Folds = cmp.Or(s.Folds, min(defaultFolds, len(b))); s.Folds < 2 || s.Folds > len(b) {
		return nil, fmt.Errorf("%d folds are not possible: there must be from 2 to the number of rows, %d", s.Folds, len(b))
	}
	order := rand.New(rand.NewPCG(cmp.Or(s.Seed, 1), 7)).Perm(len(b))
	folds, ends := make([]validation.Fold, s.Folds), make([]error, s.Folds+1)
	kernel.SideBySide(s.Folds, max(0, s.Threads), func(f int) {
		if ends[f] = ctx.Err(); ends[f] == nil {
			train, test := all.split(order, f, s.Folds)
			folds[f], ends[f] = validate(ctx, path, train, test, s)
		}
	})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}

	var standard *scaling.Standard
	if s.Standardize {
		var scaled *mat.Dense
		standard, scaled, b = scaling.Standardize(all.rows, b)
		a = model.NewDense(scaled)
	}
	var whole validation.Fold
	var fits []SparseVector
	ends[s.Folds] = follow(ctx, path, a, b, func(p Breakpoint) { whole.Params, fits = append(whole.Params, p.Param), append(fits, p.X) })

	v := &Validation{Folds: s.Folds}
	var least float64
	for f, fold := range append(folds, whole) {
		if ctx.Err() != nil || len(fold.Params) == 0 {
			return nil, cmp.Or(ctx.Err(), ends[f], errors.New("a path has no breakpoint"))
		}
		if ends[f] != nil {
			v.Message = ends[f].Error()
		}
		least, v.Params = max(least, fold.Params[len(fold.Params)-1]), append(v.Params, fold.Params...)
	}
	slices.Sort(v.Params)
	v.Params = slices.Compact(v.Params[sort.SearchFloat64s(v.Params, least):])
	slices.Reverse(v.Params)
	choice := validation.Minimise(ctx, v.Params, folds)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	v.Param, v.Error, v.StandardError, v.Param1SE = choice.Param, choice.Error, choice.StandardError, choice.Param1SE
	v.Errors, v.Spreads = choice.Errors, choice.Spreads

	n, k := len(all.rows[0]), slices.IndexFunc(whole.Params, func(param float64) bool { return param <= v.Param })
	if v.X = fits[k].Dense(n); k > 0 {
		t := (whole.Params[k-1] - v.Param) / (whole.Params[k-1] - whole.Params[k])
		kernel.Mix(v.X, t, v.X, 1-t, fits[k-1].Dense(n))
	}
	if v.Coefficients = v.X; standard != nil {
		v.Coefficients, v.Intercept = standard.Original(v.X)
	}
	return v, nil
}

// samples are rows of a table with their targets.
type samples struct {
	rows   [][]float64
	target []float64
}

// split holds out every folds-th sample of order, from the one at position fold.
func (s samples) split(order []int, fold, folds int) (train, test samples) {
	for at, i := range order {
		part := &train
		if at%folds == fold {
			part = &test
		}
		part.rows, part.target = append(part.rows, s.rows[i]), append(part.target, s.target[i])
	}
	return train, test
}

// validate fits train and measures on test. The error says why the path was cut short.
func validate(ctx context.Context, path PathFunc, train, test samples, s ValidationSettings) (fold validation.Fold, err error) {
	// Sums over the rows shrink with the fold: by its share, or by the root of that once
	// columns have length one.
	share := float64(len(train.rows)) / float64(len(train.rows)+len(test.rows))
	var a, held *mat.Dense
	b, target := train.target, test.target
	if s.Standardize {
		var standard *scaling.Standard
		standard, a, b = scaling.Standardize(train.rows, b)
		held, target = standard.Apply(test.rows, target)
		share = math.Sqrt(share)
	} else {
		a, held = scaling.Stack(train.rows), scaling.Stack(test.rows)
	}
	if s.RowBound {
		share = 1
	}
	predict, residual, before := model.NewDense(held).Apply, make([]float64, len(target)), make([]float64, len(target))
	err = follow(ctx, path, model.NewDense(a), b, func(p Breakpoint) {
		predict(residual, p.X.Dense(len(train.rows[0])))
		kernel.Axpy(residual, -1, target)
		fold.Add(p.Param/share, residual, before)
		residual, before = before, residual
	})
	return fold, err
}

// follow visits the breakpoints of a whole path. Its end at the smallest feasible δ is no error.
func follow(ctx context.Context, path PathFunc, a model.Operator, b []float64, visit func(Breakpoint)) error {
	for p, err := range path(ctx, a, b, PathSettings{}) {
		if errors.Is(err, ErrInfeasible) {
			break
		} else if err != nil {
			return err
		}
		visit(p)
	}
	return nil
}
