package splitting

import (
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/form"
)

// stepper is the Chambolle–Pock map T on z = (x, y), in place.
type stepper interface {
	Step(x, y []float64, tau, sigma, theta float64)
	// Reflect sets z to w·(2Tz − z) + (1−w)·z⁰.
	Reflect(x, y, x0, y0 []float64, tau, sigma, w float64)
	// Distance returns ‖Δx‖², ‖Δy‖² and ⟨AΔx, Δy⟩. A block of y whose σ is a multiple counts divided by that.
	Distance(x1, y1, x2, y2 []float64) (xx, yy, cross float64)
}

// general is the [blockStepper] for any problem. Its blocks are the terms of G.
type general struct {
	form.Problem
	terms []form.Term
	// ratios has the σ of each term, as a multiple of the one that a step is given.
	ratios []float64
	// u and keptX are scratch vectors like x, and v and keptY like y.
	u, keptX, v, keptY []float64
}

func newGeneral(p form.Problem) *general {
	m, n := p.A.Dims()
	terms := p.Terms()
	return &general{
		Problem: p,
		terms:   terms,
		ratios:  slices.Repeat([]float64{1}, len(terms)),
		u:       make([]float64, n),
		keptX:   make([]float64, n),
		v:       make([]float64, m),
		keptY:   make([]float64, m),
	}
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
	for k, term := range s.terms {
		step := sigma * s.ratios[k]
		v := term.Of(s.v)
		kernel.Mix(v, step, v, 1, term.Of(y))
		model.ConjugateProx(term.G, term.Of(y), v, step)
	}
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
	xx, blocks := s.squaredMoves(x1, y1, x2, y2)
	for k, squares := range blocks {
		yy += squares / s.ratios[k]
	}
	dx, dy := s.u, s.keptY
	s.A.Apply(s.v, dx)
	return xx, yy, kernel.Dot(s.v, dy)
}

// squaredMoves leaves Δx in s.u, and Δy in s.keptY.
func (s *general) squaredMoves(x1, y1, x2, y2 []float64) (xx float64, yy []float64) {
	dx, dy := s.u, s.keptY
	kernel.Mix(dx, 1, x1, -1, x2)
	kernel.Mix(dy, 1, y1, -1, y2)
	for _, term := range s.terms {
		yy = append(yy, kernel.Dot(term.Of(dy), term.Of(dy)))
	}
	return kernel.Dot(dx, dx), yy
}

func (s *general) setRatio(k int, ratio float64) { s.ratios[k] = ratio }
