package problems

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"gapscope/internal/base/memory"
	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/samples"
	"gapscope/internal/spec"
	"gapscope/internal/subject/tabular"
	"gapscope/model"
)

// largestEntry guards against overflow: entries beyond this size, or all below its reciprocal,
// would over- or underflow once squared twice.
const largestEntry = 1e70

// isExtreme reports whether a size other than zero is outside the range that [largestEntry] allows.
func isExtreme(size float64) bool { return size > largestEntry || size > 0 && size < 1/largestEntry }

// checkMagnitude refuses values that are too large to be squared twice, or all too small.
func checkMagnitude(values []float64) error {
	if size := largestKnown(values); isExtreme(size) {
		return fmt.Errorf("the data's largest entry is %g; rescale it to between %g and %g", size, 1/largestEntry, largestEntry)
	}
	return nil
}

// systemFlags give A and b.
func systemFlags(more ...string) []string {
	return slices.Concat([]string{"matrix", "rhs"}, columnFlags("lower", "upper"), more)
}

// loadSystem reads A and b from two files or from one table.
func loadSystem(in spec.Input, source data.Source) (*job.Instance, error) {
	return loadMatrix(in, source, false)
}

// loadMatrix is loadSystem for a problem whose b may be optional, and is then zero.
func loadMatrix(in spec.Input, source data.Source, optionalRHS bool) (*job.Instance, error) {
	table, err := readSystem(in, source, false, optionalRHS)
	if err != nil {
		return nil, err
	}
	return instanceOf(fromTable(in, table))
}

// readSystem returns A and b as a table. With classes, the target of a --data table is read as Labels, and not as Values.
func readSystem(in spec.Input, source data.Source, classes, optionalRHS bool) (*data.Table, error) {
	flags := tableFlagsIn(in)
	switch {
	case in.Data != "" && (in.Matrix != "" || in.RHS != ""):
		return nil, errors.New("give either --data and --target, or --matrix and --rhs")
	case in.Data != "":
		return loadTable(in, source, classes)
	case flags != "":
		return nil, errors.New(flags + " go with --data, not with --matrix")
	case in.Matrix == "" || in.RHS == "" && !optionalRHS:
		return nil, errors.New("--matrix and --rhs go together; give both")
	}
	a, err := source.Matrix(in.Matrix)
	if err != nil {
		return nil, err
	}
	if in.RHS == "" {
		return &data.Table{Features: *a, Values: make([]float64, a.Rows)}, nil
	}
	b, err := source.Vector(in.RHS)
	if err != nil {
		return nil, err
	}
	if len(b.Values) != a.Rows {
		return nil, fmt.Errorf("%s is %d×%d, but %s has %d entries; b needs one for each row of A",
			in.Matrix, a.Rows, a.Cols, in.RHS, len(b.Values))
	}
	a.Notes = slices.Concat(a.Notes, b.Notes)
	return &data.Table{Features: *a, Values: b.Values}, nil
}

// tableFlagsIn names, for the start of an error, the input's flags that need a table. It returns "" if there are none.
func tableFlagsIn(in spec.Input) string {
	given := spec.Spec{Input: in}.Given(spec.Columns, "")
	if len(given) == 0 {
		return ""
	}
	if name := given[len(given)-1].Name; name != "target" && name != "exclude" {
		return "--" + name + " and the other flags on columns"
	}
	return "--target and --exclude"
}

// system is the instance with this matrix and right-hand side.
func system(in spec.Input, a *data.Matrix, b []float64) (*job.Instance, error) {
	return instanceOf(newTable(in, a, b))
}

// instanceOf passes on the instance of a table that was made without error.
func instanceOf(t *tabular.Table, err error) (*job.Instance, error) {
	if err != nil {
		return nil, err
	}
	return t.Instance, nil
}

// newTable is the subject of [system].
func newTable(in spec.Input, a *data.Matrix, b []float64) (*tabular.Table, error) {
	for _, values := range [][]float64{a.Dense, a.V, b} {
		if err := checkMagnitude(values); err != nil {
			return nil, err
		}
	}
	table := &tabular.Table{Method: samples.Method{Standardize: in.Standardize || in.Prepare}}
	copied := table.Method.Standardize || in.Weights != "" || in.Missing == "mean"
	if err := memory.Check("this "+text.Count(a.Rows)+"×"+text.Count(a.Cols)+" matrix", operatorBytes(a, copied)); err != nil {
		return nil, err
	}
	if a.Dense != nil {
		table.Samples = samples.Dense(model.NewDense(mat.NewDense(a.Rows, a.Cols, a.Dense)), b)
	} else {
		sparse, err := model.NewSparse(a.Rows, a.Cols, a.I, a.J, a.V)
		if err != nil {
			return nil, err
		}
		table.Samples = samples.Sparse(sparse, b)
	}
	table.Instance = &job.Instance{
		A:           table.Samples.Given(),
		B:           b,
		Subject:     table,
		ColumnNames: a.ColumnNames,
		RowNames:    a.RowNames,
		Notes:       a.Notes,
	}
	return table, nil
}

// largestKnown returns the greatest size among the values that are no gaps.
func largestKnown(values []float64) (size float64) {
	size = kernel.MaxAbs(values)
	if !math.IsNaN(size) {
		return size
	}
	size = 0
	for _, v := range values {
		if math.Abs(v) > size {
			size = math.Abs(v)
		}
	}
	return size
}

// operatorBytes is the memory that making an operator of a takes. copied says that the entries are
// also copied, to be scaled, weighted or filled in.
func operatorBytes(a *data.Matrix, copied bool) (bytes float64) {
	if a.Dense == nil {
		if copied {
			bytes = 80*float64(len(a.V)) + 40*float64(a.Rows) + 96*float64(a.Cols)
		}
		return bytes + 12*float64(len(a.V)) + 8*float64(a.Rows)
	}
	if copied {
		bytes += 8*float64(len(a.Dense)) + 64*float64(a.Rows)
	}
	return bytes + 64*float64(a.Rows)
}

func rowsOf(a *data.Matrix) [][]float64 { return slices.Collect(slices.Chunk(a.Dense, a.Cols)) }
