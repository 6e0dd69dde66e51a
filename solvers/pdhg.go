package solvers

import (
	"context"
	"fmt"
	"math"

	"gapscope/internal/base/text"
	"gapscope/model"
)

const (
	// safeProduct is the στ‖A‖² that steps left to the method have.
	safeProduct = 0.99
	// sharpProduct is the στ‖A‖² below which PDHG always converges.
	sharpProduct = 4.0 / 3

	// Above sharpProduct, ‖z − z⁺‖ is measured every watchEvery iterations. The
	// run has diverged if that has not fallen by a hundredth in watchWindow of
	// them, unless it is down to settled times its first value.
	watchEvery  = 20
	watchWindow = 600
	settled     = 1e-9
)

// PDHG is the primal-dual hybrid gradient method of Chambolle and Pock (2011):
//
//	x⁺ = prox_τF(x − τAᵀy)
//	y⁺ = prox_σG*(y + σA(2x⁺ − x))
//
// It converges for στ‖A‖² < 4/3 (Banert, Upadhyaya and Giselsson,
// arXiv 2309.03998). Longer steps are allowed.
type PDHG struct {
	// Tau and Sigma are the step sizes; see [PDHG.Steps] for zero.
	Tau, Sigma float64
	// Convexity, if positive, is at most the modulus of strong convexity of F.
	// τ then falls and σ rises, for an O(1/k²) rate. That needs στ‖A‖² ≤ 1.
	Convexity float64
}

// Steps returns the step sizes for a. One that is zero follows from
// στ‖A‖² = 0.99; if both are, they are equal.
func (m PDHG) Steps(a model.Operator) (tau, sigma float64) {
	eta := math.Sqrt(safeProduct) / normOf(a)
	switch {
	case m.Tau > 0 && m.Sigma > 0:
		return m.Tau, m.Sigma
	case m.Tau > 0:
		return m.Tau, eta / m.Tau * eta
	case m.Sigma > 0:
		return eta / m.Sigma * eta, m.Sigma
	}
	return eta, eta
}

func (m PDHG) start(_ context.Context, t *task) (state, error) {
	if err := checkSteps(t.A, m.Tau, m.Sigma, m.Convexity); err != nil {
		return nil, err
	}
	s := &pdhg{stepper: t.stepper(), convexity: m.Convexity}
	s.x, s.y = t.origin()
	s.tau, s.sigma = m.Steps(t.A)
	if product := s.tau * t.A.Norm() * s.sigma * t.A.Norm(); product >= sharpProduct {
		s.watch = &watch{product: product, x: make([]float64, len(s.x)), y: make([]float64, len(s.y))}
	}
	return s, nil
}

type pdhg struct {
	stepper
	x, y                  []float64
	tau, sigma, convexity float64
	steps                 int
	watch                 *watch
	end                   *ending
}

// watch follows ‖z − z⁺‖ where the steps give no guarantee.
type watch struct {
	product      float64
	x, y         []float64
	first, least float64
	leastAt      int
}

func (s *pdhg) step() {
	watched := s.watch != nil && s.steps%watchEvery == 0
	if watched {
		copy(s.watch.x, s.x)
		copy(s.watch.y, s.y)
	}
	theta := 1 / math.Sqrt(1+2*s.convexity*s.tau)
	s.Step(s.x, s.y, s.tau, s.sigma/theta, theta)
	s.tau, s.sigma = s.tau*theta, s.sigma/theta
	if watched {
		s.measure(s.watch)
	}
	s.steps++
}

func (s *pdhg) measure(w *watch) {
	xx, yy, _ := s.Distance(s.x, s.y, w.x, w.y)
	move := math.Sqrt(xx/s.tau + yy/s.sigma)
	if s.steps == 0 {
		w.first, w.least = move, move
	}
	if move < 0.99*w.least || move <= settled*w.first {
		w.least, w.leastAt = move, s.steps
	}
	if s.steps-w.leastAt >= watchWindow {
		s.end = &ending{status: Diverged, message: fmt.Sprintf(
			"the iterates do not settle: στ‖A‖² is %s, and convergence needs it below 4/3", text.Number(w.product, 3))}
	}
}

func (s *pdhg) point() (x, y []float64) { return s.x, s.y }
func (s *pdhg) describe(out *Sample)    { out.Tau, out.Sigma = s.tau, s.sigma }
func (s *pdhg) ending() *ending         { return s.end }
