package cli

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"gapscope/internal/base/text"
	"gapscope/internal/files/output"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

func newSweepCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sweep PROBLEM",
		Short: "Count pdhg's iterations to --tol over a grid of step sizes",
		Long: `Run pdhg over a grid of the ratio σ/τ and the product στ‖A‖², and map the
iterations to --tol. A run that falls far behind the best is stopped early.
For a sound, the sweep is of its first frame.`,
		Example: `  gapscope sweep linf --tol 1e-4
  gapscope sweep l1tv --size 32 --plot sweep.svg --save best.toml`,
	}
	r := newRequest(cmd, anyProblem, spec.AllInput|spec.Limits, "box")
	plot := r.addPlot("the map")
	r.addColumn()
	r.addJSON()
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		in, asked, err := r.open(args)
		if err != nil {
			return err
		}
		if err := r.checkSolver(asked, job.Plain); err != nil {
			return err
		}
		progress := newProgress(cmd.ErrOrStderr())
		// One time limit covers the choice of λ and the sweep, which reports it.
		ctx, cancel := job.WithTimeout(cmd.Context(), asked)
		defer cancel()
		settings, note, choiceErr := in.Choose(ctx, asked, nil, progress.say)
		if choiceErr != nil && ctx.Err() == nil {
			progress.clear()
			return jobError(choiceErr)
		}
		w, err := in.Sweep(ctx, settings, nil, func(w *job.Sweep) {
			progress.show(func() string { return fmt.Sprintf("%d of %d runs", len(cellsRun(w)), len(w.Cells)) })
		})
		elapsed := time.Since(progress.began)
		progress.clear()
		if err != nil {
			return jobError(err)
		}
		if note != "" {
			r.note(note)
		}
		plot.write(func(path string) error { return output.PlotSweep(path, in, w) })
		settings = w.Settings
		if w.Best >= 0 {
			settings.Tau, settings.Sigma = w.Cells[w.Best].Tau, w.Cells[w.Best].Sigma
		}
		status, message := sweepStatus(w)
		if choiceErr != nil {
			message = job.Unchosen(choiceErr)
		}
		return r.finish(in, settings, status, report{
			json: func() *object {
				o := newResultJSON(in, status, message)
				if w.Settings.Param.Set {
					o.number("param", w.Settings.Param.Value)
				}
				return sweepJSON(o.number("seconds", elapsed.Seconds()), w)
			},
			text: func(s *summary) {
				s.line("%s", describeSettings(in, w.Settings, asked.Param.Auto && choiceErr == nil))
				s.outcome(status, counted(len(cellsRun(w)), "run"), elapsed, message)
				s.sweep(in, w)
			},
		})
	}
	return cmd
}

func cellsRun(w *job.Sweep) []job.Cell {
	return slices.DeleteFunc(slices.Clone(w.Cells), func(c job.Cell) bool { return c.Status == solvers.Running })
}

func sweepStatus(w *job.Sweep) (status solvers.Status, message string) {
	switch {
	case slices.ContainsFunc(w.Cells, func(c job.Cell) bool { return c.Status == solvers.Infeasible }):
		return solvers.Infeasible, "no x is feasible"
	case len(cellsRun(w)) < len(w.Cells):
		return solvers.Limit, "stopped before the grid was complete"
	case w.Best < 0:
		return solvers.Limit, "no run reached the tolerance; raise --tol, --max-iter or --timeout"
	}
	return solvers.Optimal, ""
}

func sweepJSON(o *object, w *job.Sweep) *object {
	run := func(c job.Cell) *object {
		return new(object).number("tau", c.Tau).number("sigma", c.Sigma).text("status", c.Status.String()).
			count("iterations", c.Iterations).number("seconds", c.Elapsed.Seconds())
	}
	list(o, "runs", cellsRun(w), run)
	if w.Best < 0 {
		return o.null("best")
	}
	return o.child("best", run(w.Cells[w.Best]))
}

func (s *summary) sweep(in *job.Instance, w *job.Sweep) {
	rows := [][]string{{`σ/τ \ στ‖A‖²`}}
	for _, product := range w.Products {
		rows[0] = append(rows[0], text.Number(product, 3)+" ")
	}
	for r, ratio := range w.Ratios {
		row := []string{text.Number(ratio, 2)}
		for p := range w.Products {
			k := p*len(w.Ratios) + r
			mark := " "
			if k == w.Best {
				mark = "*"
			}
			row = append(row, w.Cells[k].Label("-")+mark)
		}
		rows = append(rows, row)
	}
	s.table(strings.Repeat("r", len(rows[0])), rows)
	s.paragraph("iterations to the tolerance: * fewest, > stopped there, - not run")
	s.line("convergence is guaranteed only for στ‖A‖² < %s", job.SolverNamed(job.Plain).StepLimitText(in.Kind))
	flags := func(c job.Cell) string {
		return fmt.Sprintf("%s with --solver pdhg --tau %s --sigma %s",
			counted(c.Iterations, "iteration"), text.Number(c.Tau, 6), text.Number(c.Sigma, 6))
	}
	if w.Best >= 0 {
		s.paragraph("best: %s", flags(w.Cells[w.Best]))
	}
	if w.Recommended >= 0 && w.Recommended != w.Best {
		s.line("best with a guarantee: %s", flags(w.Cells[w.Recommended]))
	}
}
