package solvers

import (
	"context"
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

const (
	huntStride = 2 * restartEvery
	// huntPatience is how many iterations one margin gets before a smaller is tried.
	huntPatience = 2000
	// leastShare is the margin below which the sets are taken as they are.
	leastShare = 1e-9
	// hintReach is how far, as a multiple of the data's scale, a y must rule out
	// all points before it is worth checking as a certificate.
	hintReach = 10
)

// hunt looks for an anchor by minimising the distance of Av from a shrunken
// image. If the distance stays positive, the way from the set to Av is Farkas'
// certificate for the shrunken sets: the margin then falls, until either a point
// fits or the certificate holds for the true sets.
type hunt struct {
	ctx context.Context
	*side
	// inverse may be nil. With thin, the margin is kept from own instead.
	inverse linalg.Ridge
	thin    bool
	// size is the scale of Av, and share the current margin.
	size, share float64

	ownGoal, imageGoal model.Set
	method             *restarted
	steps              int
	// rank is made on first use.
	rank *linalg.Rank
}

func (h *hunt) goals(share float64) (own, image model.Set) {
	if h.thin {
		return inner(h.own, share, h.size/normOf(h.a)), h.image
	}
	return h.own, inner(h.image, share, h.size)
}

func (h *hunt) restart(v []float64) {
	h.ownGoal, h.imageGoal = h.goals(h.share)
	p := model.Problem{F: model.Zero{}, G: distance{h.imageGoal}, A: h.a}
	if h.ownGoal != nil {
		p.F = within{h.ownGoal}
	}
	y := make([]float64, len(h.av))
	h.method, h.steps = newRestarted(newSplitting(p), slices.Clone(v), y, normOf(h.a), normOf(h.a)), 0
}

// accept makes v, or its projection, the anchor if it keeps half the margin.
func (h *hunt) accept(v []float64) bool {
	own, image := h.goals(h.share / 2)
	v, av := h.load(v)
	if h.thin && !h.project(h.image, v, av) {
		return false
	}
	if h.thin && own != nil {
		if own.Project(h.w, v); !slices.Equal(h.w, v) {
			if v, av = h.load(v); h.share > 0 || !h.within(v, av, projectedSlack) {
				return false
			}
		}
	}
	if !h.thin && h.distance(image, av) > 0 && (h.share > 0 || !h.within(v, av, h.slack)) {
		return false
	}
	h.setAnchor(v, av)
	return true
}

func (h *hunt) advance() {
	for range huntStride {
		if h.method.step(); h.ctx.Err() != nil {
			return
		}
	}
	h.steps += huntStride
	v, _ := h.method.point()
	if h.accept(v) {
		return
	}
	_, av := h.load(v)
	h.distance(h.imageGoal, av)
	y := make([]float64, len(av))
	kernel.Axpy(y, -1, h.miss)
	stuck := h.separates(y, h.ownGoal, h.imageGoal)
	if stuck && h.separates(y, h.own, h.image) && h.proves(y) {
		h.proof = &ending{status: Infeasible, ray: y, message: "no x meets the constraints"}
		if h.own != nil {
			h.proof.message = "no x within its bounds meets the constraints"
		}
		return
	}
	if h.share > 0 && (stuck || h.steps >= huntPatience) {
		if h.share /= 4; h.share < leastShare {
			h.share = 0
		}
		h.restart(v)
	}
}

// proves turns y into Farkas' certificate, if it can. Where v is free, that means
// removing from y what lies in the range of A.
func (h *hunt) proves(y []float64) bool {
	if h.rank == nil {
		h.rank = linalg.NewRank(h.a)
	}
	for range refinements {
		// Where the certificate needs only some rows, the others are left with rounding.
		floor := drift * kernel.MaxAbs(y)
		for i, v := range y {
			if math.Abs(v) < floor {
				y[i] = 0
			}
		}
		if provesInfeasible(h.a, h.rank, h.own, h.image, y) {
			return true
		}
		if h.own != nil || h.inverse == nil {
			break
		}
		clear(h.change)
		h.inverse(h.change, y)
		h.a.Apply(h.aw, h.change)
		kernel.Axpy(y, -1, h.aw)
	}
	return false
}

// separates reports whether ⟨y, Av − z⟩ > 0 for every z in image and every v in
// own up to hintReach times the data's scale.
func (h *hunt) separates(y []float64, own, image model.Set) bool {
	xi := h.change
	linalg.NegatedAdjoint{Operator: h.a}.Apply(xi, y)
	// What points where own is unbounded is charged by the length of v.
	var free float64
	if box, ok := own.(model.Box); ok || own == nil {
		own = box
		for j, slope := range xi {
			if unbounded(box, j, slope) {
				free, xi[j] = math.Hypot(free, slope), 0
			}
		}
	}
	length := linalg.Norm(h.v) + h.size*math.Sqrt(float64(len(y)))/normOf(h.a)
	noise := projectedSlack * h.size * kernel.SumAbs(y)
	return -image.Support(y)-own.Support(xi) > noise+hintReach*length*free
}

// within is the indicator of a set.
type within struct{ model.Set }

func (w within) Value(x []float64) float64 {
	if distance(w).Value(x) > 0 {
		return math.Inf(1)
	}
	return 0
}
func (w within) Prox(dst, v []float64, _ float64) { w.Project(dst, v) }
func (w within) Conjugate(y []float64) float64    { return w.Support(y) }

// distance is half the squared distance from a set.
type distance struct{ model.Set }

func (d distance) Value(x []float64) float64 {
	p := make([]float64, len(x))
	d.Project(p, x)
	kernel.Axpy(p, -1, x)
	return kernel.Dot(p, p) / 2
}

// Prox needs dst and v apart, as [model.ConjugateProx] has them.
func (d distance) Prox(dst, v []float64, t float64) {
	d.Project(dst, v)
	kernel.Axpy(dst, -1, v)
	kernel.Mix(dst, t/(1+t), dst, 1, v)
}
func (d distance) Conjugate(y []float64) float64 { return d.Support(y) + kernel.Dot(y, y)/2 }
