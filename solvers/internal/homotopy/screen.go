package homotopy

import (
	"errors"
	"slices"

	"gapscope/solvers/internal/linalg"
)

// A step of a homotopy reads all of A to find one column. Screening takes a stretch of steps on
// a working set instead: the active columns, and those nearest to their walls. One pass over A
// then shows that no other column has reached a wall, and only then are the corners handed out.
// If one may have, it joins the set and the stretch is taken again. A step that the working set
// cannot take, as in precise mode, is taken on all of A.

// screener is what differs between the homotopies in that.
type screener interface {
	Path
	state() *segment
	// stepCost is that of a step on all of A, and cost that of a stretch of some steps on a set.
	stepCost() int
	cost(set subset, steps int) int
	// fits reports whether there is memory for a set of some size.
	fits(size int) bool
	// isComplete reports whether the best working set is that of all columns.
	isComplete() bool
	// needed lists the columns without which there is no next step.
	needed() []int
	// watches returns one for each kind of constraint, with clearances that tell which columns
	// will be needed next.
	watches() []*watch
	// try returns a restricted copy of the homotopy.
	try(set subset) trial
	// resume prepares for a step on all of A.
	resume()
	// release hands on the storage, at the end of the path.
	release()
	// dual returns y at a corner that has been verified.
	dual(x []float64, c Corner) []float64
}

// trial is a stretch of a path on a working set.
type trial interface {
	Path
	// note records the current corner, and returns it in the terms of the whole problem.
	note() Corner
	// verify counts the other columns that may have reached a wall, and leaves their clearances in
	// the watches. The error is for a stretch that fails on the working set itself.
	verify(corners []Corner) (near int, in []*watch, err error)
	// commit moves the whole homotopy to the end of a verified stretch.
	commit()
	// close gives back the lines that the trial holds.
	close()
}

// screened is a [Path] that is ahead of its corners.
type screened struct {
	whole screener
	pace
	// length is that of the next stretch.
	length int
	// saved is the time that screening has saved so far.
	saved int
	// queue has the corners up to where the whole homotopy is. The first is the current one.
	queue  []Corner
	proofs []*Proof
	x      []float64
}

func newScreened(whole screener, p pace) *screened {
	return &screened{whole: whole, pace: p, length: 1 + p.stretch/2}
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
	// All of AᵀA pays on smaller matrices than a part does, as it is never changed or verified.
	step, complete := s.whole.stepCost(), s.whole.isComplete()
	if pays := step >= s.worthwhile || complete && 8*step >= s.worthwhile; pays && !state.precise && s.allows(step) {
		if s.stretchOn(step, complete) {
			return
		} else if state.err = state.ctx.Err(); state.err != nil {
			return
		}
	}
	s.saved += step / tolerated
	s.whole.resume()
	s.whole.Advance()
}

// stretchOn takes and verifies a stretch, or reports false.
func (s *screened) stretchOn(step int, complete bool) bool {
	set, length := s.choose(complete)
	for first := true; length > 0; first = false {
		cost := s.whole.cost(set, length)
		if !complete && !s.affords(set, cost, length, step) || !s.whole.fits(len(set)) {
			s.saved -= watchCost*len(s.whole.state().columnScale) + step
			return false
		}
		s.saved -= cost
		t := s.whole.try(set)
		corners, proofs := follow(t, length)
		if t.Err() != nil {
			// The step that failed has spoilt the trial, so the next one ends before it.
			t.close()
			if !errors.Is(t.Err(), errRestricted) {
				return false
			}
			length = len(corners)
			continue
		}
		near, watches, err := t.verify(corners)
		if near == 0 && err == nil {
			t.commit()
			s.saved = min(s.saved+len(corners)*step, memory*step)
			s.queue, s.proofs = corners, proofs
			if t.Done() {
				// The whole homotopy gives the last corner, at which any column may be active.
				s.queue = corners[:len(corners)-1]
				s.whole.release()
			}
			if first {
				s.length = min(s.stretch, s.length+(s.length+3)/4)
			}
			return true
		}
		t.close()
		if err != nil {
			length = len(corners) / 2
			continue
		}
		if near > s.spare/2 {
			length = (len(corners) + 1) / 2
		}
		s.length, set = max(1, min(length, s.length*3/4)), grown(set, watches, 1+s.spare/4)
	}
	return false
}

// choose returns the set and the length of the next stretch.
func (s *screened) choose(complete bool) (set subset, length int) {
	if complete {
		return linalg.Range(len(s.whole.state().columnScale)), completeStretch
	}
	set = s.whole.needed()
	slices.Sort(set)
	return grown(slices.Compact(set), s.whole.watches(), s.spare), s.length
}

// allows reports whether screening has lost little enough time to go on.
func (s *screened) allows(step int) bool { return s.worthwhile == 0 || s.saved >= -advance*step }

// affords reports whether a stretch is worth its cost, and its set in proportion to the active columns.
func (s *screened) affords(set subset, cost, steps, step int) bool {
	inProportion := len(set) <= 8*len(s.whole.state().columns)+32*s.spare
	return inProportion && s.allows(step) && (s.worthwhile == 0 || cost <= (advance+steps)*step)
}

// grown adds to a set the nearest columns of each watch: so many spare ones, and those that have
// reached a wall, unless they would more than double it.
func grown(set subset, watches []*watch, spare int) subset {
	for _, w := range watches {
		set = linalg.Union(set, w.nearest(set, spare+min(len(w.within(set, 0)), len(set))))
	}
	return set
}

// follow takes up to some steps.
func follow(t trial, length int) (corners []Corner, proofs []*Proof) {
	for len(corners) < length && !t.Done() {
		t.Advance()
		if t.Err() != nil {
			break
		}
		corners, proofs = append(corners, t.note()), append(proofs, t.Proof())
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
	s.x = linalg.Scatter(linalg.Resize(s.x, len(s.whole.state().columnScale)), c.X.Value, c.X.Index)
	return s.x, s.whole.dual(s.x, c)
}

// Proof implements [Path]. The bounds of a trial hold for the whole problem, once it is verified.
func (s *screened) Proof() *Proof {
	if len(s.queue) == 0 {
		return s.whole.Proof()
	} else if s.proofs[0] == nil {
		return nil
	}
	proof := *s.proofs[0]
	proof.X, proof.Y = s.Point()
	return &proof
}
