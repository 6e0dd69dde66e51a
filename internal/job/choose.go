package job

import (
	"context"
	"fmt"
	"math"

	"gapscope/internal/base/text"
	"gapscope/internal/spec"
)

const (
	// The search walks in strides of this factor, at most so many, and then halves the
	// stride's logarithm so many times.
	stride, mostStrides, halvings = 1.6, 14, 2
	// worthwhile is the least fall of a verdict's risk that the search moves for.
	// It ends the walk where the result no longer depends on λ.
	worthwhile = 1e-3
)

// CanChoose reports whether λ can be chosen from the data alone.
func (in *Instance) CanChoose() bool {
	_, isPicture := in.Subject.(*Picture)
	return isPicture && in.Kind.Takes("image")
}

func (in *Instance) cannotChoose() error {
	k := in.Kind
	way := "give --" + k.Param + " a number"
	if k.HasCV() {
		way += ", or let `gapscope cv " + k.Name + "` choose it"
	}
	return usage("--" + k.Param + " auto needs a picture as the input, and " + k.Name + " has none; " + way)
}

// Choose returns s with the λ of least estimated error, if s asks for that. Only the data and
// the box decide it. progress, which may be nil, is told of each λ that is tried. If ctx
// ends the search, the error is the context's, and λ is the best so far.
func (in *Instance) Choose(ctx context.Context, s spec.Settings, budget *Budget, progress func(words string)) (spec.Settings, error) {
	s, _, err := in.ChooseWithNote(ctx, s, budget, progress)
	return s, err
}

// ChooseWithNote is [Instance.Choose], and also says if the choice rests on a judgement between
// noise and texture that the user should check. The note is empty otherwise.
func (in *Instance) ChooseWithNote(
	ctx context.Context, s spec.Settings, budget *Budget, progress func(words string),
) (chosen spec.Settings, note string, err error) {
	if !s.Param.Auto {
		return s, "", nil
	}
	if !in.CanChoose() {
		return s, "", in.cannotChoose()
	}
	s.Param = in.Defaults.Param
	var r *risk
	if err := budget.Turn(ctx, func() { r = in.newRisk(ctx, in.Subject.(*Picture)) }); err != nil {
		return s, "", err
	}
	best, tried := verdict{lambda: r.guess(), risk: math.Inf(1)}, 0
	improves := func(factor float64) bool {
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
		best, s.Param = v, spec.Of(text.Round(lambda*r.discount(), 3))
		return true
	}
	improves(1)
	for _, factor := range []float64{stride, 1 / stride} {
		steps := 0
		for steps < mostStrides && improves(factor) {
			steps++
		}
		if steps > 0 {
			break
		}
	}
	factor := stride
	for range halvings {
		factor = math.Sqrt(factor)
		_ = improves(factor) || improves(1/factor)
	}
	if err != nil {
		return s, "", err
	}
	return s, r.note, nil
}

// Unchosen says that a context's error has cut [Instance.Choose] short.
func Unchosen(err error) string { return text.Interruption(err) + " while λ was being chosen" }
