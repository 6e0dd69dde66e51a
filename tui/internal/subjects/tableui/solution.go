package tableui

import (
	"cmp"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/subject/tabular"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/subjects/systemui"
)

// The widths of a model's two columns of numbers, and that from which the second leaves room for the names.
const coefficientWidth, effectWidth, effectsFrom = 12, 15, 60

// solution is a system's, with the curve of a cross-validation. A prepared table's exact answer is shown as a model.
type solution struct {
	*systemui.Answer
	table *tabular.Table
	// paramAt gives the parameter in a column of the validation curve, as last drawn.
	paramAt func(column int) float64
}

// showsModel reports whether the view is that of a prepared table's exact answer, or waits for it.
func (v *solution) showsModel() bool { return v.table.IsPrepared() && v.WantsExact() }

func (v *solution) Busy() bool { return v.C.Validation.Busy() || v.Answer.Busy() }

func (v *solution) Layout() screen.Layout {
	switch {
	case v.showsModel():
		return v.modelLayout()
	case !v.HasPoint():
		return systemui.EmptyLayout()
	case v.C.CanValidate():
		return v.VectorLayout(v.list(), new(v.validationPane()))
	}
	return v.VectorLayout(v.list(), nil)
}

func (v *solution) Status() screen.Status {
	s := v.Answer.Status()
	if !v.showsModel() {
		return s
	}
	t, adopted := v.C.Theme, v.C.Adopted()
	switch {
	case !v.ShowsExact() && v.PathFailed() && !v.C.Choosing:
		s.Headline, s.Color = "No model", t.Bad
	case !v.ShowsExact():
		s.Headline, s.Color = "Finding the model", t.Accent
	case adopted != nil && adopted.Param == v.Shown().Param():
		s.Headline = "Cross-validated model at " + v.Setting(adopted.Param)
	}
	// A model is judged on held-out rows, not by its figures.
	s.Facts = append(v.PointFacts(), v.modelFacts()...)
	if v.PathEnded() && !v.PathFailed() {
		s.Warning = cmp.Or(v.modelWarning(), s.Warning)
	}
	return s
}

// list is that of the coefficients.
func (v *solution) list() systemui.List {
	list := v.List()
	if labels := v.table.Labels; labels != nil {
		list.Note = "a score above 0 is " + text.Plain(labels[1])
	}
	if !v.showsModel() {
		return list
	}
	p := v.Shown()
	list.Title = "the model uses " + text.Count(p.NotZero) + " of " + text.Count(len(p.X)) + " features"
	if p.NotZero == 0 {
		list.Title = "the model is a constant"
	}
	list.Columns = v.modelColumns
	if k := slices.IndexFunc(p.Figures, func(f job.Figure) bool { return f.Key == "intercept" }); k >= 0 {
		list.Constant = &systemui.Constant{Name: "(intercept)", Value: text.Figure(p.Figures[k].Value, 4)}
	}
	return list
}

func (v *solution) modelColumns(width int) []systemui.Numbers {
	p := v.Shown()
	coefficient := func(_, j int) string { return text.Figure(p.Original[j], 4) }
	columns := []systemui.Numbers{{Head: "coefficient", Width: coefficientWidth, At: coefficient}}
	if width < effectsFrom {
		return columns
	}
	effect := func(rank, _ int) string {
		if rank >= len(p.Effects) {
			return ""
		}
		return text.Figure(p.Effects[rank], 3)
	}
	return append(columns, systemui.Numbers{Head: "per std. dev.", Width: effectWidth, At: effect})
}
