package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"gapscope/internal/base/memory"
	"gapscope/internal/base/text"
	"gapscope/internal/files/output"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/problems"
	"gapscope/solvers"
)

// A summary lists this many breakpoints from each end of a long path.
const shownBreakpoints = 12

// solutionPath is a path as far as it got.
type solutionPath struct {
	points  []solvers.Breakpoint
	status  solvers.Status
	message string
	elapsed time.Duration
	// ray is Farkas' certificate, if the status is infeasible.
	ray solvers.SparseVector
}

func newPathCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "path PROBLEM",
		Short: "Compute the whole solution path of " + namesOf((*job.Kind).HasPath),
		Long: `Compute the exact solution path, from its start down to --delta or --lambda, or as
far as it goes. x is linear between the breakpoints. For quantile and svm, the x of
a breakpoint holds on the whole segment above it.`,
		Example: `  gapscope path linf --instance tiny
  gapscope path lasso --instance diabetes --plot path.svg --out path.csv
  gapscope path dantzig --matrix A.npy --rhs b.npy --delta 0.1 --json`,
	}
	r := newRequest(cmd, (*job.Kind).HasPath, spec.Generated|spec.System|spec.Limits, boundFlags...)
	cmd.Flags().Lookup("tol").Usage = "stop before a breakpoint whose relative gap is above this"
	for _, kind := range problems.List() {
		if kind.HasPath() {
			alike := namesOf(func(k *job.Kind) bool { return k.HasPath() && k.Param == kind.Param })
			cmd.Flags().Lookup(kind.Param).Usage = "the " + kind.Symbol + " at which the path of " + alike + " stops"
		}
	}
	cmd.Flags().Lookup("max-iter").Usage = "limit on breakpoints"
	out := r.addOutput("out", "write the breakpoints to `FILE`.csv", only(".csv"))
	plot := r.addPlot("the path")
	r.addColumn()
	r.addJSON()
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		in, settings, err := r.open(args)
		if err != nil {
			return err
		}
		if err := r.checkSolver(settings, in.Kind.Path.Solver); err != nil {
			return err
		}
		p, err := followPath(cmd.Context(), in, settings, newProgress(cmd.ErrOrStderr()))
		if err != nil {
			return err
		}
		if len(p.points) > 0 {
			out.write(func(path string) error { return output.Path(path, in, p.points) })
			plot.write(func(path string) error { return output.PlotPath(path, in, p.points) })
		}
		return r.finish(in, settings, p.status, report{
			json: func() *object { return pathJSON(in, p) },
			text: func(s *summary) { s.path(in, p) },
		})
	}
	return cmd
}

func followPath(ctx context.Context, in *job.Instance, s spec.Settings, progress *progress) (*solutionPath, error) {
	defer progress.clear()
	p := &solutionPath{status: solvers.Optimal}
	began := time.Now()
	for point, err := range in.Path(ctx, s, nil) {
		if err == nil && s.Tol.Value > 0 && point.Gap > s.Tol.Value {
			err = fmt.Errorf("the next breakpoint has the gap %s, above --tol: %w", text.Number(point.Gap, 3), solvers.ErrPrecision)
		}
		if err != nil {
			p.ray = point.Y
			p.status, p.message = earlyEnd(err)
			if p.message == "" {
				return nil, jobError(err)
			}
			if p.status == solvers.Infeasible && p.points == nil {
				p.message = "no x meets the equalities, so no δ is feasible"
			}
			break
		}
		p.points = append(p.points, point)
		progress.show(func() string {
			return fmt.Sprintf("breakpoint %s, %s = %s, %s in x", text.Count(len(p.points)), in.Kind.Symbol,
				text.Number(point.Param, 4), counted(len(point.X.Index), "nonzero"))
		})
	}
	p.elapsed = time.Since(began)
	return p, nil
}

// earlyEnd explains an error that leaves a result standing. For any other, the message is empty.
func earlyEnd(err error) (status solvers.Status, message string) {
	switch {
	case errors.Is(err, solvers.ErrInfeasible):
		return solvers.Infeasible, err.Error()
	case errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		message = text.Interruption(err)
	case errors.Is(err, solvers.ErrPrecision), errors.Is(err, job.ErrLimit), errors.Is(err, memory.ErrFull):
		message = err.Error()
	}
	return solvers.Limit, message
}

func pathJSON(in *job.Instance, p *solutionPath) *object {
	_, n := in.A.Dims()
	result := newResultJSON(in, p.status, p.message).number("seconds", p.elapsed.Seconds()).names(in)
	if p.status == solvers.Infeasible {
		result.sparse("certificate", p.ray)
	}
	return list(result, "breakpoints", p.points, func(point solvers.Breakpoint) *object {
		o := new(object).number("param", point.Param).number("objective", point.Objective).sparse("x", in.OriginalSparse(point.X))
		if in.Kind.InTube() {
			o.sparse("y", point.Y)
		}
		if in.Kind.LossTraits().FreeIntercept {
			intercept := in.Subject.Intercept(point)
			o.number("intercept", intercept)
		} else if in.Subject.Scale() != nil {
			// Such an x means little without its intercept.
			o.figures(in.Figures(point.X.Dense(n)))
		}
		return o
	})
}

func (s *summary) path(in *job.Instance, p *solutionPath) {
	s.outcome(p.status, counted(len(p.points), "breakpoint"), p.elapsed, p.message)
	if len(p.points) == 0 {
		return
	}
	rows := [][]string{{"", in.Kind.Symbol, "objective", "nonzeros", "event"}}
	var gap, violation float64
	for k, point := range p.points {
		gap = max(gap, point.Gap)
		violation = max(violation, point.Violation)
		rows = append(rows, []string{
			strconv.Itoa(k + 1),
			text.Number(point.Param, 6),
			text.Number(point.Objective, 6),
			strconv.Itoa(len(point.X.Index)),
			describeEvents(in, p.points, k),
		})
	}
	if len(p.points) > 2*shownBreakpoints+1 {
		rows = slices.Replace(rows, 1+shownBreakpoints, len(rows)-shownBreakpoints, []string{"…"})
	}
	s.table("rllrl", rows)
	s.paragraph("every breakpoint is certified: relative gap ≤ %s, violation ≤ %s", text.Number(gap, 2), text.Number(violation, 2))
	_, n := in.A.Dims()
	x := p.points[len(p.points)-1].X.Dense(n)
	s.coefficients("the last x", in, x)
	s.figures(in.Figures(x))
}

// describeEvents says what happens at breakpoint k: which row stops the segment
// above it, and which entries of x are zero on one side of it only.
func describeEvents(in *job.Instance, points []solvers.Breakpoint, k int) string {
	tell := func(columns []int, one, many string) []string {
		switch len(columns) {
		case 0:
			return nil
		case 1:
			return []string{in.ColumnList(columns) + " " + one}
		}
		return []string{in.ColumnList(columns) + " " + many}
	}
	p := points[k]
	var next solvers.Breakpoint
	if k+1 < len(points) {
		next = points[k+1]
	}
	entering := slices.Concat(
		tell(next.PrimalSupport.Entered, "enters", "enter"),
		tell(next.AtBounds.Left, "leaves its bound", "leave their bounds"),
	)
	// A path in steps jumps just below a breakpoint, so the next one records all that changes here.
	changed := p
	if in.Kind.InSteps() {
		changed = next
	}
	stopping := slices.Concat(
		tell(changed.PrimalSupport.Left, "returns to zero", "return to zero"),
		tell(changed.AtBounds.Entered, "reaches its bound", "reach their bounds"),
	)
	var events []string
	switch p.Stop.Kind {
	case solvers.PathStart:
		events = []string{"x = 0"}
		if len(p.X.Index) > 0 {
			events = []string{"the start"}
		}
	case solvers.RowLeavesFit:
		events = []string{"the fit leaves row " + in.RowName(p.Stop.Index)}
	case solvers.RowReachesBound:
		side := "+δ"
		if p.Stop.Sign < 0 {
			side = "−δ"
		}
		events = []string{"row " + in.RowName(p.Stop.Index) + " reaches " + side}
	case solvers.ColumnReachesBound:
		if entering == nil {
			events = []string{in.ColumnName(p.Stop.Index) + " reaches ±λ"}
		}
	case solvers.TargetReached:
		events = []string{"the end"}
	}
	return strings.Join(slices.Concat(events, stopping, entering), "; ")
}
