package solvers

import (
	"context"
	"math"

	"gapscope/internal/numeric/kernel"
)

// Restarted is reflected Halpern iteration on the PDHG step T,
//
//	z⁺ = (k+1)/(k+2)·(2Tz − z) + z⁰/(k+2),
//
// restarted at Tz, with σ/τ adapted at each restart (Lu and Yang, "Restarted
// Halpern PDHG for linear programming", 2024, whose rates are for linear
// programs). It needs no settings.
type Restarted struct {
	// Tau and Sigma, as in [PDHG], set the starting ratio σ/τ only. If both are
	// zero, it comes from the scale of the data.
	Tau, Sigma float64
}

func (m Restarted) start(_ context.Context, t *task) (state, error) {
	if err := checkSteps(t.A, m.Tau, m.Sigma); err != nil {
		return nil, err
	}
	tau, sigma := PDHG{Tau: m.Tau, Sigma: m.Sigma}.Steps(t.A)
	omega := math.Sqrt(sigma) / math.Sqrt(tau)
	if m == (Restarted{}) {
		omega = t.balance()
	}
	x, y := t.origin()
	return newRestarted(t.stepper(), x, y, normOf(t.A), omega), nil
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

func newRestarted(s stepper, x, y []float64, norm, omega float64) *restarted {
	r := &restarted{stepper: s, x: x, y: y, eta: math.Sqrt(safeProduct) / norm, omega: omega, fresh: true}
	r.x0, r.y0 = clone(x), clone(y)
	r.tx, r.ty = clone(x), clone(y)
	return r
}

func (r *restarted) sizes() (tau, sigma float64) { return r.eta / r.omega, r.eta * r.omega }

func (r *restarted) step() {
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
	r.Step(r.tx, r.ty, tau, sigma, 1)
}

func (r *restarted) restart() {
	xx, yy, _ := r.Distance(r.x0, r.y0, r.tx, r.ty)
	r.omega = rebalance(r.omega, xx, yy, kernel.Dot(r.tx, r.tx), kernel.Dot(r.ty, r.ty))
	copy(r.x, r.tx)
	copy(r.y, r.ty)
	copy(r.x0, r.tx)
	copy(r.y0, r.ty)
}

func (r *restarted) point() (x, y []float64) {
	if !r.fresh {
		r.apply()
		r.fresh = true
	}
	return r.tx, r.ty
}

func (r *restarted) describe(s *Sample) {
	s.Tau, s.Sigma = r.sizes()
	s.Restarts = r.restarts
}

func (*restarted) ending() *ending { return nil }
