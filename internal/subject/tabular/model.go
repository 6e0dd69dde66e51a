package tabular

import (
	"slices"
	"strings"

	"gapscope/internal/data"
	"gapscope/internal/predict"
)

// HasModel reports whether a solution can predict new rows of the table's file.
func (t *Table) HasModel() bool { return t.Instance.Kind.HasCV() && t.Instance.Input.Data != "" }

// IsPrepared reports whether the table is fitted, and was prepared as by the command fit.
func (t *Table) IsPrepared() bool { return t.Instance.Input.Prepare && t.HasModel() }

// Model returns the predictor that a solution x at some parameter makes. It needs [Table.HasModel].
func (t *Table) Model(x []float64, param float64) *predict.Model {
	in, d := t.Instance, t.Design
	m := &predict.Model{
		Method:  in.Kind.Name,
		Param:   param,
		Level:   d.Traits().Level,
		Rows:    t.Rows(),
		Target:  t.Target,
		Classes: t.Labels,
		Link:    d.Traits().Link.Name,
		Columns: []predict.Column{},
	}
	// Where columns go by their place, all are listed: a new table that lacks one in the middle
	// then fails for the last, and is not misread.
	byPlace := t.Samples.DenseRows() != nil && strings.HasPrefix(t.Target, "column ")
	beta, centre := d.Original(x), d.Centre()
	for _, use := range in.Features() {
		own := beta[use.First:][:use.Entries()]
		column := predict.Column{Name: use.Name, Unit: use.Unit}
		if use.Role == data.Number {
			column.Mean, column.Coefficient = centre[use.First], own[0]
		} else {
			clear(centre[use.First:][:len(own)])
			// A level without an entry of its own is the reference, at 0.
			coefficients := append(make([]float64, len(use.Levels)-len(own)), own...)
			for k, coefficient := range coefficients {
				column.Levels = append(column.Levels, predict.Level{Level: use.Levels[k], Coefficient: coefficient})
			}
		}
		if byPlace || slices.ContainsFunc(own, func(v float64) bool { return v != 0 }) {
			m.Columns = append(m.Columns, column)
		}
	}
	if k := slices.IndexFunc(in.Uses, func(u data.Use) bool { return u.Role == data.Target }); k >= 0 {
		m.Unit = in.Uses[k].Unit
	}
	m.Base = d.ScoreAt(centre, x, d.Offset(x))
	return m
}
