package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"gapscope/internal/files/formats"
	"gapscope/internal/files/modelfile"
	"gapscope/internal/files/output"
	"gapscope/internal/predict"
	"gapscope/solvers"
)

func newPredictCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "predict MODEL TABLE",
		Short: "Apply a saved model to new rows",
		Long: `Apply a model that fit saved to every row of a table, and print the predictions as
CSV. Columns are matched by name, in any order. Only those that the model uses must
be there. A gap counts as the column's mean, and a new level as none of the known ones.`,
		Example: `  gapscope predict houses.json new.csv
  gapscope predict houses.json new.csv --out prices.csv`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 {
				return errors.New("predict takes a model and a table, as in `gapscope predict houses.json new.csv`")
			}
			return nil
		},
	}
	r := &request{cmd: cmd}
	cmd.Flags().SortFlags = false
	out := cmd.Flags().String("out", "", "write the predictions to `FILE`.csv")
	r.addJSON()
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if r.given("out") {
			if err := formats.CheckOutput(*out, args, ".csv"); err != nil {
				return fmt.Errorf("--out %w", err)
			}
		}
		m, err := whileRunning(cmd.Context(), func() (*predict.Model, error) { return modelfile.Load(args[0]) })
		if err != nil {
			return r.reportUnread(err)
		}
		p, err := whileRunning(cmd.Context(), func() (*predict.Predictions, error) {
			return m.Apply(&formats.Files{Stdin: cmd.InOrStdin()}, args[1])
		})
		if err != nil {
			return r.reportUnread(err)
		}
		for _, note := range p.Notes {
			r.note(note)
		}
		return asFailure(r.reportPredictions(m, p, *out))
	}
	return cmd
}

func (r *request) reportPredictions(m *predict.Model, p *predict.Predictions, out string) error {
	if out != "" {
		if err := output.Predictions(out, m, p); err != nil {
			return err
		}
	}
	stdout := r.cmd.OutOrStdout()
	switch {
	case r.json:
		o := new(object).text("status", solvers.Optimal.String()).text("target", m.Target)
		if p.Labels == nil {
			return o.numbers("predictions", p.Scores).print(stdout)
		}
		return o.texts("predictions", p.Labels).numbers("scores", p.Scores).print(stdout)
	case out != "":
		s := new(summary)
		s.line("wrote %s of %s to %s", counted(len(p.Scores), "prediction"), m.Target, out)
		return s.print(stdout)
	default:
		return output.WritePredictions(stdout, m, p)
	}
}
