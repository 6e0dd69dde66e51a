package output

import (
	"cmp"
	"io"
	"math"

	"gapscope/internal/files/formats"
	"gapscope/internal/job"
	"gapscope/internal/predict"
	"gapscope/solvers"
)

// Path writes one CSV row to a breakpoint, with x in the original units.
func Path(path string, in *job.Instance, breakpoints []solvers.Breakpoint) error {
	return write(path, []string{".csv"}, func(w io.Writer, _ string) error {
		_, n := in.A.Dims()
		names := []string{cmp.Or(in.Kind.Param, "delta"), "objective"}
		for j := range n {
			names = append(names, in.ColumnName(j))
		}
		if in.Subject.HasIntercept() {
			names = append(names, job.InterceptName)
		}
		table := newTable(w, names...)
		for _, p := range breakpoints {
			row := append([]float64{p.Param, p.Objective}, in.Original(p.X.Dense(n))...)
			if in.Subject.HasIntercept() {
				row = append(row, in.Subject.Intercept(p))
			}
			numbers(table, row...)
		}
		return table.Flush()
	})
}

// Predictions writes one CSV row to a row of the table, after its name if the rows have names.
func Predictions(path string, m *predict.Model, p *predict.Predictions) error {
	return write(path, []string{".csv"}, func(w io.Writer, _ string) error { return WritePredictions(w, m, p) })
}

// WritePredictions is [Predictions] for a stream.
func WritePredictions(w io.Writer, m *predict.Model, p *predict.Predictions) error {
	header := []string{m.Target}
	if p.RowNames != nil {
		header = []string{"row", m.Target}
	}
	table := newTable(w, header...)
	for i, score := range p.Scores {
		if p.RowNames != nil {
			table.Text(p.RowNames[i])
		}
		if p.Labels == nil {
			table.Number(score)
		} else {
			table.Label(p.Labels[i])
		}
		table.EndRow()
	}
	return table.Flush()
}

// Trace writes one CSV row to a sample.
func Trace(path string, samples []solvers.Sample) error {
	return write(path, []string{".csv"}, func(w io.Writer, _ string) error {
		table := newTable(w, "iteration", "seconds", "primal", "dual", "gap", "relative_gap",
			"raw_gap", "boxed_gap", "tau", "sigma", "rho", "restarts")
		// With no box and no repair, a run withdraws its lower bound whenever y leaves the dual's domain.
		// The samples before the last withdrawal get no bound either, so that the column never gets worse.
		withdrawn := -1
		for k, s := range samples {
			if math.IsInf(s.Dual, -1) && s.Status != solvers.Infeasible {
				withdrawn = k
			}
		}
		for k, s := range samples {
			if k < withdrawn {
				s.Dual = math.Inf(-1)
			}
			numbers(table, float64(s.Iteration), s.Elapsed.Seconds(), s.Primal, s.Dual, s.Gap(), s.RelativeGap(),
				s.Terms.Raw(), s.Terms.Boxed(), s.Tau, s.Sigma, s.Rho, float64(s.Restarts))
		}
		return table.Flush()
	})
}

// newTable starts one with its header, if it has any.
func newTable(w io.Writer, header ...string) *formats.CSV {
	table := formats.NewCSV(w)
	for _, name := range header {
		table.Text(name)
	}
	if len(header) > 0 {
		table.EndRow()
	}
	return table
}

// numbers ends a row with these values.
func numbers(table *formats.CSV, values ...float64) {
	for _, v := range values {
		table.Number(v)
	}
	table.EndRow()
}
