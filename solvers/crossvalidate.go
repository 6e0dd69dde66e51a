package solvers

import (
	"context"
	"errors"
	"iter"

	"gapscope/internal/samples"
	"gapscope/model"
)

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
	method := samples.Method{Loss: samples.SquaresLoss{RowBound: s.RowBound}, Standardize: s.Standardize}
	design := samples.Dense(a, b).Design(method)
	found, err := design.CrossValidate(ctx, samples.Plan{Folds: s.Folds, Threads: s.Threads, Seed: s.Seed, Follow: path.follow})
	if err != nil {
		return nil, err
	}
	return &Validation{
		Folds:         found.Folds,
		Param:         found.Param,
		Error:         found.Error,
		StandardError: found.StandardError,
		Param1SE:      found.Param1SE,
		X:             found.X,
		Coefficients:  design.Original(found.X),
		Intercept:     design.Intercept(found.X, 0),
		Params:        found.Params,
		Errors:        found.Errors,
		Spreads:       found.Spreads,
		Message:       found.Message,
	}, nil
}

// follow is the path as a [samples.Follower]. One that ends at its least feasible parameter is not cut short.
func (path PathFunc) follow(ctx context.Context, d *samples.Design, _ []int, visit func(samples.Fit)) error {
	for p, err := range path(ctx, d.A, d.B, PathSettings{}) {
		if errors.Is(err, ErrInfeasible) {
			break
		}
		if err != nil {
			return err
		}
		visit(samples.Fit{Param: p.Param, Index: p.X.Index, Value: p.X.Value})
	}
	return nil
}
