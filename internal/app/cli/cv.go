package cli

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"gapscope/internal/base/text"
	"gapscope/internal/files/output"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

type cvCommand struct {
	*request
	folds     int
	out, plot *outputFile
}

func newCVCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "cv PROBLEM",
		Short: "Choose δ or λ by cross-validation along the exact paths",
		Long: "Choose δ or λ for " + namesOf((*job.Kind).HasCV) + `. Each fold's whole path is computed, so
the minimum of the mean squared error is exact, not the best of a grid.
x is then refitted on all rows.`,
		Example: `  gapscope cv lasso --instance diabetes --folds 5 --seed 7 --plot cv.svg
  gapscope cv dantzig --data houses.csv --target price --standardize --out x.csv`,
	}
	c := &cvCommand{request: newRequest(cmd, (*job.Kind).HasCV, spec.Generated|spec.System, "timeout")}
	cmd.Flags().Func("folds", "split the rows into `N` folds (default 10)", (*spec.Count)(&c.folds).Set)
	c.out = c.addOutput("out", "write the refitted x; `FILE`'s extension picks the format", output.SolutionExtensions)
	c.plot = c.addPlot("the error curve")
	c.addJSON()
	cmd.RunE = c.run
	return cmd
}

func (c *cvCommand) run(cmd *cobra.Command, args []string) error {
	in, settings, err := c.open(args)
	if err != nil {
		return err
	}
	ctx := cmd.Context()
	if settings.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, settings.Timeout)
		defer cancel()
	}
	began := time.Now()
	v, err := in.CrossValidate(ctx, c.folds, nil)
	elapsed := time.Since(began)
	if err != nil {
		status, message := earlyEnd(err)
		if message == "" {
			return jobError(err)
		}
		return c.finish(in, settings, status,
			func() *object {
				return newReport(in, status, message).null("param").null("error").null("param_1se").null("x")
			},
			func(s *summary) { s.outcome(status, "no choice", elapsed, message) })
	}
	c.out.write(func(path string) error { return output.Solution(path, in, v.X) })
	c.plot.write(func(path string) error { return output.PlotValidation(path, in, v) })
	status := solvers.Optimal
	if settings.Param = spec.Of(v.Param); v.Message != "" {
		status = solvers.Limit
	}
	return c.finish(in, settings, status,
		func() *object {
			return newReport(in, status, v.Message).number("seconds", elapsed.Seconds()).count("folds", v.Folds).
				number("param", v.Param).number("error", v.Error).number("standard_error", v.StandardError).number("param_1se", v.Param1SE).
				figures(in.Figures(v.X)).names(in).numbers("x", in.Original(v.X))
		},
		func(s *summary) {
			s.outcome(status, counted(v.Folds, "fold"), elapsed, v.Message)
			s.validation(in, v)
		})
}

func (s *summary) validation(in *job.Instance, v *solvers.Validation) {
	s.table("lll", [][]string{
		{in.Kind.Symbol, text.Number(v.Param, 6), "has the least error"},
		{"error", text.Number(v.Error, 6), fmt.Sprintf("mean square, ± %s (standard error)", text.Number(v.StandardError, 3))},
		{in.Kind.Symbol + " (1 SE)", text.Number(v.Param1SE, 6), "the largest within one standard error of it"},
	})
	s.coefficients("refitted on all rows, x", in, v.X)
	s.figures(in.Figures(v.X))
}
