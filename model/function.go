package model

import (
	"errors"
	"fmt"
	"math"
	"reflect"

	"gapscope/internal/numeric/kernel"
)

// Function is a closed, proper, convex function f.
type Function interface {
	// Value returns f(x), which is +Inf outside the domain of f.
	Value(x []float64) float64
	// Prox sets dst to the minimiser of t·f(u) + ‖u−v‖²/2, for t > 0.
	// dst may be v.
	Prox(dst, v []float64, t float64)
	// Conjugate returns f*(y) = sup ⟨y,x⟩ − f(x), which may be +Inf.
	Conjugate(y []float64) float64
}

// Separable is a Function of the form f(x) = Σ fᵢ(xᵢ). Only such a function
// can be put in a box.
type Separable interface {
	Function
	// ValueAt returns fᵢ(v).
	ValueAt(i int, v float64) float64
	// Maximiser returns a v that maximises slope·v − fᵢ(v), or the infinity
	// towards which that expression keeps rising.
	Maximiser(i int, slope float64) float64
}

// Restricted is a Function that says where it and its conjugate are finite.
// That lets the gap report how far an infinite term is from finite, and lets
// a solver move an iterate to a point where it is finite.
type Restricted interface {
	Function
	// Domains returns the sets on which f and f* are finite; nil stands for
	// the whole space.
	Domains() (primal, conjugate Set)
}

// Domains returns the domains of f and f* if f is [Restricted], else nils.
func Domains(f Function) (primal, conjugate Set) {
	if r, ok := f.(Restricted); ok {
		return r.Domains()
	}
	return nil, nil
}

// ConjugateProx sets dst to prox_{tf*}(v), by Moreau's identity, and
// overwrites v. The two must not overlap.
func ConjugateProx(f Function, dst, v []float64, t float64) {
	if s, ok := f.(Shifted); ok {
		// Taking the shift out first keeps the zeros of the result exact.
		kernel.Axpy(v, -t, s.By)
		ConjugateProx(s.F, dst, v, t)
		return
	}
	kernel.Mix(v, 1/t, v, 0, v)
	f.Prox(dst, v, 1/t)
	kernel.Mix(dst, 1, v, -1, dst)
	kernel.Mix(dst, t, dst, 0, dst)
}

// checker is a Function whose parameters can be wrong for vectors of length n.
type checker interface {
	check(n int) error
}

// isNil reports whether part is nil, or a nil pointer.
func isNil[T any](part T) bool {
	v := reflect.ValueOf(part)
	return !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil()
}

var errNoFunction = errors.New("the function is missing")

func check(f Function, n int) error {
	if isNil(f) {
		return errNoFunction
	}
	if c, ok := f.(checker); ok {
		return c.check(n)
	}
	return nil
}

func checkWeight(name string, w float64) error {
	if !(w >= 0) || math.IsInf(w, 1) {
		return fmt.Errorf("the %s is %g; it must be finite and not negative", name, w)
	}
	return nil
}

// sum adds up a separable function.
func sum[F Separable](f F, x []float64) float64 {
	var total float64
	for i, v := range x {
		total += f.ValueAt(i, v)
	}
	return total
}

// shrink moves v towards zero by t, and stops there.
func shrink(v, t float64) float64 {
	return v - clip(v, -t, t)
}

func clip(v, lower, upper float64) float64 {
	if v < lower {
		return lower
	}
	if v > upper {
		return upper
	}
	return v
}

// kinkMaximiser maximises slope·v − w|v|.
func kinkMaximiser(slope, w float64) float64 {
	if math.Abs(slope) <= w*(1+rounding) {
		return 0
	}
	return math.Copysign(math.Inf(1), slope)
}
