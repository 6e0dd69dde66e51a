package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"gapscope/internal/base/text"
	"gapscope/internal/files/output"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

func newExportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export PROBLEM --out FILE.mps",
		Short: "Write the linear program for any LP solver",
		Long:  "Write " + namesOf((*job.Kind).HasProgram) + " at one δ as a linear program in the MPS format.",
		Example: `  gapscope export linf --instance tiny --delta 0.5 --out tiny.mps
  gapscope export dantzig --matrix A.npy --rhs b.npy --delta 0.1 --out lp.mps`,
	}
	r := newRequest(cmd, (*job.Kind).HasProgram, spec.Generated|spec.System, "lower", "upper", "delta", "box")
	out := r.addOutput("out", "write the program to `FILE`.mps", only(".mps"))
	r.addColumn()
	r.addJSON()
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if !r.given("out") {
			return errors.New("export needs --out FILE.mps")
		}
		in, settings, err := r.open(args)
		if err != nil {
			return err
		}
		settings, err = in.ResolveProblem(cmd.Context(), settings)
		if err != nil {
			return jobError(err)
		}
		out.write(func(path string) error { return output.MPS(cmd.Context(), path, in, settings) })
		if out.err != nil && cmd.Context().Err() != nil {
			return exitError{exitLimit, errors.New("interrupted; nothing was written")}
		}
		if out.err != nil {
			return asFailure(out.err)
		}
		return r.finish(in, settings, solvers.Optimal, report{
			json: func() *object {
				o := new(object).text("problem", in.Kind.Name).text("instance", in.Name)
				return o.number("param", settings.Param.Value).text("out", out.path)
			},
			text: func(s *summary) { s.line("%s = %s", in.Kind.Symbol, text.Number(settings.Param.Value, 6)) },
		})
	}
	return cmd
}
