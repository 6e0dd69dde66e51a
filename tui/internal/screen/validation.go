package screen

import (
	"context"
	"fmt"
	"math"
	"sync/atomic"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/samples"
	"gapscope/internal/spec"
)

// FewestRows is the least that a table needs to be cross-validated.
const FewestRows = 10

// validating has the box and the progress of the cross-validation that was started last.
type validating struct {
	box      spec.Box
	progress *atomic.Pointer[samples.Progress]
}

// CanValidate reports whether the instance's parameter can be cross-validated.
func (c *Context) CanValidate() bool { return c.Subject.Fit().Rows >= FewestRows }

// ValidationIsStale reports whether the box has changed since the cross-validation began.
func (c *Context) ValidationIsStale() bool {
	return !c.Validation.Idle() && c.validating.box != c.Instance.ExactBox(c.Settings)
}

// Validate starts the cross-validation, unless it has been started in this box or does not apply.
func (c *Context) Validate() {
	if !c.CanValidate() {
		return
	}
	if started := !c.Validation.Idle(); started && !c.ValidationIsStale() {
		return
	}
	fit, budget := c.Subject.Fit(), c.Budget
	own := validating{c.Instance.ExactBox(c.Settings), new(atomic.Pointer[samples.Progress])}
	c.validating = own
	progress := func(p samples.Progress) { own.progress.Store(&p) }
	c.Validation.Start(c.Tasks, func(ctx context.Context, publish func(*job.Validation)) error {
		result, err := fit.CrossValidate(ctx, own.box, progress, budget)
		publish(result)
		return err
	})
}

// ValidationProgress says how far the cross-validation has come, also as a share of its paths.
func (c *Context) ValidationProgress() (words string, share float64) {
	if latest := c.validating.progress; latest != nil && latest.Load() != nil {
		p := latest.Load()
		words = fmt.Sprintf("Cross-validating: %d of %d paths done, %s breakpoints", p.Done, p.Paths, text.Count(p.Breakpoints))
		return words, float64(p.Done) / float64(p.Paths)
	}
	return "Cross-validating…", 0
}

// Adoptable returns the parameter that a cross-validation chose. If that is 0 and the solvers
// need more, it is a power of ten far below all positive breakpoints.
func (c *Context) Adoptable(v *job.Validation) float64 {
	if v.Param > 0 || !c.Instance.Kind.Positive {
		return v.Param
	}
	const decadesBelow = 3
	least := 1.0
	for _, at := range v.Params {
		if at > 0 {
			least = at
		}
	}
	return math.Pow10(int(math.Floor(math.Log10(least))) - decadesBelow)
}

// Adopted returns the cross-validation of a prepared table if the shared parameter is its choice, or nil.
func (c *Context) Adopted() *job.Validation {
	v, _ := c.Validation.Latest()
	if v != nil && c.Subject.Fit().Prepared && c.Settings.Param == spec.Of(c.Adoptable(v)) {
		return v
	}
	return nil
}

// Scores sets the model at a parameter beside the best constant. There are none until the
// cross-validation has ended, or beyond the end of its curve.
func (c *Context) Scores(param float64) []samples.Score {
	v, _ := c.Validation.Latest()
	if v == nil || param < v.Params[len(v.Params)-1] {
		return nil
	}
	return v.Scores(param)
}
