package model

import (
	"errors"
	"fmt"
	"math"
)

// ErrNotSeparable is the error for a box on a function that is not
// [Separable]: clipping would not be its proximal map.
var ErrNotSeparable = errors.New("a box needs a separable F")

// Boxed is F̃ = F + I, where I is the indicator of a box. If the box holds a
// minimiser, the solution is that of F; and where the box is bounded,
//
//	F̃*(ξ) = Σ max over v in [lᵢ, uᵢ] of ξᵢv − fᵢ(v)
//
// is finite for every ξ, even if F* is not.
type Boxed struct {
	f   Function
	box Box
	// entries are the fᵢ of f.
	entries entrywise
	// domain and conjugate are the sets on which F̃ and F̃* are finite.
	domain, conjugate Set
}

// NewBoxed restricts f to box. f is [Separable], or made of such functions by [Shifted], [Sum] and [Boxed].
func NewBoxed(f Function, box Box) (*Boxed, error) {
	if isNil(f) {
		return nil, errNoFunction
	}
	entries, ok := separate(f)
	if !ok {
		return nil, ErrNotSeparable
	}
	if err := box.check(box.width()); err != nil {
		return nil, err
	}
	b := &Boxed{f: f, entries: entries, box: box}
	domain, slopes := Domains(f)
	own, _ := domain.(Box)
	n := max(box.width(), own.width())
	if box.check(n) != nil || own.check(n) != nil {
		return nil, fmt.Errorf("the box has %d bounds and F has %d", box.width(), own.width())
	}
	both := tabulate(n, func(i int) (float64, float64) {
		lower, upper := box.At(i)
		ownLower, ownUpper := own.At(i)
		return max(lower, ownLower), min(upper, ownUpper)
	})
	if err := both.check(n); err != nil {
		return nil, fmt.Errorf("the box misses the domain of F: %w", err)
	}
	b.domain = both.asSet()
	if s, ok := slopes.(Box); ok {
		b.conjugate = box.widen(s).asSet()
	}
	return b, nil
}

// Parts returns the function and the box that b was made from.
func (b *Boxed) Parts() (Function, Box) { return b.f, b.box }

// Value is F(x) inside the box and +Inf outside.
func (b *Boxed) Value(x []float64) float64 { return b.f.Value(x) + b.box.Value(x) }

// Prox clips the proximal point of F.
func (b *Boxed) Prox(dst, v []float64, t float64) {
	b.f.Prox(dst, v, t)
	b.box.Project(dst, dst)
}

// Conjugate returns F̃*(ξ). A concave function of one variable peaks, on an
// interval, at its clipped maximiser.
func (b *Boxed) Conjugate(xi []float64) float64 {
	var total float64
	for i, slope := range xi {
		lower, upper := b.box.At(i)
		v := clip(b.entries.Maximiser(i, slope), lower, upper)
		if math.IsInf(v, 0) {
			return infinity
		}
		total += slope*v - b.entries.ValueAt(i, v)
	}
	return total
}

// Summands returns those of F, or nil if it has none. The box is part of the domain.
func (b *Boxed) Summands() []Summand { return Summands(b.f) }

// Domains implements [Restricted].
func (b *Boxed) Domains() (primal, conjugate Set) { return b.domain, b.conjugate }

func (b *Boxed) check(n int) error {
	if err := b.box.check(n); err != nil {
		return fmt.Errorf("box: %w", err)
	}
	return check(b.f, n)
}
