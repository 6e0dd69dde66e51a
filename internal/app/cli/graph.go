package cli

import (
	"errors"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/subject/graph"
	"gapscope/solvers"
)

// addColumn is for a command that works on one problem, and so on one column of a graph.
func (r *request) addColumn() {
	r.column = r.cmd.Flags().String("column", "", "the `COLUMN` of clime's matrix to work on (default: the first)")
}

// pickColumn applies --column.
func (r *request) pickColumn(in *job.Instance, s spec.Settings) (_ spec.Settings, err error) {
	parts := in.Subject.Parts()
	switch {
	case r.column == nil || !r.given("column"):
	case parts.Named():
		s.Frame, err = parts.Find(*r.column)
	default:
		err = errors.New("--column does not apply to " + in.Kind.Name)
	}
	return s, err
}

// namingColumn makes both forms of a report say which column of a graph it is about.
func namingColumn(in *job.Instance, column int, result report) report {
	parts := in.Subject.Parts()
	return report{
		json: func() *object { return result.json().text("column", parts.Label(column)) },
		text: func(s *summary) {
			s.line("%s alone, of %s; --column picks another", parts.Name(column), text.Count(parts.Count))
			result.text(s)
		},
	}
}

// graphJSON adds the edges or, for an infeasible δ, the column with its certificate.
func graphJSON(o *object, in *job.Instance, a *job.Answer, whole *graph.Solution) *object {
	o.texts("names", in.RowNames)
	if a.Status == solvers.Infeasible {
		o.text("column", in.ColumnName(whole.Column)).numbers("y", a.Y)
	}
	if whole.Estimate == nil {
		return o.null("edges")
	}
	o.count("edge_count", len(whole.Estimate.Edges)).numbers("diagonal", whole.Estimate.Diagonal)
	return list(o, "edges", whole.Estimate.Edges, func(e graph.Link) *object {
		return new(object).text("from", in.ColumnName(e.I)).text("to", in.ColumnName(e.J)).count("i", e.I).count("j", e.J).
			number("value", e.Value).number("partial_correlation", e.Partial)
	})
}

// edges lists the strongest, if there is an estimate.
func (s *summary) edges(in *job.Instance, e *graph.Estimate) {
	if e == nil {
		return
	}
	heading := counted(len(e.Edges), "edge") + " among " + counted(e.Pairs(), "pair") + " of variables"
	if len(e.Edges) > shownCoefficients {
		heading += "; the " + text.Count(shownCoefficients) + " strongest (--json has all)"
	}
	s.paragraph("%s", heading)
	if len(e.Edges) == 0 {
		return
	}
	rows := [][]string{{"between", "and", "partial correlation", "entry"}}
	for _, edge := range e.Edges[:min(len(e.Edges), shownCoefficients)] {
		rows = append(rows, []string{
			in.ColumnName(edge.I),
			in.ColumnName(edge.J),
			text.Number(edge.Partial, 3),
			text.Number(edge.Value, 6),
		})
	}
	s.table("llrr", rows)
}
