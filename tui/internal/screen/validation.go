package screen

import (
	"context"

	"gapscope/internal/job"
)

// fewestRows is the least that a regression needs to be cross-validated.
const fewestRows = 10

// CanValidate reports whether the instance's parameter can be cross-validated.
func (c *Context) CanValidate() bool { return c.Instance.Samples() >= fewestRows }

// Validate starts the cross-validation, unless it has been started or does not apply.
func (c *Context) Validate() {
	if in, settings, budget := c.Instance, c.Settings, c.Budget; c.Validation.Idle() && c.CanValidate() {
		c.Validation.Start(c.Tasks, func(ctx context.Context, publish func(*job.Validation)) error {
			result, err := in.CrossValidate(ctx, settings, job.Folding{}, budget)
			publish(result)
			return err
		})
	}
}
