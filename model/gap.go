package model

import (
	"errors"
	"fmt"

	"gapscope/internal/numeric/kernel"
)

// Problem is: minimise F(x) + G(Ax). Its Fenchel–Rockafellar dual is:
// maximise −F*(−Aᵀy) − G*(y).
type Problem struct {
	F, G Function
	A    Operator
}

// Check reports a missing part, a size that does not fit A, or a parameter
// outside its range.
func (p Problem) Check() error {
	if p.F == nil || p.G == nil || p.A == nil {
		return errors.New("a problem needs F, G and A")
	}
	if err := checkOperator(p.A); err != nil {
		return err
	}
	m, n := p.A.Dims()
	if err := check(p.F, n); err != nil {
		return fmt.Errorf("in F: %w", err)
	}
	if err := check(p.G, m); err != nil {
		return fmt.Errorf("in G: %w", err)
	}
	return nil
}

// Term is one term of the duality gap.
type Term struct {
	Value float64
	// When Value is +Inf and the function is [Restricted], Outside counts the
	// entries that miss its domain and Excess is the largest miss.
	Outside int
	Excess  float64
}

// Gap is the duality gap at a pair (x, y), term by term. The sum bounds
// F(x) + G(Ax) − optimum from above.
type Gap struct {
	F, G Term // F(x) and G(Ax)
	// FConjugate is F*(−Aᵀy) without the box, and BoxedConjugate is the same
	// with it. They are equal unless F is [Boxed].
	FConjugate, BoxedConjugate Term
	GConjugate                 Term // G*(y)
}

// Raw returns the gap without the box.
func (g Gap) Raw() float64 { return g.F.Value + g.G.Value + g.FConjugate.Value + g.GConjugate.Value }

// Boxed returns the gap with the box.
func (g Gap) Boxed() float64 {
	return g.F.Value + g.G.Value + g.BoxedConjugate.Value + g.GConjugate.Value
}

// Gap evaluates the duality gap at (x, y). It panics unless their lengths fit A.
func (p Problem) Gap(x, y []float64) Gap {
	mustFit(p.A, x, y)
	ax, xi := make([]float64, len(y)), make([]float64, len(x))
	p.A.Apply(ax, x)
	p.A.Adjoint(xi, y)
	kernel.Mix(xi, -1, xi, 0, xi)
	return p.GapWith(x, ax, y, xi)
}

// GapWith is [Problem.Gap] for a caller that has ax = Ax and xi = −Aᵀy.
func (p Problem) GapWith(x, ax, y, xi []float64) Gap {
	mustFit(p.A, x, ax)
	mustFit(p.A, xi, y)
	g := Gap{
		F:              valueTerm(p.F, x),
		G:              valueTerm(p.G, ax),
		BoxedConjugate: conjugateTerm(p.F, xi),
		GConjugate:     conjugateTerm(p.G, y),
	}
	g.FConjugate = g.BoxedConjugate
	if b, ok := p.F.(*Boxed); ok {
		g.FConjugate = conjugateTerm(b.f, xi)
	}
	return g
}

func valueTerm(f Function, x []float64) Term {
	t := Term{Value: f.Value(x)}
	if t.Value == infinity {
		domain, _ := Domains(f)
		t.measure(domain, x)
	}
	return t
}

func conjugateTerm(f Function, y []float64) Term {
	t := Term{Value: f.Conjugate(y)}
	if t.Value == infinity {
		_, domain := Domains(f)
		t.measure(domain, y)
	}
	return t
}

func (t *Term) measure(domain Set, x []float64) {
	if domain != nil {
		t.Outside, t.Excess = outside(domain, x)
	}
}
