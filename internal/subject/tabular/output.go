package tabular

import (
	"slices"

	"gapscope/internal/job"
	"gapscope/internal/predict"
)

// Formats implements [job.Exporter].
func (t *Table) Formats() job.Formats {
	formats := t.System.Formats()
	formats.Model = t.HasModel()
	return formats
}

// Solution has the intercept, if there is one, in a last row of its sheet.
func (t *Table) Solution(x []float64) *job.Output {
	out := t.System.Solution(x)
	if t.HasModel() {
		out.Model = func(param float64) *predict.Model { return t.Model(x, param) }
	}
	if !t.Design.HasIntercept() {
		return out
	}
	in := t.Instance
	out.Sheet.Rows = slices.Chunk(slices.Concat(in.Original(x), []float64{t.InterceptOf(x)}), 1)
	out.Sheet.Label = func(j int) string {
		if j == len(x) {
			return job.InterceptName
		}
		return in.ColumnName(j)
	}
	return out
}
