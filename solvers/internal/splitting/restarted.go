package splitting

import (
	"math"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/linalg"
)

// NewRestarted starts reflected Halpern iteration on the PDHG step, with √(σ/τ) = omega.
// If that is zero, it comes from the scale of the data.
func NewRestarted(t Start, omega float64) Method {
	if picture, ok := form.Indirect(t.Problem); ok {
		return restartedIndirect(t, picture, omega)
	}
	if omega == 0 {
		omega = t.balance()
	}
	s := t.stepper()
	return newRestarted(t, s, &oneSigma{s, math.Sqrt(SafeProduct) / Norm(t.A), omega})
}

func newRestarted(t Start, s stepper, sizes stepSizes) *restarted {
	r := &restarted{stepper: s, stepSizes: sizes, fresh: true}
	r.x, r.y = t.Origin()
	r.x0, r.y0 = linalg.Clone(r.x), linalg.Clone(r.y)
	r.tx, r.ty = linalg.Clone(r.x), linalg.Clone(r.y)
	return r
}

type restarted struct {
	stepper
	x, y, x0, y0 []float64
	// tx and ty hold Tz for the caller, and are current if fresh.
	tx, ty []float64
	fresh  bool
	stepSizes
	epoch
}

// stepSizes are τ and σ, which change only at a restart.
type stepSizes interface {
	sizes() (tau, sigma float64)
	// shown are those to report.
	shown() (tau, sigma float64)
	// adapt takes the ends of an epoch.
	adapt(x0, y0, x, y []float64)
}

// oneSigma has τ = η/ω and σ = η·ω.
type oneSigma struct {
	stepper    stepper
	eta, omega float64
}

func (s *oneSigma) sizes() (tau, sigma float64) { return s.eta / s.omega, s.eta * s.omega }

func (s *oneSigma) shown() (tau, sigma float64) { return s.sizes() }

func (s *oneSigma) adapt(x0, y0, x, y []float64) {
	xx, yy, _ := s.stepper.Distance(x0, y0, x, y)
	s.omega = rebalance(s.omega, xx, yy, kernel.Dot(x, x), kernel.Dot(y, y))
}

func (r *restarted) Step() {
	tau, sigma := r.sizes()
	var w float64
	w, r.fresh = r.next()
	if !r.fresh {
		r.Reflect(r.x, r.y, r.x0, r.y0, tau, sigma, w)
		return
	}
	r.apply()
	xx, yy, cross := r.Distance(r.x, r.y, r.tx, r.ty)
	if r.over(math.Sqrt(max(0, xx/tau+yy/sigma-2*cross))) {
		r.restart()
		return
	}
	reflectStep(r.x, r.tx, r.x0, w)
	reflectStep(r.y, r.ty, r.y0, w)
}

// apply sets (tx, ty) to Tz.
func (r *restarted) apply() {
	tau, sigma := r.sizes()
	copy(r.tx, r.x)
	copy(r.ty, r.y)
	r.stepper.Step(r.tx, r.ty, tau, sigma, 1)
}

func (r *restarted) restart() {
	r.adapt(r.x0, r.y0, r.tx, r.ty)
	copy(r.x, r.tx)
	copy(r.y, r.ty)
	copy(r.x0, r.tx)
	copy(r.y0, r.ty)
}

func (r *restarted) Point() (x, y []float64) {
	if !r.fresh {
		r.apply()
		r.fresh = true
	}
	return r.tx, r.ty
}

func (r *restarted) Progress() Progress {
	tau, sigma := r.shown()
	return Progress{Tau: tau, Sigma: sigma, Restarts: r.restarts}
}
