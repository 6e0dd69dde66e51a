package form

import (
	"math"
	"slices"

	"gapscope/model"
)

// mostTerms keeps the terms of a function to 100 MB.
const mostTerms = 1 << 21

// Terms is a sum of piecewise quadratic functions of one variable each. It is every separable
// function of package model, in a form whose pieces can be told and whose variables can be rescaled.
type Terms []Term

// Term is Kink·|d| + Curvature·h(d) for d = v − Centre and Lower ≤ v ≤ Upper, where h is d²/2 up to
// |d| = Width and linear beyond.
type Term struct{ Kink, Curvature, Width, Centre, Lower, Upper float64 }

// Separate returns the terms of a canonical function of n variables, or nil if it has no such form or
// too many.
func Separate(f model.Function, n int) Terms {
	if n > mostTerms {
		return nil
	}
	inf := math.Inf(1)
	same := func(t Term) Terms {
		t.Lower, t.Upper = -inf, inf
		return slices.Repeat(Terms{t}, n)
	}
	var terms Terms
	switch f := f.(type) {
	case model.Zero:
		return same(Term{})
	case model.L1:
		return same(Term{Kink: f.Weight})
	case model.SquaredL2:
		return same(Term{Curvature: f.Weight, Width: inf})
	case model.ElasticNet:
		return same(Term{Kink: f.L1, Curvature: f.L2, Width: inf})
	case model.Huber:
		return same(Term{Curvature: f.Weight, Width: f.Width})
	case model.WeightedL1:
		terms = same(Term{})
		for j := range terms {
			terms[j].Kink = f.Weights[j]
		}
	case model.Box:
		return same(Term{}).within(f)
	case *model.Boxed:
		inner, box := f.Parts()
		return Separate(inner, n).within(box)
	case model.Shifted:
		terms = Separate(f.F, n)
		for j := range terms {
			terms[j].Centre = terms[j].Centre + f.By[j]
			terms[j].Lower = terms[j].Lower + f.By[j]
			terms[j].Upper = terms[j].Upper + f.By[j]
		}
	}
	return terms
}

func (ts Terms) within(box model.Box) Terms {
	for j := range ts {
		lower, upper := box.At(j)
		ts[j].Lower, ts[j].Upper = max(ts[j].Lower, lower), min(ts[j].Upper, upper)
	}
	return ts
}

// IsZero reports whether the function is.
func (ts Terms) IsZero() bool {
	return ts != nil && !slices.ContainsFunc(ts, func(t Term) bool { return !t.IsFree() })
}

// IsFree reports whether the term is zero everywhere.
func (t Term) IsFree() bool { return t.IsFlat() && math.IsInf(t.Lower, -1) && math.IsInf(t.Upper, 1) }

// IsFlat reports whether the term is zero within its bounds.
func (t Term) IsFlat() bool { return t.Kink == 0 && t.Curvature == 0 }

// Rescaled returns the function of u that this is of v = unit∘u.
func (ts Terms) Rescaled(unit []float64) Terms {
	scaled := make(Terms, len(ts))
	for j, t := range ts {
		d := unit[j]
		scaled[j] = Term{t.Kink * d, t.Curvature * d * d, t.Width / d, t.Centre / d, t.Lower / d, t.Upper / d}
	}
	return scaled
}

// Piece is a part of a term's subdifferential: the point At, where its slope is free, or a stretch
// on which the slope is Slope + Curvature·(v − At).
type Piece struct {
	Fixed                bool
	At, Slope, Curvature float64
}

// prox returns the term's proximal point of v, for a step that may be zero, and the piece that it is on.
func (t Term) prox(v, step float64) (float64, Piece) {
	d, p := v-t.Centre, Piece{At: t.Centre}
	p.Slope = math.Copysign(t.Kink, d)
	if t.Kink > 0 && math.Abs(d) <= step*t.Kink {
		v, p = t.Centre, Piece{Fixed: true, At: t.Centre}
	} else if !t.IsFlat() {
		d -= step * p.Slope
		if inner := d / (1 + step*t.Curvature); math.Abs(inner) <= t.Width {
			d, p.Curvature = inner, t.Curvature
		} else {
			beyond := math.Copysign(t.Curvature*t.Width, d)
			d, p.Slope = d-step*beyond, p.Slope+beyond
		}
		v = t.Centre + d
	}
	switch {
	case v <= t.Lower:
		return t.Lower, Piece{Fixed: true, At: t.Lower}
	case v >= t.Upper:
		return t.Upper, Piece{Fixed: true, At: t.Upper}
	case t.IsFlat():
		return v, Piece{}
	}
	return v, p
}

// PieceAt returns the piece that a value and a slope are nearest to, where step is the length
// that a slope of one counts for. With step zero it goes by the value alone.
func (t Term) PieceAt(v, slope, step float64) Piece {
	_, p := t.prox(v+step*slope, step)
	return p
}

// Prox implements [model.Function].
func (ts Terms) Prox(dst, v []float64, step float64) {
	for j, t := range ts {
		dst[j], _ = t.prox(v[j], step)
	}
}

func (t Term) value(v float64) float64 {
	d := math.Abs(v - t.Centre)
	inner := min(d, t.Width)
	return t.Kink*d + t.Curvature*inner*(d-inner/2)
}

// Value implements [model.Function].
func (ts Terms) Value(x []float64) (sum float64) {
	for j, t := range ts {
		if x[j] < t.Lower || x[j] > t.Upper {
			return math.Inf(1)
		}
		sum += t.value(x[j])
	}
	return sum
}

// Conjugate implements [model.Function]. Each supremum is at the clipped maximiser.
func (ts Terms) Conjugate(y []float64) (sum float64) {
	for j, t := range ts {
		v := t.Centre
		if over := math.Abs(y[j]) - t.Kink; over > t.Curvature*t.Width {
			v = math.Copysign(math.Inf(1), y[j])
		} else if over > 0 {
			v += math.Copysign(over/t.Curvature, y[j])
		}
		v = min(max(v, t.Lower), t.Upper)
		if math.IsInf(v, 0) {
			return math.Inf(1)
		}
		sum += y[j]*v - t.value(v)
	}
	return sum
}
