// Package splitting has the iterative methods: PDHG, its restarted form, and ADMM.
// Each is a state and a step; none knows when to stop.
package splitting

import (
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/tv"
	"gapscope/model"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/linalg"
)

// Method is an iteration under way.
type Method interface {
	Step()
	// Point returns the iterate, valid until the next step.
	Point() (x, y []float64)
	Progress() Progress
}

// Progress is a method's own state. What it does not have is zero.
type Progress struct {
	Tau, Sigma, Rho float64
	Restarts        int
	// Diverged says why, if the iterates will never settle.
	Diverged string
}

// Start is what a method starts from.
type Start struct {
	form.Problem
	// X and Y may be nil.
	X, Y []float64
	Team *kernel.Team
}

// stepper returns the fused kernel for a picture, else the general one.
func (t Start) stepper() stepper {
	switch {
	case t.Denoising != nil:
		return tv.New(*t.Denoising, t.Team)
	case t.Seen != nil:
		return t.seenEngine()
	}
	return newGeneral(t.Problem)
}

// Origin returns a fresh starting point: the caller's, the input of a picture, or the minimiser of F.
func (t Start) Origin() (x, y []float64) {
	m, n := t.A.Dims()
	x = linalg.Clone(t.X)
	if t.X == nil {
		x = form.Minimiser(t.F, n)
	}
	y = kernel.NewVector(m)
	copy(y, t.Y)
	if t.Seen != nil {
		t.Seen.DropMissing(y)
		if t.X == nil {
			t.Seen.Guess(x)
		}
	}
	// A start from other settings may lie outside this problem's domains.
	if domain, _ := model.Domains(t.F); domain != nil && t.X != nil {
		domain.Project(x, x)
	}
	if _, domain := model.Domains(t.G); domain != nil && t.Y != nil {
		domain.Project(y, y)
	}
	return x, y
}

// Norm is ‖A‖, except that a zero operator admits any step.
func Norm(a model.Operator) float64 {
	if norm := a.Norm(); norm != 0 {
		return norm
	}
	return 1
}

// restated is a method that runs on another statement of the problem.
type restated struct {
	Method
	// back returns the problem's own points for those of the method.
	back func(x, y []float64) (ownX, ownY []float64)
}

func (r restated) Point() (x, y []float64) { return r.back(r.Method.Point()) }

// restatement is a problem in other variables, and the way back from them.
type restatement struct {
	Start
	back func(x, y []float64) (ownX, ownY []float64)
}

// report wraps a method that was started on the restatement.
func (r *restatement) report(method Method) Method { return restated{method, r.back} }

// derived returns the problem F(x) + G(Ax) for a method's own use. The parts are in normal form.
func derived(f, g model.Function, a model.Operator) form.Problem {
	return form.Problem{Problem: model.Problem{F: f, G: g, A: a}}
}
