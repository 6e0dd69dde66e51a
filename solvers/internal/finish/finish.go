// Package finish jumps from an iterate to the exact solution. Where F and G are piecewise quadratic
// and the iterate has found the piece of every term, the conditions of optimality are linear.
package finish

import (
	"context"
	"math"
	"slices"

	"gapscope/model"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/linalg"
)

const (
	// rounds bounds how often the pieces are corrected from a solution that has left them.
	rounds = 8
	// Before a run has ended, finishing may take this share of the multiplications that its
	// iterations took, and at its end as many again. freeWork is allowed in any case.
	workShare = 0.5
	freeWork  = 2e7
	// trust is how much more a dual iterate says about a row's piece than Ax does.
	trust = 1e3
)

// Finisher watches a run's iterates.
type Finisher struct {
	ctx  context.Context
	a    model.Operator
	f, g form.Terms
	// entries is the work of one product, and spent that of all attempts so far.
	entries, spent float64
	columnScale    []float64
	// seen are the pieces at the last check, and tried those of the last attempt, at triedAt iterations.
	seen, tried pieces
	triedAt     int
}

// pieces has one for each entry of x and each row.
type pieces struct{ f, g []form.Piece }

func (p pieces) equal(q pieces) bool { return slices.Equal(p.f, q.f) && slices.Equal(p.g, q.g) }

// New returns nil unless A is a matrix, and F and G are separable functions of package model.
func New(ctx context.Context, p model.Problem) *Finisher {
	m, n := p.A.Dims()
	entries := linalg.Entries(p.A)
	if entries == 0 {
		return nil
	}
	f := &Finisher{ctx: ctx, a: p.A, f: form.Separate(p.F, n), g: form.Separate(p.G, m), entries: float64(entries)}
	if f.f == nil || f.g == nil {
		return nil
	}
	f.columnScale = linalg.ColumnScales(p.A)
	return f
}

// Try offers candidates to accept until it takes one, and reports whether it has. Unless the run
// has ended, it waits until the pieces have settled.
func (f *Finisher) Try(x, y []float64, iteration int, ended bool, accept func(x, y []float64) bool) bool {
	s := f.newSystem(x, y)
	if !(s.step > 0 && s.step < math.Inf(1)) {
		return false
	}
	s.locate(0, trust*s.step)
	settled := s.equal(f.seen) && (!s.equal(f.tried) || iteration >= 2*f.triedAt)
	f.seen = s.pieces
	if !settled && !ended {
		return false
	}
	work := 2 * f.entries * float64(iteration)
	allowed := freeWork + workShare*work - f.spent
	if ended {
		allowed = freeWork + work
	} else if allowed < s.cost() {
		return false
	}
	f.tried, f.triedAt = s.pieces, iteration
	for range rounds {
		cost, before := s.cost(), s.pieces
		allowed -= cost
		if allowed < 0 || f.ctx.Err() != nil {
			break
		}
		f.spent += cost
		if !s.solve() {
			break
		}
		// On the pieces that it was solved for, the point is optimal. In a tie it may be so on others.
		if accept(s.x, s.y) {
			return true
		}
		s.locate(s.step, s.step)
		if s.equal(before) {
			break
		}
	}
	return false
}
