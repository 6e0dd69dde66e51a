package job

import (
	"gonum.org/v1/gonum/mat"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/scaling"
	"gapscope/model"
)

// Table is the samples behind a regression.
type Table struct {
	System
	// Rows and Target are the data as the user gave them.
	Rows   *model.Dense
	Target []float64

	// standard is nil unless the table is fitted in standard units, as design and response.
	standard *scaling.Standard
	design   *model.Dense
	response []float64
}

// NewTable returns the subject of a table, and the A and b to fit. With standardize
// those are centred, and each column has length one.
func NewTable(rows *model.Dense, target []float64, standardize bool) (t *Table, a model.Operator, b []float64) {
	t = &Table{System: NewSystem(rows), Rows: rows, Target: target, design: rows, response: target}
	if standardize {
		var scaled *mat.Dense
		t.standard, scaled, t.response = scaling.Standardize(rows.Rows(), target)
		t.design = model.NewDense(scaled)
	}
	return t, t.design, t.response
}

// Scale implements [Subject].
func (t *Table) Scale() []float64 {
	if t.standard == nil {
		return nil
	}
	return t.standard.Scale
}

// Constant lists the columns that standardising has found not to vary, and reports
// whether the target is such.
func (t *Table) Constant() (columns []int, target bool) {
	if t.standard == nil {
		return nil, false
	}
	for j, constant := range t.standard.Columns.Constant {
		if constant {
			columns = append(columns, j)
		}
	}
	return columns, t.standard.Target.Constant[0]
}

func (t *Table) figures(in *Instance, x []float64) []Figure {
	if t.standard == nil {
		return t.System.figures(in, x)
	}
	residual := make([]float64, len(t.response))
	t.design.Apply(residual, x)
	kernel.Axpy(residual, -1, t.response)
	explained := 1.0
	if total := kernel.Dot(t.response, t.response); total > 0 {
		explained -= kernel.Dot(residual, residual) / total
	}
	_, intercept := t.standard.Original(x)
	return []Figure{{Key: "intercept", Label: "intercept", Value: intercept}, {Key: "r_squared", Label: "R²", Value: explained}}
}
