package homotopy

import (
	"errors"
	"slices"

	"gapscope/solvers/internal/linalg"
)

// A step of a homotopy reads all of A to find one column. Screening takes a stretch of steps on
// a working set instead: the active columns, and those nearest to their bounds. One pass over A
// then shows that no other column has reached a bound, and only then are the breakpoints handed out.
// If one may have, it joins the set and the stretch is taken again. A step that the working set
// cannot take, as in precise mode, is taken on all of A.

// screener is a homotopy on all of A, with what screening needs to know of it.
type screener interface {
	Path
	state() *segment
	// stepCost returns the cost of a step on all of A.
	stepCost() int
	// trialCost returns the cost of a stretch of some steps on a set.
	trialCost(set subset, steps int) int
	// fits reports whether there is memory for a set of some size.
	fits(size int) bool
	// prefersAllColumns reports whether the best working set is the complete one.
	prefersAllColumns() bool
	// needed lists the columns without which there is no next step.
	needed() []int
	// forecast returns a polytope for each kind of constraint, with clearances that tell which
	// columns will be needed next.
	forecast() []*polytope
	// newTrial returns a copy of the homotopy that is restricted to a set.
	newTrial(set subset) trial
	// prepareFullStep brings up to date what a step on all of A needs, and the trials did not.
	prepareFullStep()
	// release hands on the storage, at the end of the path.
	release()
	// dual returns y at a breakpoint that has been verified.
	dual(x []float64, c Corner) []float64
}

// trial is a stretch of a path on a working set.
type trial interface {
	Path
	// recordCorner keeps the current breakpoint for verify, and returns it with the indices of the whole problem.
	recordCorner() Corner
	// verify counts the columns outside the set that may have reached a bound, and returns the
	// polytopes with their clearances. The error is for a stretch that fails on the working set itself.
	verify(corners []Corner) (doubtful int, polytopes []*polytope, err error)
	// commit moves the whole homotopy to the end of a verified stretch, and closes the trial.
	commit()
	// close gives back the storage that the trial holds.
	close()
}

// screened is a [Path] that computes a stretch of breakpoints at a time, and hands them out one by one.
type screened struct {
	whole screener
	policy
	// length is that of the next stretch.
	length int
	// saved is the time that screening has saved so far. A loss is negative.
	saved int
	// queue has the breakpoints up to where the whole homotopy is, and proofs their bounds. The first
	// is the current one. If it is empty, the whole homotopy is at the current breakpoint.
	queue  []Corner
	proofs []*Proof
	// x is storage for Point.
	x []float64
}

func newScreened(whole screener, p policy) *screened {
	return &screened{whole: whole, policy: p, length: 1 + p.maxStretch/2}
}

// Advance implements [Path].
func (s *screened) Advance() {
	state := s.whole.state()
	state.err = state.ctx.Err()
	if state.err != nil {
		return
	}
	if len(s.queue) > 1 || len(s.queue) == 1 && s.whole.Done() {
		s.queue, s.proofs = s.queue[1:], s.proofs[1:]
		return
	}
	s.queue = nil

	stepCost := s.whole.stepCost()
	complete := s.whole.prefersAllColumns()
	pays := stepCost >= s.minStepCost || complete && completeDiscount*stepCost >= s.minStepCost
	if pays && !state.precise && s.lossIsTolerable(stepCost) {
		if s.takeStretch(stepCost, complete) {
			return
		}
		state.err = state.ctx.Err()
		if state.err != nil {
			return
		}
	}
	s.saved += stepCost / retryRatio
	s.whole.prepareFullStep()
	s.whole.Advance()
}

// takeStretch runs trials, on ever larger sets or for ever fewer steps, until one is verified. It
// reports false if none is.
func (s *screened) takeStretch(stepCost int, complete bool) bool {
	set, length := s.chooseStretch(complete)
	for attempt := 0; length > 0; attempt++ {
		cost := s.whole.trialCost(set, length)
		affordable := complete || s.affords(set, cost, length, stepCost)
		if !affordable || !s.whole.fits(len(set)) {
			s.saved -= faceCost*s.columnCount() + stepCost
			return false
		}
		s.saved -= cost

		t := s.whole.newTrial(set)
		corners, proofs := follow(t, length)
		if t.Err() != nil {
			t.close()
			if !errors.Is(t.Err(), errRestricted) {
				return false
			}
			// The step that failed has spoilt the trial, so the next one ends before it.
			length = len(corners)
			continue
		}

		doubtful, polytopes, err := t.verify(corners)
		if doubtful == 0 && err == nil {
			s.accept(t, corners, proofs)
			s.saved = min(s.saved+len(corners)*stepCost, maxCredit*stepCost)
			if attempt == 0 {
				// Stretches grow by a quarter after a success, and shrink by one after a failure.
				s.length = min(s.maxStretch, s.length+(s.length+3)/4)
			}
			return true
		}
		t.close()
		if err != nil {
			length = len(corners) / 2
			continue
		}
		if doubtful > s.spare/2 {
			length = (len(corners) + 1) / 2
		}
		s.length = max(1, min(length, s.length*3/4))
		set = enlarged(set, polytopes, 1+s.spare/4)
	}
	return false
}

// accept commits a verified trial, and queues its breakpoints.
func (s *screened) accept(t trial, corners []Corner, proofs []*Proof) {
	t.commit()
	s.queue, s.proofs = corners, proofs
	if t.Done() {
		// The whole homotopy gives the last breakpoint, at which any column may be active.
		s.queue = corners[:len(corners)-1]
		s.whole.release()
	}
}

// chooseStretch returns the set and the length of the next stretch.
func (s *screened) chooseStretch(complete bool) (set subset, length int) {
	if complete {
		return linalg.Range(s.columnCount()), completeStretch
	}
	set = s.whole.needed()
	slices.Sort(set)
	return enlarged(slices.Compact(set), s.whole.forecast(), s.spare), s.length
}

func (s *screened) columnCount() int { return len(s.whole.state().columnScale) }

// lossIsTolerable reports whether screening has lost little enough time to go on.
func (s *screened) lossIsTolerable(stepCost int) bool {
	return s.minStepCost == 0 || s.saved >= -maxLoss*stepCost
}

// affords reports whether a stretch is worth its cost, and its set in proportion to the active columns.
func (s *screened) affords(set subset, cost, steps, stepCost int) bool {
	inProportion := len(set) <= setPerActive*len(s.whole.state().columns)+setPerSpare*s.spare
	worthItsCost := s.minStepCost == 0 || cost <= (maxLoss+steps)*stepCost
	return inProportion && worthItsCost && s.lossIsTolerable(stepCost)
}

// enlarged adds to a set the nearest columns of each polytope: so many spare ones, and those that
// have reached a bound, unless they would more than double it.
func enlarged(set subset, polytopes []*polytope, spare int) subset {
	for _, p := range polytopes {
		reached := min(len(p.within(set, 0)), len(set))
		set = linalg.Union(set, p.nearest(set, spare+reached))
	}
	return set
}

// follow takes up to so many steps of a trial, and returns those that succeeded.
func follow(t trial, length int) (corners []Corner, proofs []*Proof) {
	for len(corners) < length && !t.Done() {
		t.Advance()
		if t.Err() != nil {
			break
		}
		corners = append(corners, t.recordCorner())
		proofs = append(proofs, t.Proof())
	}
	return corners, proofs
}

// Err implements [Path].
func (s *screened) Err() error { return s.whole.Err() }

// Ray implements [Path].
func (s *screened) Ray() []float64 { return s.whole.Ray() }

// Done implements [Path].
func (s *screened) Done() bool { return len(s.queue) == 0 && s.whole.Done() }

// Param implements [Path].
func (s *screened) Param() float64 {
	if len(s.queue) == 0 {
		return s.whole.Param()
	}
	return s.queue[0].Param
}

// Corner implements [Path].
func (s *screened) Corner() Corner {
	if len(s.queue) == 0 {
		return s.whole.Corner()
	}
	return s.queue[0]
}

// Point implements [Path].
func (s *screened) Point() (x, y []float64) {
	if len(s.queue) == 0 {
		return s.whole.Point()
	}
	c := s.queue[0]
	s.x = linalg.Scatter(linalg.Resize(s.x, s.columnCount()), c.X.Value, c.X.Index)
	return s.x, s.whole.dual(s.x, c)
}

// Proof implements [Path]. The bounds of a trial hold for the whole problem, once it is verified.
func (s *screened) Proof() *Proof {
	if len(s.queue) == 0 {
		return s.whole.Proof()
	}
	if s.proofs[0] == nil {
		return nil
	}
	proof := *s.proofs[0]
	proof.X, proof.Y = s.Point()
	return &proof
}
