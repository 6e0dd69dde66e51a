package cli

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"gapscope/internal/base/text"
	"gapscope/internal/files/output"
	"gapscope/internal/job"
	"gapscope/internal/samples"
	"gapscope/internal/spec"
	"gapscope/internal/subject/tabular"
	"gapscope/solvers"
)

// validating is what cv and fit share.
type validating struct {
	*request
	folds     int
	out, plot *outputFile
}

// choice is a finished cross-validation, and the fit at the parameter that was chosen from it.
type choice struct {
	*job.Validation
	in      *job.Instance
	table   *tabular.Table
	elapsed time.Duration
	status  solvers.Status
	// param is the parameter, with its fit x, its error and the standard error of that.
	param, loss, spread float64
	x                   []float64
}

func newCVCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "cv PROBLEM",
		Short: "Choose δ or λ by cross-validation along the exact paths",
		Long: "Choose δ or λ for " + namesOf((*job.Kind).HasCV) + `.
Each fold's whole path is computed, so the minimum of the error is exact, not the
best of a grid. x is then refitted on all rows.`,
		Example: `  gapscope cv lasso --instance diabetes --folds 5 --seed 7 --plot cv.svg
  gapscope cv dantzig --data houses.csv --target price --standardize --out x.csv`,
	}
	flags := append([]string{"timeout"}, boundFlags...)
	c := newValidating(newRequest(cmd, (*job.Kind).HasCV, spec.Generated|spec.System, flags...))
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		in, settings, err := c.open(args)
		if err != nil {
			return err
		}
		return c.validate(in, settings, false, func(found *choice) report {
			return report{
				json: func() *object { return found.json(in.Figures(found.x)) },
				text: func(s *summary) { s.validation(found) },
			}
		})
	}
	return cmd
}

func newValidating(r *request) *validating {
	c := &validating{request: r}
	r.cmd.Flags().Func("folds", "split the rows into `N` folds (default 10)", (*spec.Count)(&c.folds).Set)
	c.out = c.addOutput("out", "write the refitted x; `FILE`'s extension picks the format", output.SolutionExtensions)
	c.plot = c.addPlot("the error curve")
	c.addJSON()
	return c
}

// validate cross-validates, writes the files and prints what describe returns. With oneSE it chooses
// the largest parameter within one standard error of the best.
func (c *validating) validate(in *job.Instance, settings spec.Settings, oneSE bool, describe func(*choice) report) error {
	table, ok := in.Subject.(*tabular.Table)
	if !ok {
		return jobError(tabular.ErrNoSamples)
	}
	ctx := c.cmd.Context()
	if settings.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, settings.Timeout)
		defer cancel()
	}
	began := time.Now()
	progress := newProgress(c.cmd.ErrOrStderr())
	showProgress := func(p samples.Progress) {
		progress.show(func() string {
			return fmt.Sprintf("%d of %d paths done, %s", p.Done, p.Paths, counted(p.Breakpoints, "breakpoint"))
		})
	}
	v, err := table.CrossValidate(ctx, settings, tabular.Folding{Folds: c.folds, Progress: showProgress}, nil)
	elapsed := time.Since(began)
	progress.clear()
	if err != nil {
		status, message := earlyEnd(err)
		if message == "" {
			return jobError(err)
		}
		return c.finish(in, settings, status, report{
			json: func() *object {
				o := newResultJSON(in, status, message).number("seconds", elapsed.Seconds())
				return o.null("param").null("error").null("param_1se").null("x")
			},
			text: func(s *summary) { s.outcome(status, "no choice", elapsed, message) },
		})
	}
	for _, warning := range v.Warnings {
		c.note(warning)
	}
	found := &choice{Validation: v, in: in, table: table, elapsed: elapsed, status: solvers.Optimal, param: v.Param}
	if oneSE {
		found.param = v.Param1SE
	}
	if v.Message != "" {
		found.status = solvers.Limit
	}
	found.loss, found.spread = v.ErrorAt(found.param)
	found.x = v.XAt(found.param)
	settings.Param = spec.Of(found.param)
	c.out.write(func(path string) error { return output.Solution(path, in, found.x) })
	c.plot.write(func(path string) error { return output.PlotValidation(path, in, v) })
	return c.finish(in, settings, found.status, describe(found))
}

// json has the cross-validated accuracy of a classifier, unless the figures have one of their own.
func (c *choice) json(figures []job.Figure) *object {
	o := newResultJSON(c.in, c.status, c.Message).number("seconds", c.elapsed.Seconds()).count("folds", c.Folds)
	o.number("param", c.param).number("error", c.loss).number("standard_error", c.spread).number("param_1se", c.Param1SE)
	o.text("loss", c.in.Kind.Loss.Words().Error).number("baseline_error", c.Baseline)
	hasAccuracy := slices.ContainsFunc(figures, func(f job.Figure) bool { return f.Key == "accuracy" })
	if c.in.Kind.Loss.Traits().ErrorRate && !hasAccuracy {
		o.number("accuracy", 1-c.loss)
	}
	return o.figures(figures).names(c.in).numbers("x", c.in.Original(c.x))
}

func (s *summary) validation(c *choice) {
	s.outcome(c.status, counted(c.Folds, "fold"), c.elapsed, c.Message)
	measure := fmt.Sprintf("%s, ± %s (standard error)", c.in.Kind.Loss.Words().Error, text.Number(c.spread, 3))
	s.table("lll", [][]string{
		{c.in.Kind.Symbol, text.Number(c.param, 6), "has the least error"},
		{"error", text.Number(c.loss, 6), measure},
		{c.in.Kind.Symbol + " (1 SE)", text.Number(c.Param1SE, 6), "the largest within one standard error of it"},
	})
	s.coefficients("refitted on all rows, x", c.in, c.x)
	s.figures(c.in.Figures(c.x))
}
