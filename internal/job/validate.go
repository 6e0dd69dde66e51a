package job

import (
	"cmp"
	"context"
	"runtime"

	"gapscope/internal/base/memory"
	"gapscope/internal/samples"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

// Validation is the outcome of a cross-validation.
type Validation = samples.Validation

// Folding says how to cross-validate. The zero value takes ten folds, or fewer if the table
// is that small, and reports no progress.
type Folding struct {
	Folds    int
	Progress func(samples.Progress)
}

// CrossValidate finds the exact minimum of the validation error over the parameter. Of the
// settings it takes the box alone.
func (in *Instance) CrossValidate(ctx context.Context, s spec.Settings, folding Folding, budget *Budget) (*Validation, error) {
	if in.Samples() == 0 {
		return nil, usage("cross-validation needs a fit to samples")
	}
	s = For(in.Kind.Path.Solver, spec.Settings{Box: s.Box})
	if err := in.Check(s); err != nil {
		return nil, err
	}
	// Each fold under way has a copy of the table.
	table, box := in.Table(), in.Box(s)
	need := table.Samples.Bytes()
	if err := memory.Check("a fold of this table", need); err != nil {
		return nil, UsageError{err}
	}
	cores := cmp.Or(budget.threads(), runtime.GOMAXPROCS(0))
	atOnce := int(min(float64(cores), float64(cmp.Or(folding.Folds, samples.DefaultFolds)+1), max(1, memory.Room(0)/(2*need))))
	v, err := table.Design.CrossValidate(ctx, samples.Plan{
		Folds: folding.Folds, Threads: atOnce, Seed: in.Input.Seed, Lean: true, Progress: folding.Progress,
		Follow: func(ctx context.Context, d *samples.Design, rows []int, visit func(samples.Fit)) error {
			fold := &Instance{
				A: d.A, B: d.B, Bounds: Rescaled(box, table.Scale(), d.Scale), Weights: in.Weights,
				Subject: &Table{System: NewSystem(d.A), Samples: table.Samples, Design: d},
			}
			if widths := in.weights().Widths; widths != nil && rows != nil && d.RowBound {
				fold.Weights = &solvers.Weights{Columns: in.Weights.Columns, Widths: samples.Pick(widths, rows)}
			}
			fold.Bind(in.Kind)
			// The path of all rows is the one that may be left to run alone.
			threads := cores / max(1, atOnce)
			if d == table.Design {
				threads = cores
			}
			for p, err := range fold.pathOn(ctx, spec.Settings{}, budget, threads) {
				if err != nil {
					return err
				}
				visit(samples.Fit{Param: p.Param, Index: p.X.Index, Value: p.X.Value, Offset: p.Intercept})
			}
			return nil
		},
	})
	if err != nil && ctx.Err() == nil {
		err = UsageError{err}
	}
	return v, err
}

// Samples returns how many rows cross-validation has to split, or 0 if it does not apply.
func (in *Instance) Samples() int {
	if table := in.Table(); table != nil && in.Kind.HasCV() {
		return len(table.Samples.Target)
	}
	return 0
}
