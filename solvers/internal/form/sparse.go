package form

import (
	"math"
	"slices"

	"gapscope/model"
)

// Sparse is Weight times one of the problems that have a path. With f(x) = Σ Penalty[j]·|xⱼ| on Box, they are
//
//	linf:     f(x) subject to |Ax − B| ≤ Param·Widths
//	lasso:    f(x) + ‖Ax − B‖²/(2·Param)
//	pinball:  Param·f(x) + Loss(Ax)
//
// Penalty and Widths are nil for ones, and Box for none.
type Sparse struct {
	B, Penalty, Widths []float64
	Box                *model.Box
	Loss               model.Pinball
	Param, Weight      float64
}

// IsPlain reports whether there are no weights, widths or bounds.
func (s Sparse) IsPlain() bool { return s.Penalty == nil && s.Widths == nil && s.Box == nil }

// penalty recognises F as Weight·f.
func (p Problem) penalty() (_ Sparse, ok bool) {
	f, box := Unboxed(p.F)
	switch f := f.(type) {
	case model.Zero:
		return Sparse{Box: box}, true
	case model.L1:
		return Sparse{Weight: f.Weight, Box: box}, true
	case model.WeightedL1:
		return Sparse{Weight: 1, Penalty: f.Weights, Box: box}, true
	}
	// The bounds may be part of the function itself, as in a sum of an ℓ1 norm and x ≥ 0.
	_, n := p.A.Dims()
	s := Sparse{Weight: 1, Box: new(model.Box)}
	for _, scalar := range Separate(p.F, n) {
		isNorm := scalar.Slope == 0 && scalar.Curvature == 0 && scalar.Centre == 0
		if !isNorm && !scalar.IsFlat() {
			return Sparse{}, false
		}
		s.Penalty = append(s.Penalty, scalar.Kink)
		s.Box.Lower = append(s.Box.Lower, scalar.Lower)
		s.Box.Upper = append(s.Box.Upper, scalar.Upper)
	}
	return s, s.Penalty != nil
}

// positivePenalty is penalty with a Weight above zero, by which y can be scaled.
func (p Problem) positivePenalty() (_ Sparse, ok bool) {
	s, ok := p.penalty()
	if _, n := p.A.Dims(); ok && s.Weight == 0 {
		s.Weight = 1
		s.Penalty = make([]float64, n)
	}
	return s, ok
}

// Linf recognises that problem of [Sparse].
func (p Problem) Linf() (_ Sparse, ok bool) {
	s, isPenalty := p.positivePenalty()
	middles, widths := p.band()
	s.B = middles
	s.Param = 1
	s.Widths = widths
	if isUniform(widths) {
		s.Param = widths[0]
		s.Widths = nil
	}
	return s, isPenalty && middles != nil
}

// Lasso recognises that problem of [Sparse].
func (p Problem) Lasso() (_ Sparse, ok bool) {
	m, _ := p.A.Dims()
	s, isPenalty := p.positivePenalty()
	base, shift := unshifted(p.G, m)
	squared, isSquared := base.(model.SquaredL2)
	if !isPenalty || !isSquared {
		return Sparse{}, false
	}
	s.B = shift()
	s.Param = s.Weight / squared.Weight
	return s, true
}

// Pinball recognises that problem of [Sparse].
func (p Problem) Pinball() (_ Sparse, ok bool) {
	loss, isPinball := p.G.(model.Pinball)
	if !isPinball {
		return Sparse{}, false
	}
	s, isPenalty := p.penalty()
	s.Loss = loss
	s.Param = s.Weight
	s.Weight = 1
	return s, isPenalty
}

// Tube recognises G as the indicator of ‖z − b‖∞ ≤ δ.
func (p Problem) Tube() (b []float64, delta float64, ok bool) {
	middles, widths := p.band()
	if !isUniform(widths) {
		return nil, 0, false
	}
	return middles, widths[0], true
}

// band recognises G as the indicator of |zᵢ − middles[i]| ≤ widths[i], or returns nils.
func (p Problem) band() (middles, widths []float64) {
	m, _ := p.A.Dims()
	base, shift := unshifted(p.G, m)
	box, isBox := boundsAlone(base)
	if !isBox || box == nil {
		return nil, nil
	}
	middles = slices.Clone(shift())
	widths = make([]float64, m)
	for i := range m {
		lower, upper := box.At(i)
		if math.IsInf(upper-lower, 1) {
			return nil, nil
		}
		middles[i] += (lower + upper) / 2
		widths[i] = (upper - lower) / 2
	}
	return middles, widths
}
