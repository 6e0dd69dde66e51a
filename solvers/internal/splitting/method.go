// Package splitting has the iterative methods: PDHG, its restarted form, and ADMM.
// Each is a state and a step; none knows when to stop.
package splitting

import (
	"math"

	"gonum.org/v1/gonum/stat"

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
	model.Problem
	// X and Y may be nil.
	X, Y []float64
	Team *kernel.Team
}

// stepper returns the fused kernel for an image problem, else the general one.
func (t Start) stepper() stepper {
	if picture, ok := form.Denoising(t.Problem); ok {
		return tv.New(picture, t.Team)
	}
	if picture, ok := form.Indirect(t.Problem); ok {
		return t.indirectEngine(picture)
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
	if picture, ok := form.Indirect(t.Problem); ok {
		picture.DropMissing(y)
		if t.X == nil {
			picture.Guess(x)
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

// balance guesses ‖y*‖/‖x*‖ in a way that follows any rescaling of A, F or G:
// x from where F and G are least, and y from how steeply they rise there.
func (t Start) balance() float64 {
	if picture, ok := form.Denoising(t.Problem); ok {
		return pictureBalance(picture)
	}
	m, n := t.A.Dims()
	norm := Norm(t.A)
	x, z := form.Minimiser(t.F, n), form.Minimiser(t.G, m)
	length := max(linalg.Norm(x), linalg.Norm(z)/norm)
	f, _ := form.Unboxed(t.F)
	for _, y := range []float64{slope(f, x, length) / norm, slope(t.G, z, length*norm)} {
		if ratio := y / length; ratio > 0 && ratio <= math.MaxFloat64 {
			return ratio
		}
	}
	return 1
}

// flat is the share of its rise in another direction below which a function's rise is rounding.
const flat = 1e-9

// slope is f's mean rise over a move of the given length from p, which it spoils. The move is the same in
// every entry, unless f is flat that way, as a loss with a free intercept is. It then alternates in sign.
func slope(f model.Function, p []float64, length float64) float64 {
	before, step := f.Value(p), length/math.Sqrt(float64(len(p)))
	for i := range p {
		p[i] += step
	}
	rise := f.Value(p) - before
	for i := 1; i < len(p); i += 2 {
		p[i] -= 2 * step
	}
	if alternating := f.Value(p) - before; rise < flat*alternating && !math.IsInf(alternating, 1) {
		rise = alternating
	}
	return rise / length
}

// pictureBalance guesses ‖y*‖/‖x* − u⁰‖: a pixel's pair has length about λ, and the
// pixel moves by about λ/w under the square and by the picture's spread otherwise.
func pictureBalance(p tv.Problem) float64 {
	if ratio := p.Lambda / stat.PopStdDev(p.Data, nil); !p.Quadratic && ratio > 0 && ratio <= math.MaxFloat64 {
		return ratio
	}
	return p.Weight
}
