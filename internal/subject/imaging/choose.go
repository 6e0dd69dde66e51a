package imaging

import (
	"context"
	"fmt"
	"math"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/spec"
)

const (
	// The search walks in strides of this factor, at most so many, and then halves the
	// stride's logarithm so many times.
	stride      = 1.6
	mostStrides = 14
	halvings    = 2
	// worthwhile is the least fall of a verdict's risk that the search moves for.
	// It ends the walk where the result no longer depends on λ.
	worthwhile = 1e-3
)

// CanChoose implements [job.Chooser]. The picture must be the input, and not a likeness that was made from other data.
func (p *Picture) CanChoose() bool { return p.Instance.Kind.Takes("image") }

// Choose implements [job.Chooser].
func (p *Picture) Choose(
	ctx context.Context, s spec.Settings, budget *job.Budget, progress func(words string),
) (_ spec.Settings, note string, _ error) {
	s.Param = p.Instance.Defaults.Param
	var r *risk
	if err := budget.Turn(ctx, func() { r = newRisk(ctx, p) }); err != nil {
		return s, "", err
	}
	best := verdict{lambda: r.guess(), risk: math.Inf(1)}
	var tried int
	var err error
	search(func(factor float64) (improves bool) {
		if err != nil {
			return false
		}
		lambda := text.Round(best.lambda*factor, 3)
		tried++
		if progress != nil {
			progress(fmt.Sprintf("choosing λ: trial %d, at %s", tried, text.Number(lambda, 3)))
		}
		var v verdict
		v, err = r.at(ctx, s.Box, lambda, best, budget)
		if err != nil || !(v.risk < best.risk-worthwhile) {
			return false
		}
		best = v
		s.Param = spec.Of(text.Round(lambda*r.discount(), 3))
		return true
	})
	if err != nil {
		return s, "", err
	}
	return s, r.note, nil
}

// search looks for a minimum on a logarithmic scale. try judges the best point so far times
// a factor, and makes that the best if it improves on it.
func search(try func(factor float64) (improves bool)) {
	try(1)
	for _, factor := range []float64{stride, 1 / stride} {
		steps := 0
		for steps < mostStrides && try(factor) {
			steps++
		}
		if steps > 0 {
			break
		}
	}
	factor := stride
	for range halvings {
		factor = math.Sqrt(factor)
		if !try(factor) {
			try(1 / factor)
		}
	}
}
