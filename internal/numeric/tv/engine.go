// Package tv runs PDHG on total-variation problems, one fused pass over the
// image per iteration.
//
// A = ∇ takes forward differences that are zero on the last row and column. x has
// the layout (Planes, Height, Width) and y has (2, Planes, Height, Width), with
// the differences down the rows first. Planes are independent.
//
// A picture seen through an operator K has an [IndirectEngine]. Its kernels call q, the dual point of
// the fit, the prices, and the term Kᵀq in the step of x the pull.
//
// Results do not depend on the number of threads. The AVX2+FMA kernels and their
// plain twins, which the build tag purego forces, agree up to rounding.
package tv

import (
	"cmp"

	"gapscope/internal/numeric/kernel"
)

//go:generate go run ./gen -out avx_amd64.s

// Problem is min Weight·Σ f(u − Data) + Lambda·TV(u) over Lower ≤ u ≤ Upper, with
// isotropic TV and f(r) = |r|, or r²/2 if Quadratic. The bounds may be infinite.
// A Weight of zero means one. With Gaps, a pixel whose Data is NaN has no f; [Engine.Terms]
// does not take such a problem.
type Problem struct {
	Planes, Height, Width        int
	Data                         []float64
	Quadratic, Gaps              bool
	Weight, Lambda, Lower, Upper float64
}

// Prox sets dst, which may be v, to the proximal point of t times the fit within the box.
func (p Problem) Prox(dst, v []float64, t float64) {
	k := coefficients{}
	k.setFit(&p, t)
	for j, d := range p.Data {
		dst[j] = clip(k.fitted(v[j], d), p.Lower, p.Upper)
	}
}

const (
	// minPixels is the least work that repays a thread.
	minPixels = 4096
	// minRows keeps the first rows of the bands, which one thread computes, a
	// small share of a step.
	minRows = 8
	// maxBlocks bounds the number of partial sums.
	maxBlocks = 64
)

// An Engine evaluates the passes for one Problem, without allocating. It serves
// one goroutine at a time.
//
// It sees the planes as one stack of rows. Steps cut the stack into a band per
// thread; sums cut it into blocks that depend on the size of the image alone.
type Engine struct {
	problem      Problem
	rows, pixels int
	team         *kernel.Team
	kernels      kernels
	zeros        []float64 // stands for the rows of y that Aᵀ ignores
	unweighted   []float64 // y/Weight, made on first use
	bands        []band
	blocks       []block

	rule rule
	// indirect is the IndirectEngine whose x and p this one steps, or nil.
	indirect *IndirectEngine

	// The pass under way. other is the anchor of a reflection, or the second point of a distance.
	coefficients coefficients
	z, other     point

	// These are bound once, so that a pass does not allocate.
	stepPart, termsPart, distancePart func(part int)
}

// point is a primal-dual pair, with the two halves of y apart.
type point struct{ x, down, across []float64 }

// New returns an Engine that runs on team, which may be nil. It keeps p.Data.
// It panics unless the sizes are positive and fit the data, λ ≥ 0 and Lower ≤ Upper.
func New(p Problem, team *kernel.Team) *Engine {
	rows := p.Planes * p.Height
	pixels := rows * p.Width
	if min(p.Planes, p.Height, p.Width) < 1 || len(p.Data) != pixels {
		panic("tv: the sizes do not fit the data")
	}
	if !(p.Lambda >= 0 && p.Lower <= p.Upper) {
		panic("tv: need Lambda ≥ 0 and Lower ≤ Upper")
	}
	p.Weight = cmp.Or(p.Weight, 1)
	pieces := max(1, min(pixels/minPixels, rows/minRows))
	e := &Engine{
		problem:      p,
		rows:         rows,
		pixels:       pixels,
		team:         team,
		kernels:      fastest(),
		zeros:        make([]float64, p.Width),
		bands:        newBands(min(pieces, team.Size()), rows, p.Width),
		blocks:       make([]block, min(pieces, maxBlocks)),
		coefficients: newCoefficients(p),
	}
	if p.Gaps {
		e.rule = fittedWithGaps
	}
	e.stepPart = e.stepBand
	e.termsPart = e.termsBlock
	e.distancePart = e.distanceBlock
	return e
}

// point checks the lengths, on which the assembly relies.
func (e *Engine) point(x, y []float64) point {
	if len(x) != e.pixels || len(y) != 2*e.pixels {
		panic("tv: x or y does not fit the image")
	}
	return point{x, y[:e.pixels], y[e.pixels:]}
}

// row returns row i of the stack v.
func (e *Engine) row(v []float64, i int) []float64 {
	return v[i*e.problem.Width:][:e.problem.Width]
}

// startsPlane reports whether row i is the first of a plane, and so row i−1 the last of one.
func (e *Engine) startsPlane(i int) bool { return i%e.problem.Height == 0 }

// rowBelow returns the row of x that row i is differenced with.
func (e *Engine) rowBelow(x []float64, i int) []float64 {
	if e.startsPlane(i + 1) {
		return e.row(x, i)
	}
	return e.row(x, i+1)
}

// loadPixels points r at row i of x and the data, and at what Aᵀy needs there.
func (e *Engine) loadPixels(r *pixelRow, i int) {
	r.x = e.row(e.z.x, i)
	r.data = e.row(e.problem.Data, i)
	r.across = e.row(e.z.across, i)
	r.above, r.down = e.zeros, e.zeros
	if !e.startsPlane(i) {
		r.above = e.row(e.z.down, i-1)
	}
	if !e.startsPlane(i + 1) {
		r.down = e.row(e.z.down, i)
	}
}
