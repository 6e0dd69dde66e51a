package splitting

import (
	"math"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/linalg"
)

// NewRestarted starts reflected Halpern iteration on the PDHG step, with √(σ/τ) = omega.
// If that is zero, it comes from the scale of the data.
func NewRestarted(t Start, omega float64) Method {
	if omega == 0 {
		omega = t.balance()
	}
	r := &restarted{stepper: t.stepper(), eta: math.Sqrt(SafeProduct) / Norm(t.A), omega: omega, fresh: true}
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
	// τ = η/ω and σ = η·ω.
	eta, omega float64
	epoch
}

func (r *restarted) sizes() (tau, sigma float64) { return r.eta / r.omega, r.eta * r.omega }

func (r *restarted) Step() {
	tau, sigma := r.sizes()
	var w float64
	if w, r.fresh = r.next(); !r.fresh {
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
	xx, yy, _ := r.Distance(r.x0, r.y0, r.tx, r.ty)
	r.omega = rebalance(r.omega, xx, yy, kernel.Dot(r.tx, r.tx), kernel.Dot(r.ty, r.ty))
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
	tau, sigma := r.sizes()
	return Progress{Tau: tau, Sigma: sigma, Restarts: r.restarts}
}
