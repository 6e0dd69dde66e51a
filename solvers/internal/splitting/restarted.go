package splitting

import (
	"context"
	"math"

	"gapscope/solvers/internal/linalg"
)

// NewRestarted starts reflected Halpern iteration on the PDHG step, with √(σ/τ) = omega.
// If that is zero, it comes from the scale of the data. If G has a few terms, each gets its own σ.
func NewRestarted(ctx context.Context, t Start, omega float64) Method {
	if t.Seen != nil {
		return restartedSeen(t, omega)
	}
	if omega == 0 {
		omega = t.balance()
	}
	if t.hasFewTerms() {
		s := newGeneral(t.Problem)
		return newRestarted(t, s, newBlockSigmas(s, t.termBlocks(ctx, omega), Norm(t.A)))
	}
	s := t.stepper()
	return newRestarted(t, s, &oneSigma{stepper: s, eta: math.Sqrt(SafeProduct) / Norm(t.A), omega: omega})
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
	stepSizes
	epoch
	// (x, y) is the iterate z, and (x0, y0) the anchor z⁰.
	x, y, x0, y0 []float64
	// (tx, ty) holds Tz, which is what the caller sees. It is up to date if fresh is set.
	tx, ty []float64
	fresh  bool
}

func (r *restarted) Step() {
	tau, sigma := r.sizes()
	w, test := r.next()
	r.fresh = test
	if !test {
		r.Reflect(r.x, r.y, r.x0, r.y0, tau, sigma, w)
		return
	}
	r.apply()
	xx, yy, cross := r.Distance(r.x, r.y, r.tx, r.ty)
	// T is nonexpansive in this norm.
	residual := math.Sqrt(max(0, xx/tau+yy/sigma-2*cross))
	if r.endsAt(residual) {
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
	tau, sigma := r.reported()
	return Progress{Tau: tau, Sigma: sigma, Restarts: r.restarts}
}
