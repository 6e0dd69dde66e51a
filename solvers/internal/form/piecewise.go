package form

import (
	"math"
	"slices"

	"gapscope/model"
)

// mostScalars keeps a [Piecewise] to about 100 MB.
const mostScalars = 1 << 21

// Piecewise is a sum of piecewise quadratic functions of one variable each, in a form
// whose pieces can be told and whose variables can be rescaled. It is a [model.Function].
type Piecewise []Scalar

// Scalar is a [model.Summand] on Lower ≤ v ≤ Upper. Its Width is infinite where the summand has none.
type Scalar struct {
	model.Summand
	Lower, Upper float64
}

// Separate is [Scalars] for a caller that keeps them. It returns nil if they are too many.
func Separate(f model.Function, n int) Piecewise {
	if n > mostScalars {
		return nil
	}
	return Scalars(f, n)
}

// Scalars returns a function of n variables entry by entry, or nil if it is not piecewise quadratic.
func Scalars(f model.Function, n int) Piecewise {
	summands := model.Summands(f)
	if len(summands) != 1 && len(summands) != n {
		return nil
	}
	domain, _ := model.Domains(f)
	box, isBox := domain.(model.Box)
	if !isBox && domain != nil {
		return nil
	}
	scalars := make(Piecewise, n)
	for j := range scalars {
		s := &scalars[j]
		s.Summand = summandAt(summands, j)
		s.Lower, s.Upper = box.At(j)
		if s.Width == 0 && s.Curvature > 0 {
			s.Width = math.Inf(1)
		}
	}
	return scalars
}

// IsZero reports whether the function is zero everywhere.
func (f Piecewise) IsZero() bool {
	return f != nil && !slices.ContainsFunc(f, func(s Scalar) bool { return !s.IsFree() })
}

// IsFree reports whether the function is zero everywhere.
func (s Scalar) IsFree() bool { return s.IsFlat() && math.IsInf(s.Lower, -1) && math.IsInf(s.Upper, 1) }

// IsFlat reports whether the function is zero within its bounds.
func (s Scalar) IsFlat() bool { return s.Slope == 0 && s.Kink == 0 && s.Curvature == 0 }

// Rescaled returns u ↦ f(unit∘u), for positive units.
func (f Piecewise) Rescaled(unit []float64) Piecewise {
	scaled := slices.Clone(f)
	for j, d := range unit {
		s := &scaled[j]
		s.Slope *= d
		s.Kink *= d
		s.Curvature = s.Curvature * d * d
		s.Centre /= d
		s.Width /= d
		s.Lower /= d
		s.Upper /= d
	}
	return scaled
}

// Piece is a part of a scalar function's subdifferential. If it is Fixed, it is the point At, where the slope
// is free: a kink or a bound. Otherwise it is a stretch on which the slope is Slope + Curvature·(v − At).
type Piece struct {
	Fixed                bool
	At, Slope, Curvature float64
}

// SlopeAt returns the slope at a point of a piece that is not fixed.
func (p Piece) SlopeAt(v float64) float64 { return p.Slope + p.Curvature*(v-p.At) }

// prox returns the proximal point of v, for a step that may be zero, and the piece that it is on.
func (s Scalar) prox(v, step float64) (float64, Piece) {
	var piece Piece
	if !s.IsFlat() {
		v, piece = s.proxWithoutBounds(v, step)
	}
	switch {
	case v <= s.Lower:
		return s.Lower, Piece{Fixed: true, At: s.Lower}
	case v >= s.Upper:
		return s.Upper, Piece{Fixed: true, At: s.Upper}
	}
	return v, piece
}

func (s Scalar) proxWithoutBounds(v, step float64) (float64, Piece) {
	d := v - s.Centre - step*s.Slope
	if s.Kink > 0 && math.Abs(d) <= step*s.Kink {
		return s.Centre, Piece{Fixed: true, At: s.Centre}
	}
	kinkSlope := math.Copysign(s.Kink, d)
	d -= step * kinkSlope
	if onSquare := d / (1 + step*s.Curvature); math.Abs(onSquare) <= s.Width {
		return s.Centre + onSquare, Piece{At: s.Centre, Slope: s.Slope + kinkSlope, Curvature: s.Curvature}
	}
	tangentSlope := math.Copysign(s.Curvature*s.Width, d)
	d -= step * tangentSlope
	return s.Centre + d, Piece{At: s.Centre, Slope: s.Slope + kinkSlope + tangentSlope}
}

// PieceAt returns the piece that a value and a slope are nearest to, where step is the length
// that a slope of one counts for. With step zero it goes by the value alone.
func (s Scalar) PieceAt(v, slope, step float64) Piece {
	_, piece := s.prox(v+step*slope, step)
	return piece
}

// Prox implements [model.Function].
func (f Piecewise) Prox(dst, v []float64, step float64) {
	for j := range f {
		dst[j], _ = f[j].prox(v[j], step)
	}
}

// value leaves out the bounds.
func (s Scalar) value(v float64) float64 {
	d := v - s.Centre
	onSquare := min(math.Abs(d), s.Width)
	return s.Slope*d + s.Kink*math.Abs(d) + s.Curvature*onSquare*(math.Abs(d)-onSquare/2)
}

// Value implements [model.Function].
func (f Piecewise) Value(x []float64) (sum float64) {
	for j, s := range f {
		if x[j] < s.Lower || x[j] > s.Upper {
			return math.Inf(1)
		}
		sum += s.value(x[j])
	}
	return sum
}

// maximiser returns a v within the bounds that maximises slope·v − s(v). It may be infinite.
func (s Scalar) maximiser(slope float64) float64 {
	slope -= s.Slope
	v := s.Centre
	switch beyondKink := math.Abs(slope) - s.Kink; {
	case beyondKink > s.Curvature*s.Width:
		v = math.Copysign(math.Inf(1), slope)
	case beyondKink > 0:
		v += math.Copysign(beyondKink/s.Curvature, slope)
	}
	return min(max(v, s.Lower), s.Upper)
}

// Conjugate implements [model.Function].
func (f Piecewise) Conjugate(y []float64) (sum float64) {
	for j, s := range f {
		v := s.maximiser(y[j])
		if math.IsInf(v, 0) {
			return math.Inf(1)
		}
		sum += y[j]*v - s.value(v)
	}
	return sum
}
