package solvers

import (
	"fmt"
	"math"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/tv"
	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

// stepper is the Chambolle–Pock map T on z = (x, y), in place.
type stepper interface {
	Step(x, y []float64, tau, sigma, theta float64)
	// Reflect sets z to w·(2Tz − z) + (1−w)·z⁰.
	Reflect(x, y, x0, y0 []float64, tau, sigma, w float64)
	// Distance returns ‖Δx‖², ‖Δy‖² and ⟨AΔx, Δy⟩.
	Distance(x1, y1, x2, y2 []float64) (xx, yy, cross float64)
}

// stepper returns the fused kernel for an image problem, else the general one.
func (t *task) stepper() stepper {
	if image, ok := asImage(t.Problem); ok {
		return tv.New(image.Problem, t.team)
	}
	return newSplitting(t.Problem)
}

// origin returns a fresh starting point: the caller's, or the minimiser of F.
func (t *task) origin() (x, y []float64) {
	m, n := t.A.Dims()
	if x = clone(t.X); t.X == nil {
		x = minimiser(t.F, n)
	}
	y = kernel.NewVector(m)
	copy(y, t.Y)
	// A start from other settings may lie outside this problem's domains.
	if domain, _ := model.Domains(t.F); domain != nil && t.X != nil {
		domain.Project(x, x)
	}
	if _, domain := model.Domains(t.G); domain != nil && t.Y != nil {
		domain.Project(y, y)
	}
	return x, y
}

func clone(v []float64) []float64 {
	c := kernel.NewVector(len(v))
	copy(c, v)
	return c
}

// minimiser returns the minimiser of f that is nearest the origin; for a
// function with none, the origin's proximal point.
func minimiser(f model.Function, n int) []float64 {
	p := kernel.NewVector(n)
	if f.Prox(p, p, 1e150); kernel.MaxAbs(p) < 1e100 {
		return p
	}
	clear(p)
	f.Prox(p, p, 1)
	return p
}

// normOf is ‖A‖, except that a zero operator admits any step.
func normOf(a model.Operator) float64 {
	if norm := a.Norm(); norm != 0 {
		return norm
	}
	return 1
}

func checkSteps(a model.Operator, steps ...float64) error {
	if norm := a.Norm(); !(norm <= math.MaxFloat64) {
		return fmt.Errorf("the norm of A is %g; its entries must be finite", norm)
	}
	for _, step := range steps {
		if !(step >= 0 && step <= math.MaxFloat64) {
			return fmt.Errorf("a step size or penalty is %g; it must be positive and finite", step)
		}
	}
	return nil
}

// balance guesses ‖y*‖/‖x*‖ in a way that follows any rescaling of A, F or G:
// x from where F and G are least, and y from how steeply they rise there.
func (t *task) balance() float64 {
	if image, ok := asImage(t.Problem); ok {
		return image.balance()
	}
	m, n := t.A.Dims()
	norm := normOf(t.A)
	x, z := minimiser(t.F, n), minimiser(t.G, m)
	length := max(linalg.Norm(x), linalg.Norm(z)/norm)
	f := t.F
	if boxed, ok := f.(*model.Boxed); ok {
		f, _ = boxed.Parts()
	}
	for _, y := range []float64{slope(f, x, length) / norm, slope(t.G, z, length*norm)} {
		if ratio := y / length; ratio > 0 && ratio <= math.MaxFloat64 {
			return ratio
		}
	}
	return 1
}

// slope is f's mean rise over a move of the given length from p, which it spoils.
func slope(f model.Function, p []float64, length float64) float64 {
	before := f.Value(p)
	for i := range p {
		p[i] += length / math.Sqrt(float64(len(p)))
	}
	return (f.Value(p) - before) / length
}

// splitting is the stepper for any problem.
type splitting struct {
	model.Problem
	u, v, keptX, keptY []float64
}

func newSplitting(p model.Problem) *splitting {
	m, n := p.A.Dims()
	return &splitting{Problem: p, u: make([]float64, n), v: make([]float64, m), keptX: make([]float64, n), keptY: make([]float64, m)}
}

// Step takes one Chambolle–Pock step.
func (s *splitting) Step(x, y []float64, tau, sigma, theta float64) {
	s.stepPrimal(x, y, tau)        // x⁺ = prox_τF(x − τAᵀy)
	s.stepDual(x, y, sigma, theta) // y⁺ = prox_σG*(y + σA(x⁺ + θ(x⁺ − x)))
}

func (s *splitting) stepPrimal(x, y []float64, tau float64) {
	copy(s.keptX, x)
	s.A.Adjoint(s.u, y)
	kernel.Axpy(x, -tau, s.u)
	s.F.Prox(x, x, tau)
}

// stepDual leaves the extrapolated x in s.u.
func (s *splitting) stepDual(x, y []float64, sigma, theta float64) {
	kernel.Mix(s.u, 1+theta, x, -theta, s.keptX)
	s.A.Apply(s.v, s.u)
	kernel.Mix(s.v, sigma, s.v, 1, y)
	model.ConjugateProx(s.G, y, s.v, sigma)
}

func (s *splitting) Reflect(x, y, x0, y0 []float64, tau, sigma, w float64) {
	copy(s.keptY, y)
	s.Step(x, y, tau, sigma, 1)
	kernel.Mix(x, w, s.u, 1-w, x0)
	reflectStep(s.keptY, y, y0, w)
	copy(y, s.keptY)
}

// reflectStep sets z to w·(2·tz − z) + (1−w)·z0.
func reflectStep(z, tz, z0 []float64, w float64) {
	kernel.Mix(z, -w, z, 2*w, tz)
	kernel.Axpy(z, 1-w, z0)
}

func (s *splitting) Distance(x1, y1, x2, y2 []float64) (xx, yy, cross float64) {
	dx, dy := s.u, s.keptY
	kernel.Mix(dx, 1, x1, -1, x2)
	kernel.Mix(dy, 1, y1, -1, y2)
	s.A.Apply(s.v, dx)
	return kernel.Dot(dx, dx), kernel.Dot(dy, dy), kernel.Dot(s.v, dy)
}
