// Package dd is double-double arithmetic: a number is the unevaluated sum of two
// float64s, which gives about 32 digits at a tenth of the speed.
package dd

import "math"

// Float is Hi + Lo, where Hi is the nearest float64.
type Float struct{ Hi, Lo float64 }

// Of returns v as a Float.
func Of(v float64) Float { return Float{Hi: v} }

// twoSum returns a + b exactly. It is Knuth's error-free sum.
func twoSum(a, b float64) Float {
	s := a + b
	fromB := s - a
	return Float{s, (a - (s - fromB)) + (b - fromB)}
}

// Add returns a + b, with an error of about 2⁻¹⁰⁵·(|a| + |b|).
func (a Float) Add(b Float) Float {
	s := twoSum(a.Hi, b.Hi)
	return twoSum(s.Hi, s.Lo+a.Lo+b.Lo)
}

// Neg returns −a.
func (a Float) Neg() Float { return Float{-a.Hi, -a.Lo} }

// AddProduct returns a + b·c.
func (a Float) AddProduct(b, c Float) Float {
	// The conversion keeps the compiler from fusing this product into a later sum.
	p := float64(b.Hi * c.Hi)
	return a.Add(Float{p, math.FMA(b.Hi, c.Hi, -p) + (b.Hi*c.Lo + b.Lo*c.Hi)})
}

// Div returns a/b: the quotient in double precision, corrected by that of its remainder.
func (a Float) Div(b Float) Float {
	first := a.Hi / b.Hi
	return twoSum(first, a.AddProduct(Of(-first), b).Hi/b.Hi)
}

// Dot returns ⟨x, y⟩.
func Dot(x, y []Float) (total Float) {
	for i, v := range x {
		total = total.AddProduct(v, y[i])
	}
	return total
}

// Widen returns a·v, in double-double.
func Widen(a float64, v []float64) []Float {
	wide := make([]Float, len(v))
	for i, vi := range v {
		wide[i] = Float{}.AddProduct(Of(a), Of(vi))
	}
	return wide
}

// Round sets dst to the float64s nearest to v.
func Round(dst []float64, v []Float) {
	for i := range dst {
		dst[i] = v[i].Hi
	}
}
