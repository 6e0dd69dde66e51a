package tabular

import (
	"fmt"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/spec"
)

// leaks warns of what makes the held-out figures of a user's table better than those of new rows would be.
// x is the fit to all rows.
func (t *Table) leaks(x []float64) (warnings []string) {
	if t.Instance.Input.MainFile() == "" {
		return nil
	}
	if count := t.Samples.Duplicates(); count > 0 {
		warnings = append(warnings, fmt.Sprintf(
			"%s of %s rows are duplicates, and a held-out row is no test of a model that was fitted to its copy; "+
				"remove them, or keep copies in one fold with --groups", text.Count(count), text.Count(t.Rows())))
	}
	if serial := t.Design.SerialCorrelation(x); serial > 0 {
		warnings = append(warnings, fmt.Sprintf(
			"each row's target is much like the next (correlation %.2f), so random folds may flatter; %s", serial, t.orderAdvice()))
	}
	return warnings
}

func (t *Table) orderAdvice() string {
	if t.Instance.Input.Data == "" {
		return "if the rows are in time, give them as one table, with --data and --order"
	}
	column, uses := data.RowOrder, t.Instance.Uses
	if k := slices.IndexFunc(uses, func(u data.Use) bool { return u.Reason == data.ReasonDates }); k >= 0 {
		column = uses[k].Name
	}
	flag := spec.Shell([]string{"--order", column})
	return "if the rows are in time, " + flag + " predicts each fold from earlier rows only; if they come in batches, use --groups"
}
