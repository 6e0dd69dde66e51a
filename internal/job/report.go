package job

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/samples"
	"gapscope/internal/spec"
	"gapscope/model"
	"gapscope/solvers"
)

// Coefficient is an entry of x that is not zero, in the original units.
type Coefficient struct {
	Index int
	Name  string
	Value float64
}

// Shape gives the size of the data.
func (in *Instance) Shape() string { return in.Subject.Shape() }

// Norm returns the bound on ‖A‖, or NaN if ctx ends before it is known.
func (in *Instance) Norm(ctx context.Context) float64 {
	norm, _ := model.NormContext(ctx, in.A)
	return norm
}

// ColumnName labels an entry of x: by name, or by its index from 0.
func (in *Instance) ColumnName(j int) string {
	if in.EntryName != nil {
		return in.EntryName(j)
	}
	return label(in.ColumnNames, "x", j)
}

// listedNames is how many columns a sentence names.
const listedNames = 4

// ColumnList names some columns in a sentence.
func (in *Instance) ColumnList(columns []int) string {
	var names []string
	for _, j := range columns[:min(len(columns), listedNames)] {
		names = append(names, in.ColumnName(j))
	}
	if rest := len(columns) - len(names); rest > 0 {
		return strings.Join(names, ", ") + " and " + text.Count(rest) + " more"
	}
	return strings.Join(names, ", ")
}

// RowName labels an entry of y.
func (in *Instance) RowName(i int) string { return label(in.RowNames, "r", i) }

func label(names []string, prefix string, i int) string {
	if i < len(names) && names[i] != "" {
		return names[i]
	}
	return prefix + strconv.Itoa(i)
}

// Residual returns Ax − b, or for an image x minus the input.
func (in *Instance) Residual(s spec.Settings, x []float64) []float64 {
	_, b := in.System(s)
	r := make([]float64, len(b))
	in.Subject.Fitted(r, x)
	kernel.Axpy(r, -1, b)
	return r
}

// Original returns x in the units of the user's columns. It may be x itself.
func (in *Instance) Original(x []float64) []float64 {
	if scale := in.Subject.Scale(); scale != nil {
		return floats.DivTo(make([]float64, len(x)), x, scale)
	}
	return x
}

// OriginalSparse is Original for a sparse x.
func (in *Instance) OriginalSparse(x solvers.SparseVector) solvers.SparseVector {
	if scale := in.Subject.Scale(); scale != nil {
		x.Value = slices.Clone(x.Value)
		for k, j := range x.Index {
			x.Value[k] /= scale[j]
		}
	}
	return x
}

// Coefficients lists the entries of x that are not zero.
func (in *Instance) Coefficients(x []float64) []Coefficient {
	var list []Coefficient
	for j, v := range in.Original(x) {
		if v != 0 {
			list = append(list, Coefficient{Index: j, Name: in.ColumnName(j), Value: v})
		}
	}
	return list
}

// Figures measures a solution in the terms of its application.
func (in *Instance) Figures(x []float64) []Figure { return in.Subject.Figures(x) }

// Features returns the columns that make up x. An entry that no file lists is a column of its own.
func (in *Instance) Features() (uses []data.Use) {
	listed := map[int]data.Use{}
	for _, use := range in.Uses {
		if use.Entries() > 0 {
			listed[use.First] = use
		}
	}
	_, n := in.A.Dims()
	for j := 0; j < n; {
		use, ok := listed[j]
		if !ok {
			use = data.Use{Name: in.ColumnName(j), Role: data.Number, First: j}
		}
		uses = append(uses, use)
		j += use.Entries()
	}
	return uses
}

// Validation is the outcome of a cross-validation.
type Validation = samples.Validation

// Findings are a result that has a figure of its own. At most one is set.
type Findings struct {
	Path       []solvers.Breakpoint
	Race       []Lane
	Sweep      *Sweep
	Validation *Validation
}
