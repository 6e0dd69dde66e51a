package cli

import (
	"context"
	"errors"

	"gapscope/internal/base/text"
	"gapscope/internal/files/output"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

func isGraph(in *job.Instance) bool {
	_, is := in.Subject.(*job.Graph)
	return is
}

// addColumn is for a command that works on one problem, and so on one column of a graph.
func (r *request) addColumn() {
	r.column = r.cmd.Flags().String("column", "", "the `COLUMN` of clime's matrix to work on (default: the first)")
}

// pickColumn applies --column.
func (r *request) pickColumn(in *job.Instance, s spec.Settings) (_ spec.Settings, err error) {
	switch {
	case r.column == nil || !r.given("column"):
	case isGraph(in):
		s.Frame, err = in.FindColumn(*r.column)
	default:
		err = errors.New("--column does not apply to " + in.Kind.Name)
	}
	return s, err
}

// namingColumn makes both forms of a report say which column of a graph it is about.
func namingColumn(in *job.Instance, column int, result report) report {
	return report{
		json: func() *object { return result.json().text("column", in.ColumnName(column)) },
		text: func(s *summary) {
			s.line("%s alone, of %s; --column picks another", in.PartName(column), text.Count(in.Subject.Frames()))
			result.text(s)
		},
	}
}

// graphJSON adds the edges or, for an infeasible δ, the column with its certificate.
func graphJSON(o *object, in *job.Instance, a *job.Answer) *object {
	o.texts("names", in.RowNames)
	if a.Status == solvers.Infeasible {
		o.text("column", in.ColumnName(a.Column)).numbers("y", a.Y)
	}
	if a.Estimate == nil {
		return o.null("edges")
	}
	o.count("edge_count", len(a.Estimate.Edges)).numbers("diagonal", a.Estimate.Diagonal)
	return list(o, "edges", a.Estimate.Edges, func(e job.Link) *object {
		return new(object).text("from", in.ColumnName(e.I)).text("to", in.ColumnName(e.J)).count("i", e.I).count("j", e.J).
			number("value", e.Value).number("partial_correlation", e.Partial)
	})
}

// edges lists the strongest.
func (s *summary) edges(in *job.Instance, e *job.Estimate) {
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

// saveEstimate solves every column, where the explorer's run is of one.
func saveEstimate(ctx context.Context, path string, in *job.Instance, s spec.Settings) error {
	answer, err := in.Estimate(ctx, s, nil, nil)
	if err != nil {
		return err
	}
	if answer.Estimate == nil {
		return errors.New("there is no estimate to save: " + answer.Message)
	}
	return output.Estimate(path, in, answer.Estimate)
}
