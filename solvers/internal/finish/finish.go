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

// Finisher watches a run's iterates.
type Finisher struct {
	ctx context.Context
	// a is a matrix, and columnScale has the lengths of its columns.
	a           model.Operator
	columnScale []float64
	f, g        form.Piecewise
	// entries is the work of one product, and spent that of all attempts so far.
	entries, spent float64
	// seen are the pieces at the last check.
	seen pieces
	// tried are those of the last attempt, which was made after triedAt iterations.
	tried   pieces
	triedAt int
}

// pieces has one for each entry of x, and one for each row.
type pieces struct{ ofF, ofG []form.Piece }

func (p pieces) equal(q pieces) bool { return slices.Equal(p.ofF, q.ofF) && slices.Equal(p.ofG, q.ofG) }

// New returns nil unless the entries of A are known, and F and G are piecewise quadratic.
func New(ctx context.Context, p form.Problem) *Finisher {
	a := p.Matrix()
	if a == nil {
		return nil
	}
	m, n := a.Dims()
	f, g := form.Separate(p.F, n), form.Separate(p.G, m)
	if f == nil || g == nil {
		return nil
	}
	return &Finisher{ctx: ctx, a: a, columnScale: linalg.ColumnScales(a), f: f, g: g, entries: float64(linalg.Entries(a))}
}

// Try offers candidates to accept until it takes one, and reports whether it has. Unless the run
// has ended, it waits until two checks in a row find the same pieces.
func (f *Finisher) Try(x, y []float64, iteration int, ended bool, accept func(x, y []float64) bool) bool {
	s := f.newSystem(x, y)
	if !(s.step > 0 && s.step < math.Inf(1)) {
		return false
	}
	s.locate(0, trust*s.step)
	haveSettled := s.equal(f.seen)
	failedLately := s.equal(f.tried) && iteration < 2*f.triedAt
	f.seen = s.pieces

	workOfIterations := 2 * f.entries * float64(iteration)
	allowed := freeWork + workOfIterations
	if !ended {
		allowed = freeWork + workShare*workOfIterations - f.spent
		if !haveSettled || failedLately || allowed < s.cost() {
			return false
		}
	}
	f.tried = s.pieces
	f.triedAt = iteration
	return f.attempt(s, allowed, accept)
}

// attempt solves on the system's pieces, and on those that each solution lies on, within the allowed work.
func (f *Finisher) attempt(s *system, allowed float64, accept func(x, y []float64) bool) bool {
	for range rounds {
		cost := s.cost()
		allowed -= cost
		if allowed < 0 || f.ctx.Err() != nil {
			return false
		}
		f.spent += cost
		if !s.solve() {
			return false
		}
		// On the pieces that it was solved for, the point is optimal. In a tie it may be so on others.
		if accept(s.x, s.y) {
			return true
		}
		before := s.pieces
		s.locate(s.step, s.step)
		if s.equal(before) {
			return false
		}
	}
	return false
}
