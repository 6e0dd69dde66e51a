package tabular

import (
	"cmp"
	"context"
	"errors"
	"runtime"

	"gapscope/internal/base/memory"
	"gapscope/internal/job"
	"gapscope/internal/samples"
	"gapscope/internal/spec"
	"gapscope/model"
	"gapscope/solvers"
)

// ErrNoSamples refuses to cross-validate data that are no table, or a problem that is no fit.
var ErrNoSamples = job.Usage(errors.New("cross-validation needs a fit to samples"))

// Folding says how to cross-validate. The zero value takes ten folds, or fewer if the table
// is that small, and reports no progress.
type Folding struct {
	Folds    int
	Progress func(samples.Progress)
}

// CrossValidate finds the exact minimum of the validation error over the parameter. Of the
// settings it takes the box alone.
func (t *Table) CrossValidate(ctx context.Context, s spec.Settings, folding Folding, budget *job.Budget) (*job.Validation, error) {
	in := t.Instance
	if !in.Kind.HasCV() {
		return nil, ErrNoSamples
	}
	s = job.For(in.Kind.Path.Solver, spec.Settings{Box: s.Box})
	if err := in.Check(s); err != nil {
		return nil, err
	}
	box := in.Box(s)
	cores := cmp.Or(budget.Threads(), runtime.GOMAXPROCS(0))
	// A fold under way has a copy of the table, unless its moments will do.
	copyBytes := t.Samples.Bytes()
	paths := cmp.Or(folding.Folds, samples.DefaultFolds) + 1
	atOnce := int(min(float64(min(cores, paths)), max(1, memory.Room(0)/(2*copyBytes))))
	follow := func(ctx context.Context, d *samples.Design, rows []int, visit func(samples.Fit)) error {
		// The path of all rows is the one that may be left to run alone.
		threads := cores / max(1, atOnce)
		if d == t.Design {
			threads = cores
		}
		for p, err := range t.fold(d, rows, box).PathOn(ctx, spec.Settings{}, budget, threads) {
			if err != nil {
				return err
			}
			visit(samples.Fit{Param: p.Param, Index: p.X.Index, Value: p.X.Value, Offset: p.Intercept})
		}
		return nil
	}
	v, err := t.Design.CrossValidate(ctx, samples.Plan{
		Folds:    folding.Folds,
		Seed:     in.Input.Seed,
		Lean:     true,
		Progress: folding.Progress,
		Threads:  min(cores, paths),
		Copies:   atOnce,
		NoRoom:   memory.Check("a fold of this table", copyBytes),
		Follow:   follow,
	})
	switch {
	case err == nil:
		v.Warnings = t.leaks(v.X)
	case ctx.Err() == nil:
		err = job.Usage(err)
	}
	return v, err
}

// fold returns the table's problem on the design of some rows, or with nil of all. box is in the table's scale.
func (t *Table) fold(d *samples.Design, rows []int, box *model.Box) *job.Instance {
	weights := t.Instance.Weights
	hasWidths := weights != nil && weights.Widths != nil
	if hasWidths && rows != nil && d.Traits().RowBound {
		weights = &solvers.Weights{Columns: weights.Columns, Widths: samples.Pick(weights.Widths, rows)}
	}
	fold := &job.Instance{
		Subject: &Table{System: job.NewSystem(d.A.Dims()), Samples: t.Samples, Design: d},
		Bounds:  Rescaled(box, t.Scale(), d.Scale),
		Weights: weights,
	}
	fold.Bind(t.Instance.Kind)
	return fold
}
