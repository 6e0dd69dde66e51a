package cli

import (
	"fmt"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"gapscope/internal/base/text"
	"gapscope/internal/files/output"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/subject/graph"
	"gapscope/solvers"
)

type solveCommand struct {
	*request
	out, dual, trace, plot *outputFile
}

func newSolveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve PROBLEM",
		Short: "Solve at one parameter value and report the certificate",
		Long: `Solve at one parameter value. The optimum lies between the two bounds that are
reported. After a limit or ctrl+c they are those of the best points so far.`,
		Example: `  gapscope solve linf
  gapscope solve lasso --instance diabetes --lambda 50 --json
  gapscope solve linf --solver pdhg --trace gap.csv --plot gap.svg
  gapscope solve dantzig --matrix A.npy --rhs b.npy --delta 0.1 --out x.npy
  gapscope solve l1tv --image noisy.png --lambda 0.8 --out clean.png
  gapscope solve custom --f l1:weight=0.1 --g linf-ball:radius=0.5`,
	}
	c := solveCommand{request: newRequest(cmd, anyProblem, spec.AllFlags)}
	c.out = c.addOutput("out", "write the solution; `FILE`'s extension picks the format", output.SolutionExtensions)
	c.dual = c.addOutput("out-dual", "write the dual point to `FILE`", output.DualExtensions)
	c.trace = c.addOutput("trace", "write the gap per iteration to `FILE`.csv", only(".csv"))
	c.plot = c.addPlot("the gap")
	for _, file := range []*outputFile{c.dual, c.trace, c.plot} {
		file.extensions = unlessInParts(file.extensions)
	}
	c.addJSON()
	cmd.RunE = c.run
	return cmd
}

// unlessInParts offers no format for a subject that is solved in parts, as a sound or a graph is:
// a dual point or a trace belongs to one run.
func unlessInParts(extensions func(*job.Instance) []string) func(*job.Instance) []string {
	return func(in *job.Instance) []string {
		if in.Subject.Parts().Count > 0 {
			return nil
		}
		return extensions(in)
	}
}

func (c solveCommand) run(cmd *cobra.Command, args []string) error {
	in, settings, err := c.open(args)
	if err != nil {
		return err
	}
	var samples []solvers.Sample
	progress := newProgress(cmd.ErrOrStderr())
	answer, err := in.Solve(cmd.Context(), settings, job.Watch{
		EveryIteration: c.trace.path != "",
		Sample: func(s solvers.Sample) {
			if c.trace.path != "" || c.plot.path != "" {
				samples = append(samples, s)
			}
			progress.show(func() string {
				return fmt.Sprintf("iteration %s, relative gap %s", text.Count(s.Iteration), text.Number(s.RelativeGap(), 2))
			})
		},
		Parts: progress.say,
	})
	progress.clear()
	if err != nil {
		return jobError(err)
	}
	if answer.ChoiceNote != "" {
		c.note(answer.ChoiceNote)
	}
	c.writeFiles(in, answer, samples)
	if answer.Advice != "" {
		c.note(answer.Advice)
	}
	// The summary has this warning in its text. A box that is part of the problem needs none.
	boxMatters := answer.Binding && !in.Terms.OwnBox && answer.Status != solvers.Infeasible
	if boxMatters && c.json {
		c.note(boxWarning)
	}
	listed := listingOf(in, answer)
	return c.finish(in, answer.Settings, answer.Status, report{
		json: func() *object { return listed.json(answerJSON(in, answer)) },
		text: func(s *summary) {
			s.answer(in, answer)
			listed.text(s)
			s.figures(answer.Figures)
		},
	})
}

func (c solveCommand) writeFiles(in *job.Instance, a *job.Answer, samples []solvers.Sample) {
	if out := c.wantedOutput(in, a); out != nil {
		c.out.write(func(path string) error { return output.Write(path, out) })
		if loss := output.Loss(c.out.path, out); c.out.written && loss != "" {
			c.note(loss)
		}
	}
	if len(a.Y) > 0 {
		c.dual.write(func(path string) error { return output.Dual(path, in, a.Y) })
	}
	c.trace.write(func(path string) error { return output.Trace(path, samples) })
	c.plot.write(func(path string) error { return output.PlotGap(path, in, samples, a.Settings.Tol.Value) })
}

// wantedOutput returns what --out is to hold, or nil if it is not given or there is nothing to write.
func (c solveCommand) wantedOutput(in *job.Instance, a *job.Answer) *job.Output {
	switch {
	case c.out.path == "":
		return nil
	case a.Whole != nil:
		return a.Whole.Output()
	case isFeasible(a):
		return in.Subject.Solution(a.X)
	}
	return nil
}

func isFeasible(a *job.Answer) bool { return a.Primal < math.Inf(1) }

func answerJSON(in *job.Instance, a *job.Answer) *object {
	o := newResultJSON(in, a.Status, a.Message).text("solver", a.Settings.Solver)
	if a.Settings.Param.Set {
		o.number("param", a.Settings.Param.Value)
	}
	o.count("iterations", a.Iteration).number("seconds", a.Elapsed.Seconds())
	o.number("primal", a.Primal).number("dual", a.Dual).number("gap", a.Gap()).truth("box_binding", a.Binding)
	if box := a.Settings.Box; in.Terms.OwnBox && box.Mode == spec.BoxBounds {
		o.numbers("box", []float64{box.Lower, box.Upper})
	}
	if !(a.Gap() < math.Inf(1)) {
		o.number("violation", a.Violation())
	}
	return o.figures(a.Figures)
}

// listing adds the solution itself to both forms of a report.
type listing struct {
	json func(o *object) *object
	text func(s *summary)
}

// listingOf lists a graph's edges, and of any other subject the entries of x, if those are worth it.
func listingOf(in *job.Instance, a *job.Answer) listing {
	if whole, ok := a.Whole.(*graph.Solution); ok {
		return listing{
			json: func(o *object) *object { return graphJSON(o, in, a, whole) },
			text: func(s *summary) { s.edges(in, whole.Estimate) },
		}
	}
	return listing{
		json: func(o *object) *object { return pointsJSON(o, in, a) },
		text: func(s *summary) {
			if isFeasible(a) && in.Subject.Listed() {
				s.coefficients("x", in, a.X)
			}
		},
	}
}

func pointsJSON(o *object, in *job.Instance, a *job.Answer) *object {
	if !in.Subject.Listed() {
		return o
	}
	o.names(in)
	if isFeasible(a) {
		o.numbers("x", in.Original(a.X))
	} else {
		o.null("x")
	}
	return o.numbers("y", a.Y)
}

const boxWarning = "the box may have changed the answer, so the gap certifies only the boxed problem; widen --box to check"

func (s *summary) answer(in *job.Instance, a *job.Answer) {
	s.line("%s", describeSettings(in, a.Settings, a.Chosen))
	s.outcome(a.Status, counted(a.Iteration, "iteration"), a.Elapsed, a.Message)
	if a.Finished {
		s.line("finished by a linear solve on the settled support")
	}
	if a.Status != solvers.Infeasible {
		s.bounds(a)
	}
	switch {
	case in.Terms.OwnBox && a.Settings.Box.Mode == spec.BoxBounds:
		s.paragraph("the box %s is part of the problem, and gives the lower bound", a.Settings.Box)
	case a.Binding && a.Status == solvers.Infeasible:
		s.paragraph("the box is part of this verdict; widen --box to see whether it is to blame")
	case a.Binding:
		s.paragraph("warning: %s", boxWarning)
	}
}

// bounds sets out the primal and the dual value, and the gap between them.
func (s *summary) bounds(a *job.Answer) {
	primal := "the objective of a feasible x"
	if !isFeasible(a) {
		primal = "no feasible x is known"
	}
	dual := "no x does better"
	if math.IsInf(a.Dual, -1) {
		dual = "no lower bound is known"
	}
	var gap string
	switch {
	case !math.IsInf(a.Gap(), 1):
		gap = text.Number(a.RelativeGap(), 3) + " of the primal"
	case a.Violation() > 0:
		gap = "the violation is " + text.Number(a.Violation(), 3)
	}
	s.table("lll", [][]string{
		{"primal", text.Number(a.Primal, 10), primal},
		{"dual", text.Number(a.Dual, 10), dual},
		{"gap", text.Number(a.Gap(), 3), gap},
	})
}

// describeSettings names the resolved settings that shape the answer. chosen is set if the
// parameter was left to the picture.
func describeSettings(in *job.Instance, s spec.Settings, chosen bool) string {
	var parts []string
	if in.Kind.Param != "" {
		parts = append(parts, in.Kind.Symbol+" = "+text.Number(s.Param.Value, 6))
	}
	if chosen {
		parts[0] += " (chosen from the picture)"
	}
	parts = append(parts, "solver "+s.Solver)
	if s.Tau > 0 && s.Sigma > 0 {
		parts = append(parts, "τ = "+text.Number(s.Tau, 3), "σ = "+text.Number(s.Sigma, 3))
	}
	if s.Box.Mode != spec.BoxDefault {
		parts = append(parts, "box "+s.Box.String())
	}
	return strings.Join(append(parts, "tolerance "+text.Number(s.Tol.Value, 3)), ", ")
}
