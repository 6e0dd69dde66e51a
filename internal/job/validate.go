package job

import (
	"cmp"
	"context"
	"iter"
	"runtime"

	"gapscope/internal/base/memory"
	"gapscope/internal/spec"
	"gapscope/model"
	"gapscope/solvers"
)

// CrossValidate finds the exact minimum of the validation error over the
// parameter. With folds 0 it takes ten, or one per row if there are fewer.
func (in *Instance) CrossValidate(ctx context.Context, folds int, budget *Budget) (*solvers.Validation, error) {
	table, ok := in.Subject.(*Table)
	if !ok || !in.Kind.HasCV() {
		return nil, usage("cross-validation needs a regression on a dense matrix or a table")
	}
	// Each fold under way has a copy of the table.
	m, n := table.Rows.Dims()
	need := float64(m) * float64(8*n+160)
	if err := memory.Check("a fold of this table", need); err != nil {
		return nil, UsageError{err}
	}
	threads := min(float64(cmp.Or(budget.threads(), runtime.GOMAXPROCS(0))), max(1, memory.Room(0)/(2*need)))
	path := func(ctx context.Context, a model.Operator, b []float64, _ solvers.PathSettings) iter.Seq2[solvers.Breakpoint, error] {
		fold := &Instance{A: a, B: b}
		fold.Bind(in.Kind)
		return fold.Path(ctx, spec.Settings{}, budget)
	}
	v, err := solvers.CrossValidate(ctx, path, table.Rows, table.Target, solvers.ValidationSettings{
		Folds: folds, Seed: in.Input.Seed, Standardize: table.standard != nil, RowBound: in.Kind.Loss.RowBound, Threads: int(threads),
	})
	if err != nil && ctx.Err() == nil {
		err = UsageError{err}
	}
	return v, err
}

// Samples returns how many rows cross-validation has to split, or 0 if it does not apply.
func (in *Instance) Samples() int {
	if table, ok := in.Subject.(*Table); ok && in.Kind.HasCV() {
		return len(table.Target)
	}
	return 0
}
