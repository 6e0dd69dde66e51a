package homotopy

import (
	"math"

	"gapscope/model"
	"gapscope/solvers/internal/dd"
	"gapscope/solvers/internal/farkas"
	"gapscope/solvers/internal/linalg"
)

// confirmRay judges a direction dy that nothing blocks. Within rounding of the target, the path
// is complete. Above it, dy must pass as Farkas' certificate.
func (h *Houdini) confirmRay() {
	// margin is by how much dy shows the target to be infeasible.
	var margin, noise float64
	for q, i := range h.rows {
		margin += math.Abs(h.dy[q]) * h.width(i) * (h.param - h.target)
		noise += math.Abs(h.dy[q]) * h.dataSize(i)
	}
	ray := linalg.Scatter(make([]float64, len(h.r)), h.dy, h.rows)
	h.undoPivot()
	switch {
	case margin <= endTol*noise:
		h.recomputePrimal(h.preciseBasis(), h.rows, h.sides(), dd.Of(h.param))
		h.err = h.ctx.Err()
		h.param = h.target
		h.stop = constraint{}
	case h.provesInfeasible(ray, h.target):
		h.ray = ray
	default:
		h.err = ErrPrecision
	}
}

// undoPivot makes M square again after a pivot that could not be completed: the entering row goes,
// or the leaving column stays.
func (h *Houdini) undoPivot() {
	if k := len(h.columns); len(h.rows) > k {
		h.removeRow(k)
	}
	for p, j := range h.columns {
		h.active[j] = true
		h.setActiveSlope(p)
	}
}

// endIfLeastFeasible turns a failed step into the end of the path, if the δ that it started from is the
// smallest feasible one to within certifyTol. Just above that δ, the segments can be too steep to
// follow. y has by then run far along Farkas' certificate, so its largest entries are tried as one.
func (h *Houdini) endIfLeastFeasible(start float64) {
	below := start * (1 - certifyTol)
	if h.rank == nil || below < h.target {
		return
	}
	ySize := h.sizeOnRows(h.y)
	ray := make([]float64, len(h.r))
	for q, i := range h.rows {
		if math.Abs(h.y[q])*h.rowScale[i] >= rayShare*ySize {
			ray[i] = h.y[q]
		}
	}
	if h.provesInfeasible(ray, below) {
		h.err = ErrInfeasible
		h.param = start
		h.ray = ray
	}
}

// provesInfeasible reports whether a ray is Farkas' certificate at a δ, and so at every smaller one.
func (h *Houdini) provesInfeasible(ray []float64, delta float64) bool {
	var domain model.Set
	if !h.isPlain() {
		domain = h.objective.Box
	}
	return farkas.Proves(h.a, h.rank, domain, h.tubeAt(delta), ray)
}

// tubeAt returns the set in which Ax must lie at a δ.
func (h *Houdini) tubeAt(delta float64) model.Box {
	set := model.Box{Lower: make([]float64, len(h.b)), Upper: make([]float64, len(h.b))}
	for i, b := range h.b {
		radius := h.tube.slack(i, 0, delta)
		set.Lower[i], set.Upper[i] = b-radius, b+radius
	}
	return set
}
