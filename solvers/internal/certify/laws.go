package certify

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/samples"
	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

// ErrInconsistent is the error for a law that does not hold.
var ErrInconsistent = errors.New("the problem's parts contradict each other")

// lawSlack is the relative error allowed in a law. Single precision passes.
const lawSlack = 1e-5

// IsForeign reports whether part, or something that it wraps, is a type from
// outside package model, whose laws are therefore untested.
func IsForeign[T any](part T) bool {
	switch part := any(part).(type) {
	case model.Shifted:
		return IsForeign(part.F)
	case *model.Shifted:
		return IsForeign(part.F)
	case *model.Boxed:
		f, _ := part.Parts()
		return IsForeign(f)
	case *model.Gram:
		return IsForeign(part.Factor())
	case *model.Stack:
		return slices.ContainsFunc(part.Parts(), IsForeign)
	case model.Sum:
		return slices.ContainsFunc(part, func(b model.Block) bool { return IsForeign(b.F) })
	case *model.Sum:
		return IsForeign(*part)
	case *samples.Centred:
		return false
	}
	t := reflect.TypeOf(part)
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t.PkgPath() != reflect.TypeFor[model.Problem]().PkgPath()
}

// CheckAdjoint tests ⟨Ax,y⟩ = ⟨x,Aᵀy⟩ for a foreign operator, on random vectors.
func CheckAdjoint(a model.Operator) error {
	if gram, ok := a.(*model.Gram); ok {
		return CheckAdjoint(gram.Factor())
	}
	if !IsForeign(a) {
		return nil
	}
	m, n := a.Dims()
	x := make([]float64, n)
	ax := make([]float64, m)
	y := make([]float64, m)
	aty := make([]float64, n)
	random := rand.New(rand.NewPCG(1, 4))
	for range 3 {
		for _, v := range [][]float64{x, y} {
			for i := range v {
				v[i] = random.NormFloat64()
			}
		}
		a.Apply(ax, x)
		a.Adjoint(aty, y)
		// Against a standard normal vector, a product is about as large as the other factor.
		left, right := kernel.Dot(ax, y), kernel.Dot(x, aty)
		if math.Abs(left-right) > lawSlack*(linalg.Norm(ax)+linalg.Norm(aty)) {
			return fmt.Errorf("%w: Adjoint of %T is not the transpose of its Apply: ⟨Ax,y⟩ is %.6g, and ⟨x,Aᵀy⟩ is %.6g", ErrInconsistent, a, left, right)
		}
	}
	return nil
}

// CheckConjugates tests the two conjugate values in the lower bound from y, where
// they belong to foreign functions.
func CheckConjugates(p model.Problem, x, y []float64) error {
	if !IsForeign(p.F) && !IsForeign(p.G) {
		return nil
	}
	ax, xi := make([]float64, len(y)), make([]float64, len(x))
	p.A.Apply(ax, x)
	linalg.NegatedAdjoint{Operator: p.A}.Apply(xi, y)
	if err := checkConjugate("F", p.F, x, xi); err != nil {
		return err
	}
	return checkConjugate("G", p.G, ax, y)
}

// checkConjugate looks for a p with ⟨p,y⟩ − f(p) > f*(y). As t grows, prox_tf(x + t·y)
// goes from x to the p that maximises the left side.
func checkConjugate(name string, f model.Function, x, y []float64) error {
	if !IsForeign(f) {
		return nil
	}
	claimed, p := f.Conjugate(y), make([]float64, len(x))
	unit := linalg.Norm(x) / linalg.Norm(y)
	if !(unit > 0 && unit <= math.MaxFloat64) {
		unit = 1
	}
	for _, t := range []float64{1e-2 * unit, unit, 1e2 * unit, 1e4 * unit} {
		kernel.Mix(p, 1, x, t, y)
		f.Prox(p, p, t)
		value := f.Value(p)
		if reached := kernel.Dot(p, y) - value; reached-claimed > lawSlack*(linalg.AbsDot(p, y)+linalg.AbsDot(x, y)+math.Abs(value)) {
			return fmt.Errorf("%w: Conjugate of %s gives %.6g, where ⟨p,y⟩ − %[2]s(p) reaches %.6[4]g; check it against Value", ErrInconsistent, name, claimed, reached)
		}
	}
	return nil
}
