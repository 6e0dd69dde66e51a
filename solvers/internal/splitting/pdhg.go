package splitting

import (
	"fmt"
	"math"

	"gapscope/internal/base/text"
)

const (
	// SafeProduct is the στ‖A‖² that steps left to the method have.
	SafeProduct = 0.99
	// sharpProduct is the στ‖A‖² below which PDHG always converges.
	sharpProduct = 4.0 / 3

	// Above sharpProduct, ‖z − z⁺‖ is measured every watchEvery iterations. The
	// run has diverged if that has not fallen by a hundredth in watchWindow of
	// them, unless it is down to settled times its first value.
	watchEvery  = 20
	watchWindow = 600
	settled     = 1e-9
)

// NewPDHG starts Chambolle–Pock with the given steps. A positive convexity accelerates it.
func NewPDHG(t Start, tau, sigma, convexity float64) Method {
	s := &pdhg{stepper: t.stepper(), tau: tau, sigma: sigma, convexity: convexity}
	s.x, s.y = t.Origin()
	if product := tau * t.A.Norm() * sigma * t.A.Norm(); product >= sharpProduct {
		s.watch = &watch{product: product, x: make([]float64, len(s.x)), y: make([]float64, len(s.y))}
	}
	return s
}

type pdhg struct {
	stepper
	x, y                  []float64
	tau, sigma, convexity float64
	steps                 int
	watch                 *watch
	diverged              string
}

// watch follows ‖z − z⁺‖ where the steps give no guarantee.
type watch struct {
	product      float64
	x, y         []float64
	first, least float64
	leastAt      int
}

func (s *pdhg) Step() {
	watched := s.watch != nil && s.steps%watchEvery == 0
	if watched {
		copy(s.watch.x, s.x)
		copy(s.watch.y, s.y)
	}
	theta := 1 / math.Sqrt(1+2*s.convexity*s.tau)
	s.stepper.Step(s.x, s.y, s.tau, s.sigma/theta, theta)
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
		s.diverged = fmt.Sprintf("the iterates do not settle: στ‖A‖² is %s, and convergence needs it below 4/3", text.Number(w.product, 3))
	}
}

func (s *pdhg) Point() (x, y []float64) { return s.x, s.y }

func (s *pdhg) Progress() Progress { return Progress{Tau: s.tau, Sigma: s.sigma, Diverged: s.diverged} }
