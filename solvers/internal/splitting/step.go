package splitting

import (
	"gapscope/internal/numeric/kernel"
	"gapscope/model"
)

// stepper is the Chambolle–Pock map T on z = (x, y), in place.
type stepper interface {
	Step(x, y []float64, tau, sigma, theta float64)
	// Reflect sets z to w·(2Tz − z) + (1−w)·z⁰.
	Reflect(x, y, x0, y0 []float64, tau, sigma, w float64)
	// Distance returns ‖Δx‖², ‖Δy‖² and ⟨AΔx, Δy⟩.
	Distance(x1, y1, x2, y2 []float64) (xx, yy, cross float64)
}

// general is the stepper for any problem.
type general struct {
	model.Problem
	u, v, keptX, keptY []float64
}

func newGeneral(p model.Problem) *general {
	m, n := p.A.Dims()
	return &general{Problem: p, u: make([]float64, n), v: make([]float64, m), keptX: make([]float64, n), keptY: make([]float64, m)}
}

// Step takes one Chambolle–Pock step.
func (s *general) Step(x, y []float64, tau, sigma, theta float64) {
	s.stepPrimal(x, y, tau)        // x⁺ = prox_τF(x − τAᵀy)
	s.stepDual(x, y, sigma, theta) // y⁺ = prox_σG*(y + σA(x⁺ + θ(x⁺ − x)))
}

func (s *general) stepPrimal(x, y []float64, tau float64) {
	copy(s.keptX, x)
	s.A.Adjoint(s.u, y)
	kernel.Axpy(x, -tau, s.u)
	s.F.Prox(x, x, tau)
}

// stepDual leaves the extrapolated x in s.u.
func (s *general) stepDual(x, y []float64, sigma, theta float64) {
	kernel.Mix(s.u, 1+theta, x, -theta, s.keptX)
	s.A.Apply(s.v, s.u)
	kernel.Mix(s.v, sigma, s.v, 1, y)
	model.ConjugateProx(s.G, y, s.v, sigma)
}

func (s *general) Reflect(x, y, x0, y0 []float64, tau, sigma, w float64) {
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

func (s *general) Distance(x1, y1, x2, y2 []float64) (xx, yy, cross float64) {
	dx, dy := s.u, s.keptY
	kernel.Mix(dx, 1, x1, -1, x2)
	kernel.Mix(dy, 1, y1, -1, y2)
	s.A.Apply(s.v, dx)
	return kernel.Dot(dx, dx), kernel.Dot(dy, dy), kernel.Dot(s.v, dy)
}
