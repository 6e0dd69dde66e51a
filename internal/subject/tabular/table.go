// Package tabular is the subject of a table of samples. It makes the matrix that is fitted, chooses the
// parameter by cross-validation, and turns a solution into a model in the table's own units.
package tabular

import (
	"gapscope/internal/job"
	"gapscope/internal/samples"
	"gapscope/model"
)

// Table is the samples behind a regression or a classifier.
type Table struct {
	job.System
	// Samples are those that are fitted, as the user gave them. [Table.Bind] completes
	// Method from the problem, and makes Design.
	Samples samples.Table
	Method  samples.Method
	Design  *samples.Design
	// Labels name the classes −1 and 1, and are nil for a regression.
	Labels []string
	// Target names the column that is predicted, if the samples come from a file.
	Target string

	// heldOut has no rows unless some are kept out of the fit, to measure it on.
	heldOut samples.Table
}

// Bind makes the design, and puts it in the place of the instance's A and b.
func (t *Table) Bind(in *job.Instance) {
	// A fold of a cross-validation comes with its design.
	isFold := t.Design != nil
	if !isFold {
		t.Method.Loss = in.Kind.Loss
		if in.Kind.LossFor != nil {
			t.Method.Loss = in.Kind.LossFor(in.Input)
		}
		t.Design = t.Samples.Design(t.Method)
		_, n := t.Design.A.Dims()
		t.System = job.NewSystem(t.Rows(), n)
	}
	in.A, in.B = t.Design.A, t.Design.B
	t.System.Bind(in)
	if t.Design.G != nil {
		t.bindLoss()
	}
	if !isFold {
		t.noteDesign()
	}
}

// bindLoss gives the instance the design's G and its path, since those depend on more than b.
func (t *Table) bindLoss() {
	in, loss := t.Instance, t.Design.G
	functions := in.Terms.Functions
	in.Terms.Functions = func(b []float64, param float64) (f, g model.Function) {
		f, _ = functions(b, param)
		return f, loss
	}
	in.Trace = in.Kind.Path.TraceFor(loss)
}

// noteDesign tells the user of columns that the fit cannot use, or that make it trivial.
func (t *Table) noteDesign() {
	in, d := t.Instance, t.Design
	if d.Constant != nil {
		in.Notes = append(in.Notes, "constant, up to rounding in the last digit, and so not used: "+in.ColumnList(d.Constant))
	}
	if d.ConstantTarget {
		in.Notes = append(in.Notes, "the target is constant, so the intercept alone fits it")
	}
	if d.Separating != nil {
		in.Notes = append(in.Notes, "constant within each class, and so enough to separate them: "+
			in.ColumnList(d.Separating)+"; if that gives the class away, leave it out with --exclude")
	}
	if d.Combined != nil {
		in.Notes = append(in.Notes, "together constant within each class, and so enough to separate them: "+
			in.ColumnList(d.Combined)+"; if that gives the class away, leave the columns out with --exclude")
	}
	if in.Input.Data != "" && in.Kind.HasCV() && !d.HasIntercept() {
		in.Notes = append(in.Notes, "no intercept is fitted, and the columns keep their own scales; --standardize changes both")
	}
}

// Rows counts the samples that are fitted.
func (t *Table) Rows() int { return len(t.Samples.Target) }

// Footprint implements [job.Solvable].
func (t *Table) Footprint() job.Footprint {
	if path := t.Instance.Kind.Path; path == nil || !path.Transposes {
		return job.Footprint{}
	}
	return job.Footprint{Bytes: t.Samples.Bytes()}
}

// Scale implements [job.Describer].
func (t *Table) Scale() []float64 { return t.Design.Scale }
