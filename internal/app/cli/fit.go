package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/files/modelfile"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/subject/tabular"
)

// effectCells is the length of the bar of the most influential column.
const effectCells = 16

// smallTable is the number of rows below which the least of many errors is clearly below their mean.
const smallTable = 100

func newFitCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "fit TABLE --target COLUMN",
		Short: "From a table as it is to a cross-validated sparse model",
		Long: `Fit a sparse linear model to a table as it is. fit encodes categories, fills gaps,
leaves out identifiers and dates, centres and scales, and chooses how sparse the
model is by exact cross-validation. It says what it did, and reports the model in
the table's own units. A LIBSVM file needs no --target.`,
		Example: `  gapscope fit houses.csv --target price --model houses.json
  gapscope fit houses.csv --target price --method quantile --level 0.9
  gapscope fit houses.csv --target price --rule 1se --plot cv.svg`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("fit takes one table, as in `gapscope fit houses.csv --target price`")
			}
			return nil
		},
	}
	r := &request{cmd: cmd, fits: (*job.Kind).HasFit}
	r.addFields(0, tabular.FitFlags())
	for name, usage := range map[string]string{
		"categories": "encode or drop columns of text (default encode)",
		"missing":    "gaps: mean, drop the rows or error (default mean)",
		"seed":       "fixes the folds (default 1)",
		"box":        "bounds on the coefficients, as 0:inf",
	} {
		cmd.Flags().Lookup(name).Usage = usage
	}
	r.completeFlags()
	var method, rule string
	methods := spec.Choice{Word: &method, Words: problemNames(r.fits)}
	rules := spec.Choice{Word: &rule, Words: []string{"min", "1se"}}
	r.addChoice("method", "`NAME` is "+namesOf(r.fits)+" (default: by the target)", methods)
	r.addChoice("rule", "`RULE` min takes the least error, 1se a sparser model (default min)", rules)
	model := r.addOutput("model", "write the model to `FILE`.json, for predict", only(".json"))
	r.addSave()
	c := newValidating(r)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if kind := kindNamed(method); kind != nil && r.given("level") && !kind.Takes("level") {
			return fmt.Errorf("--level does not apply to --method %s; leave the method out to fit a quantile", method)
		}
		in, settings, err := r.openFrom(spec.Spec{Input: spec.Input{Problem: method, Data: args[0], Prepare: true}})
		if err != nil {
			return err
		}
		return c.validate(in, settings, rule == "1se", func(found *choice) report {
			model.write(func(path string) error { return modelfile.Save(path, found.table.Model(found.x, found.param)) })
			return report{
				json: func() *object { return fitJSON(found) },
				text: func(s *summary) { s.fit(found) },
			}
		})
	}
	return cmd
}

// fitJSON gives r_squared and accuracy on the held-out rows.
func fitJSON(c *choice) *object {
	t := c.table
	figures := t.Figures(c.x)
	if k := slices.IndexFunc(figures, func(f job.Figure) bool { return f.Key == "r_squared" }); k >= 0 {
		figures[k].Key = "training_r_squared"
	}
	o := c.json(figures).text("method", c.in.Kind.Name).text("target", t.Target).count("rows", c.table.Rows())
	if t.Labels != nil {
		o.texts("classes", t.Labels)
	} else {
		o.number("r_squared", c.ExplainedAt(c.param))
	}
	ignored := slices.DeleteFunc(slices.Clone(c.in.Uses), func(u data.Use) bool { return u.Role != data.Ignored })
	return list(o, "ignored", ignored, func(u data.Use) *object {
		return new(object).text("column", u.Name).text("reason", u.Reason)
	})
}

func (s *summary) fit(c *choice) {
	t := c.table
	s.Reset() // fit has a first line of its own.
	s.line("%s from %s of %s, by %s", t.Design.Predicts(t.Target), counted(c.table.Rows(), "row"), c.in.Name, c.in.Kind.Title)
	s.outcome(c.status, counted(c.Folds, "fold"), c.elapsed, c.Message)
	s.errors(c)
	s.model(c)
	if lines := t.Preparation(); lines != nil {
		s.WriteByte('\n')
		for _, line := range lines {
			s.wrapped(line)
		}
	}
}

// errors sets the model's cross-validated error beside that of the best constant.
func (s *summary) errors(c *choice) {
	var rows [][]string
	for _, score := range c.Scores(c.param) {
		rows = append(rows, []string{score.FullLabel, score.Value, score.Note})
	}
	why := "has the least error"
	if c.param != c.Param {
		why = "the largest within one standard error of the best"
	}
	s.table("lrl", append(rows, []string{c.in.Kind.Symbol, text.Figure(c.param, 4), why}))
	if c.table.Rows() < smallTable {
		s.paragraph("The same folds chose %s, so with this few rows the held-out figures flatter.", c.in.Kind.Symbol)
	}
}

// model lists the coefficients, the most influential first.
func (s *summary) model(c *choice) {
	t := c.table
	rare := t.RareLevels()
	list, effects := t.Influential(c.x)
	rows := [][]string{{"", "coefficient", "per std. dev."}}
	for k, entry := range list[:min(len(list), shownCoefficients)] {
		bar := strings.Repeat("▇", int(math.Ceil(effectCells*math.Abs(effects[k]/effects[0]))))
		if count, is := rare[entry.Index]; is {
			bar += " rests on " + counted(count, "row")
		}
		rows = append(rows, []string{entry.Name, text.Figure(entry.Value, 4), text.Figure(effects[k], 3), bar})
	}
	if rest := len(list) - shownCoefficients; rest > 0 {
		rows = append(rows, []string{text.Count(rest) + " more (--out has all)"})
	}
	heading := fmt.Sprintf("The model uses %s of %s", text.Count(len(list)), counted(len(c.x), "feature"))
	if len(list) == 0 {
		heading = "No column helps, so the model is a constant"
	}
	if t.Labels != nil {
		heading += fmt.Sprintf("; a score above 0 is %s, else %s", t.Labels[1], t.Labels[0])
	}
	s.paragraph("%s:", heading)
	intercept := t.InterceptOf(c.x)
	s.table("lrrl", append(rows, []string{"(intercept)", text.Figure(intercept, 4)}))
}
