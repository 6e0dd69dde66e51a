package splitting

import (
	"fmt"
	"math"

	"gapscope/internal/base/text"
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
	// watch is nil for steps that are known to converge.
	watch    *watch
	diverged string
}

// watch follows ‖z − z⁺‖ where the steps give no guarantee.
type watch struct {
	// product is στ‖A‖².
	product float64
	// (x, y) is the iterate before the step that is measured.
	x, y []float64
	// first and least are the lengths so far, and leastAt is the iteration of the least.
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
	s.tau *= theta
	s.sigma /= theta
	if watched {
		s.measure(s.watch)
	}
	s.steps++
}

func (s *pdhg) measure(w *watch) {
	xx, yy, _ := s.Distance(s.x, s.y, w.x, w.y)
	length := math.Sqrt(xx/s.tau + yy/s.sigma)
	if s.steps == 0 {
		w.first, w.least = length, length
	}
	if length < watchProgress*w.least || length <= settled*w.first {
		w.least = length
		w.leastAt = s.steps
	}
	if s.steps-w.leastAt >= watchWindow {
		product := text.Number(w.product, 3)
		s.diverged = fmt.Sprintf("the iterates do not settle: στ‖A‖² is %s, and convergence needs it below 4/3", product)
	}
}

func (s *pdhg) Point() (x, y []float64) { return s.x, s.y }

func (s *pdhg) Progress() Progress { return Progress{Tau: s.tau, Sigma: s.sigma, Diverged: s.diverged} }
