package model

import "slices"

// PiecewiseQuadratic is a Function of the form f(x) = Σ fᵢ(xᵢ), where each fᵢ is a [Summand].
// If f is infinite anywhere, it is also [Restricted], and its domain is a [Box].
//
// Solvers can rescale the variables of such a function, bound the optimum where it
// is flat, solve for its exact minimiser, and recognise it as one of this package's.
type PiecewiseQuadratic interface {
	Function
	// Summands returns one for each entry of x, or a single one for all.
	// It returns nil if the function does not have this form after all.
	Summands() []Summand
}

// Summand is this function of one variable v, with d = v − Centre:
//
//	Slope·d + Kink·|d| + Curvature·d²/2.
//
// If Width is positive, the square gives way to its tangents beyond |d| = Width, as in [Huber].
// Kink, Curvature and Width are not negative.
type Summand struct {
	Centre, Slope, Kink, Curvature, Width float64
}

// Summands returns those of f if it is [PiecewiseQuadratic], else nil.
func Summands(f Function) []Summand {
	if piecewise, ok := trait[PiecewiseQuadratic](f); ok {
		return piecewise.Summands()
	}
	return nil
}

// forEachEntry returns a new list with one summand for each of n entries, or nil if the given ones do not fit n.
func forEachEntry(summands []Summand, n int) []Summand {
	switch len(summands) {
	case n:
		return slices.Clone(summands)
	case 1:
		return slices.Repeat(summands, n)
	}
	return nil
}
