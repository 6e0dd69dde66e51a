package certify

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/linalg"
)

// ErrInconsistent is the error for a law that does not hold.
var ErrInconsistent = errors.New("the problem's parts contradict each other")

// HasForeignFunction reports whether F or G has a part whose laws are untested.
func HasForeignFunction(p model.Problem) bool {
	m, n := p.A.Dims()
	return foreignBases(p.F, n) != nil || foreignBases(p.G, m) != nil
}

// HasForeignOperator reports whether A has such a part.
func HasForeignOperator(p model.Problem) bool { return foreignLeaves(p.A) != nil }

func foreignBases(f model.Function, n int) (foreign []model.Block) {
	for _, base := range form.Bases(f, n) {
		if form.IsForeign(base.F) {
			foreign = append(foreign, base)
		}
	}
	return foreign
}

func foreignLeaves(a model.Operator) (foreign []model.Operator) {
	for _, leaf := range form.Leaves(a) {
		if form.IsForeign(leaf) {
			foreign = append(foreign, leaf)
		}
	}
	return foreign
}

// normals returns a source of vectors with standard normal entries. Every source gives the same ones.
func normals() func(n int) []float64 {
	random := rand.New(rand.NewPCG(1, 4))
	return func(n int) []float64 {
		v := make([]float64, n)
		for i := range v {
			v[i] = random.NormFloat64()
		}
		return v
	}
}

// CheckAdjoint tests ⟨Ax,y⟩ = ⟨x,Aᵀy⟩ for each foreign part of an operator, on random vectors.
func CheckAdjoint(a model.Operator) error {
	draw := normals()
	for _, leaf := range slices.Repeat(foreignLeaves(a), 3) {
		m, n := leaf.Dims()
		x, y := draw(n), draw(m)
		ax, aty := make([]float64, m), make([]float64, n)
		leaf.Apply(ax, x)
		leaf.Adjoint(aty, y)
		// Against a standard normal vector, a product is about as large as the other factor.
		left, right := kernel.Dot(ax, y), kernel.Dot(x, aty)
		if math.Abs(left-right) > lawSlack*(linalg.Norm(ax)+linalg.Norm(aty)) {
			return fmt.Errorf("%w: Adjoint of %T is not the transpose of its Apply: ⟨Ax,y⟩ is %.6g, and ⟨x,Aᵀy⟩ is %.6g",
				ErrInconsistent, leaf, left, right)
		}
	}
	return nil
}

// CheckConjugates tests the two conjugate values in the lower bound from y, where
// they belong to foreign functions.
func CheckConjugates(p model.Problem, x, y []float64) error {
	if !HasForeignFunction(p) {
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
	if foreignBases(f, len(x)) == nil {
		return nil
	}
	claimed := f.Conjugate(y)
	unit := linalg.Norm(x) / linalg.Norm(y)
	if !(unit > 0 && unit <= math.MaxFloat64) {
		unit = 1
	}
	p := make([]float64, len(x))
	for _, t := range []float64{1e-2 * unit, unit, 1e2 * unit, 1e4 * unit} {
		kernel.Mix(p, 1, x, t, y)
		f.Prox(p, p, t)
		value := f.Value(p)
		reached := kernel.Dot(p, y) - value
		size := linalg.AbsDot(p, y) + linalg.AbsDot(x, y) + math.Abs(value)
		if reached-claimed > lawSlack*size {
			return fmt.Errorf("%w: Conjugate of %s gives %.6g, where ⟨p,y⟩ − %s(p) reaches %.6g; check it against Value",
				ErrInconsistent, name, claimed, name, reached)
		}
	}
	return nil
}
