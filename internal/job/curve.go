package job

import (
	"context"
	"math"
	"slices"

	"gapscope/solvers"
)

// spacing is the share by which each iteration of a curve exceeds the last, so
// that a few hundred points span any run.
const spacing = 1.0 / 32

// Curve is the course of a run's relative gap. It only ever grows, so a copy
// stays valid.
type Curve struct {
	Iterations, Seconds, Gaps []float64
}

// DrawnGap is a sample's relative gap for a chart. The finishing step takes it down to rounding,
// which would leave no room for the rest of the run.
func DrawnGap(s solvers.Sample, tol float64) float64 {
	if s.Finished {
		return max(s.RelativeGap(), tol/10)
	}
	return s.RelativeGap()
}

func (c *Curve) add(s solvers.Sample, tol float64) {
	at := float64(s.Iteration)
	if n := len(c.Gaps); n > 0 && s.Status == solvers.Running && at <= (1+spacing)*c.Iterations[n-1] {
		return
	}
	c.Iterations, c.Seconds, c.Gaps = append(c.Iterations, at), append(c.Seconds, s.Elapsed.Seconds()), append(c.Gaps, DrawnGap(s, tol))
}

// TimeTo returns the seconds after which the curve is first at or below a gap, or +Inf.
func (c Curve) TimeTo(gap float64) float64 {
	if k := slices.IndexFunc(c.Gaps, func(g float64) bool { return g <= gap }); k >= 0 {
		return c.Seconds[k]
	}
	return math.Inf(1)
}

// follow advances r from check to check until it ends, or until goOn, which
// sees each sample with the curve up to it, says no.
func (r *Run) follow(ctx context.Context, goOn func(solvers.Sample, Curve) bool) (c Curve) {
	for s := r.Sample(); ; s = r.Advance(ctx, math.MaxInt) {
		c.add(s, r.Settings.Tol.Value)
		if !goOn(s, c) || s.Status != solvers.Running {
			return c
		}
	}
}

// upTo runs until the first check at or after limit iterations.
func (r *Run) upTo(ctx context.Context, limit int) Curve {
	return r.follow(ctx, func(s solvers.Sample, _ Curve) bool { return s.Iteration < limit })
}
