package problems

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"gapscope/internal/base/memory"
	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/spec"
	"gapscope/model"
)

// Entries beyond this size, or all below its reciprocal, would over- or
// underflow once squared twice.
const largestEntry = 1e70

// systemFlags give A and b.
func systemFlags(more ...string) []string {
	return append([]string{"matrix", "rhs", "data", "target", "exclude", "lower", "upper"}, more...)
}

// loadSystem reads A and b from two files or from one table.
func loadSystem(in spec.Input, source data.Source) (*job.Instance, error) {
	return loadMatrix(in, source, false)
}

// loadMatrix is loadSystem for a problem whose b may be optional, and is then zero.
func loadMatrix(in spec.Input, source data.Source, optionalRHS bool) (*job.Instance, error) {
	switch {
	case in.Data != "" && (in.Matrix != "" || in.RHS != ""):
		return nil, errors.New("give either --data and --target, or --matrix and --rhs")
	case in.Data != "":
		table, err := source.Table(in.Data, data.Query{Target: in.Target, Exclude: in.Exclude})
		if err != nil {
			return nil, err
		}
		return system(in, &table.Features, table.Values)
	case in.Target != "" || len(in.Exclude) > 0:
		return nil, errors.New("--target and --exclude go with --data, not with --matrix")
	case in.Matrix == "" || in.RHS == "" && !optionalRHS:
		return nil, errors.New("--matrix and --rhs go together; give both")
	}
	a, err := source.Matrix(in.Matrix)
	if err != nil {
		return nil, err
	}
	if in.RHS == "" {
		return system(in, a, make([]float64, a.Rows))
	}
	b, err := source.Vector(in.RHS)
	if err != nil {
		return nil, err
	}
	if len(b.Values) != a.Rows {
		return nil, fmt.Errorf("%s is %d×%d, but %s has %d entries; b needs one for each row of A", in.Matrix, a.Rows, a.Cols, in.RHS, len(b.Values))
	}
	a.Notes = slices.Concat(a.Notes, b.Notes)
	return system(in, a, b.Values)
}

// system is the instance with this matrix and right-hand side.
func system(in spec.Input, a *data.Matrix, b []float64) (*job.Instance, error) {
	for _, values := range [][]float64{a.Dense, a.V, b} {
		if size := kernel.MaxAbs(values); size > largestEntry || size > 0 && size < 1/largestEntry {
			return nil, fmt.Errorf("the data's largest entry is %g; rescale it to between %g and %g", size, 1/largestEntry, largestEntry)
		}
	}
	instance := &job.Instance{B: b, ColumnNames: a.ColumnNames, RowNames: a.RowNames, Notes: a.Notes}
	if err := memory.Check("this "+text.Count(a.Rows)+"×"+text.Count(a.Cols)+" matrix", operatorBytes(a, in.Standardize)); err != nil {
		return nil, err
	}
	if a.Dense != nil {
		var table *job.Table
		table, instance.A, instance.B = job.NewTable(model.NewDense(mat.NewDense(a.Rows, a.Cols, a.Dense)), b, in.Standardize)
		instance.Subject = table
		columns, target := table.Constant()
		if len(columns) > 0 {
			instance.Notes = append(instance.Notes, "constant, up to rounding in the last digit, and so not used: "+instance.ColumnList(columns))
		}
		if target {
			instance.Notes = append(instance.Notes, "the target is constant, so the intercept alone fits it")
		}
		return instance, nil
	}
	if in.Standardize {
		return nil, errors.New("--standardize would fill a sparse matrix in; scale it beforehand, or save it dense")
	}
	sparse, err := model.NewSparse(a.Rows, a.Cols, a.I, a.J, a.V)
	if err != nil {
		return nil, err
	}
	instance.A = sparse
	return instance, nil
}

// operatorBytes is the memory that making an operator of a takes.
func operatorBytes(a *data.Matrix, copied bool) (bytes float64) {
	if a.Dense == nil {
		return 12*float64(len(a.V)) + 8*float64(a.Rows)
	}
	if copied {
		bytes += 8*float64(len(a.Dense)) + 64*float64(a.Rows)
	}
	return bytes + 64*float64(a.Rows)
}

func rowsOf(a *data.Matrix) [][]float64 { return slices.Collect(slices.Chunk(a.Dense, a.Cols)) }

// loadBounds reads the bounds that come per coordinate.
func loadBounds(instance *job.Instance, source data.Source) error {
	var sides [2][]float64
	_, n := instance.A.Dims()
	for i, name := range []string{instance.Input.Lower, instance.Input.Upper} {
		if name == "" {
			continue
		}
		side, err := source.Bounds(name)
		switch {
		case err != nil:
			return err
		case instance.Input.Standardize:
			return errors.New("--lower and --upper do not go with --standardize")
		case len(side.Values) != n:
			return fmt.Errorf("%s has %d bounds, but x has %d entries", name, len(side.Values), n)
		}
		sides[i], instance.Notes = side.Values, slices.Concat(instance.Notes, side.Notes)
		instance.Bounds, instance.Defaults.Box = &model.Box{Lower: sides[0], Upper: sides[1]}, spec.Box{}
	}
	return nil
}
