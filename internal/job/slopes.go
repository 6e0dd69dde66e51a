package job

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/spec"
	"gapscope/model"
)

// slopeBins is the resolution of the histogram in [Slopes].
const slopeBins = 512

// Slopes shows why F*(−Aᵀy) is finite or not. A separable F* is a sum over the entries
// of ξ = −Aᵀy, and each term f*(ξⱼ) is finite only between two walls.
type Slopes struct {
	// Low and High are the walls. Either may be infinite.
	Low, High float64
	// Inside and Outside count the entries of ξ in equal bins from −Reach to Reach.
	// Entries further out fall in the outermost bins.
	Reach           float64
	Inside, Outside [slopeBins]int
	Total           int
	// f is the term of F at one typical entry.
	f model.Function
}

// Slopes studies a dual point. It returns nil unless F is a sum of like terms.
func (in *Instance) Slopes(s spec.Settings, y []float64) *Slopes {
	a, b := in.System(s)
	// The typical entry is the one nearest the middle of the data.
	middle, typical := (floats.Min(b)+floats.Max(b))/2, 0
	for i, v := range b {
		if math.Abs(v-middle) < math.Abs(b[typical]-middle) {
			typical = i
		}
	}
	f, _ := in.Terms.Functions(b[typical:typical+1], s.Param.Value)
	if _, err := model.NewBoxed(f, model.Box{}); err != nil || (model.Problem{F: f, G: model.Zero{}, A: model.NewCosine(1)}).Check() != nil {
		return nil
	}
	_, domain := model.Domains(f)
	walls, _ := domain.(model.Box)
	xi := NegatedAdjoint(a, y)
	slopes := &Slopes{Total: len(xi), f: f}
	slopes.Low, slopes.High = walls.At(0)
	// The walls stand still on the screen, unless they give no scale.
	slopes.Reach = 2 * max(-slopes.Low, slopes.High)
	if !(slopes.Reach > 0 && slopes.Reach <= math.MaxFloat64) {
		slopes.Reach = math.Exp2(math.Ceil(math.Log2(cmp.Or(kernel.MaxAbs(xi), 1))))
	}
	if !(slopes.Reach <= math.MaxFloat64) {
		return nil
	}
	for _, v := range xi {
		if math.IsNaN(v) {
			return nil
		}
		if bin := int(min(max((v/slopes.Reach+1)*slopeBins/2, 0), slopeBins-1)); misses(v, min(max(v, slopes.Low), slopes.High)) {
			slopes.Outside[bin]++
		} else {
			slopes.Inside[bin]++
		}
	}
	return slopes
}

// Conjugate returns f* of the typical entry, with that entry held to a box. It returns
// nil if no value in the box is allowed.
func (s *Slopes) Conjugate(lower, upper float64) func(xi float64) float64 {
	boxed, err := model.NewBoxed(s.f, model.Interval(lower, upper))
	if err != nil {
		return nil
	}
	return func(xi float64) float64 { return boxed.Conjugate([]float64{xi}) }
}
