package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
)

// Pinball is a piecewise-linear loss with a free intercept c:
//
//	f(z) = min over c of Σ max(lᵢrᵢ, uᵢrᵢ),  r = Target − z − c,
//
// where lᵢ ≤ 0 ≤ uᵢ are the finite bounds of Slopes. To weigh a row, scale both.
type Pinball struct {
	Target []float64
	Slopes Box
}

// Quantile returns the loss of quantile regression, for a level between 0 and 1.
// The level ½ gives half the absolute errors.
func Quantile(target []float64, level float64) Pinball {
	return Pinball{Target: target, Slopes: Interval(level-1, level)}
}

// Hinge returns Σ max(0, 1 − bᵢ(zᵢ + c)), the loss of the support vector machine, for
// labels bᵢ = ±1.
func Hinge(labels []float64) Pinball {
	slopes := tabulate(len(labels), func(i int) (lower, upper float64) { return min(labels[i], 0), max(labels[i], 0) })
	return Pinball{Target: labels, Slopes: slopes}
}

// Intercept returns the c that attains f(z): a weighted quantile of Target − z. Of an
// interval of them, it is the middle.
func (f Pinball) Intercept(z []float64) float64 { return bestLevel(minus(f.Target, z), f.Slopes) }

// Value returns f(z).
func (f Pinball) Value(z []float64) float64 { return balanced{f.Slopes}.Support(minus(f.Target, z)) }

// Prox is a projection, by Moreau's identity.
func (f Pinball) Prox(dst, v []float64, t float64) {
	slopes := minus(f.Target, v)
	kernel.Mix(slopes, 1/t, slopes, 0, slopes)
	balanced{f.Slopes}.Project(slopes, slopes)
	kernel.Mix(dst, 1, v, t, slopes)
}

// Conjugate is ⟨Target, y⟩ where −y lies in Slopes and sums to zero.
func (f Pinball) Conjugate(y []float64) float64 {
	var value, total, size float64
	for i, v := range y {
		lower, upper := f.Slopes.At(i)
		if !(math.Abs(v+clip(-v, lower, upper)) <= rounding*(upper-lower)) {
			return infinity
		}
		// Any constant may come off the target, and this one keeps a large offset out of the sum.
		value += (f.Target[i] - f.Target[0]) * v
		total += v
		size += math.Abs(v)
	}
	if math.Abs(total) > rounding*size {
		return infinity
	}
	return value
}

// Domains implements [Restricted].
func (f Pinball) Domains() (primal, conjugate Set) {
	return nil, balanced{tabulate(f.Slopes.width(), func(i int) (float64, float64) {
		lower, upper := f.Slopes.At(i)
		return -upper, -lower
	})}
}

func (f Pinball) check(n int) error {
	if len(f.Target) != n {
		return fmt.Errorf("the target has %d entries where %d are needed", len(f.Target), n)
	}
	if largest := kernel.MaxAbs(f.Target); !(largest < infinity) {
		return fmt.Errorf("the target holds %g", largest)
	}
	if err := f.Slopes.check(n); err != nil {
		return fmt.Errorf("slopes: %w", err)
	}
	for i := range f.Slopes.width() {
		if lower, upper := f.Slopes.At(i); lower > 0 || upper < 0 || upper-lower == infinity {
			return fmt.Errorf("the slopes %g and %g of row %d must be finite, with zero between them", lower, upper, i)
		}
	}
	return nil
}

// bestLevel minimises Σ max(lᵢ(rᵢ − c), uᵢ(rᵢ − c)). Far to the left its slope is −Σuᵢ,
// and each rᵢ that c passes adds uᵢ − lᵢ.
func bestLevel(r []float64, slopes Box) float64 {
	type kink struct{ at, rise float64 }
	kinks := make([]kink, 0, len(r))
	// falling is the negated slope just left of the next kink.
	var falling float64
	for i, v := range r {
		if lower, upper := slopes.At(i); lower < upper {
			kinks = append(kinks, kink{v, upper - lower})
			falling += upper
		}
	}
	slices.SortFunc(kinks, func(a, b kink) int { return cmp.Compare(a.at, b.at) })
	flat := rounding * falling
	for k, here := range kinks {
		falling -= here.rise
		if falling < -flat || k == len(kinks)-1 {
			return here.at
		}
		if falling <= flat {
			return here.at + (kinks[k+1].at-here.at)/2
		}
	}
	return 0
}
