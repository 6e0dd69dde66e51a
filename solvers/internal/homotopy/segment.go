package homotopy

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/scaling"
	"gapscope/solvers/internal/linalg"
)

// The homotopies' tolerances, each relative to the size of the sum that it
// judges, so that none depends on the scale of a row or a column.
const (
	// tie is the slack below which a constraint counts as tight.
	tie = 1e-12
	// negligible is the size below which a rate or a pivot is rounding.
	negligible = 1e-11
	// drift is the residual above which a direction is refined.
	drift = 1e-13
	// certified is the error above which a breakpoint is not handed out.
	certified = 4e-9
	// endSlack is how near the target, as a share of the data's size, the end of a
	// path counts as reaching it.
	endSlack = 1e-10
	// termShare is the share of its terms below which an objective counts as zero. Only free
	// columns or linear costs let it get there.
	termShare = 1e-4
	// stallFactor·(m+n) pivots without a move mean that rounding has beaten the
	// rule against cycling.
	stallFactor = 50
)

// segment is what both homotopies share: a point x whose residual r stays in
// a tube that narrows with param, a direction, and the test of how far it can be followed.
type segment struct {
	ctx                context.Context
	top, param, target float64
	// err ends the path.
	err error
	precision
	entries
	// widths, which is nil if all are 1, gives the size of each row's sides of the tube.
	tube   band
	widths []float64

	// As the parameter falls by one, r moves by dr. The rows marked held are on a
	// wall by construction.
	r, dr []float64
	held  []bool
	// moved is scratch, of the length of r.
	moved []float64

	// |aᵢⱼ| is about rowScale[i]·columnScale[j] at most, and offset is |b|.
	rowScale, columnScale, offset []float64
	// largestRow is the greatest rowScale, for a width of 1.
	largestRow float64
	// reach is the largest columnScale·|x| so far, and speed the same for dx.
	reach, speed float64
	// leastReach is the reach at x = 0, and dataReach that of an x as large as b
	// calls for when nothing cancels.
	leastReach, dataReach float64

	// stop ended the last move, after pivots changes of basis.
	stop   wall
	pivots int
	tight  []tightWall
	margin map[wall]float64
	random *rand.Rand
}

// wall is one constraint on the move: the tube's bound on sign·rᵢ for a row, or for a
// column the lower (sign 1) or upper end of its piece. The zero value is none.
type wall struct {
	column      bool
	index, sign int
}

// newSegment has r = −b, and x at the minimum of the objective. The caller adds the image
// of that x to r, and calls begin.
func newSegment(ctx context.Context, b []float64, o *Objective, rowScale, columnScale []float64) segment {
	m := len(b)
	s := segment{
		ctx: ctx,
		r:   make([]float64, m), dr: make([]float64, m), held: make([]bool, m), offset: make([]float64, m), moved: make([]float64, m),
		rowScale: rowScale, columnScale: columnScale,
		margin: map[wall]float64{}, random: rand.New(rand.NewPCG(1, 2)),
	}
	if o != nil {
		s.rest, s.slopes = make([]float64, len(columnScale)), newBand(len(columnScale))
		for j := range s.rest {
			s.rest[j] = o.minimiser(j)
			// A free column counts however short it is, and this one's length is not known.
			if o.Left[j] == 0 && o.Right[j] == 0 && columnScale[j] == scaling.LeastLength {
				s.err = ErrPrecision
			}
		}
		s.allowFor(linalg.Largest(s.rest, columnScale))
		s.setObjective(o)
	}
	for i, v := range b {
		s.r[i], s.offset[i] = -v, math.Abs(v)
		if rowScale[i] > 0 {
			s.dataReach = max(s.dataReach, s.offset[i]/rowScale[i])
		}
	}
	if !linalg.Finite(b) || !linalg.Finite(rowScale) || !linalg.Finite(columnScale) {
		s.err = errors.New("the data are not finite, or so large that their products overflow")
	}
	return s
}

// largest returns the greatest |v[k]|·scale[index[k]].
func largest(v, scale []float64, index []int) float64 {
	var most float64
	for k, i := range index {
		if size := math.Abs(v[k]) * scale[i]; size > most {
			most = size
		}
	}
	return most
}

// worse returns the greater of worst and |v|/size, where 0/0 is zero, and mostly without dividing.
func worse(worst, v, size float64) float64 {
	v = math.Abs(v)
	if v <= worst*size || v == 0 {
		return worst
	}
	return max(worst, v/size)
}

// pivoter is what differs between the homotopies in a step.
type pivoter interface {
	// aim sets dx and dr for the current basis.
	aim()
	// pivot changes the basis at a wall, and returns the wall that it frees.
	pivot(wall) wall
	// bePrecise switches to precise mode.
	bePrecise()
}

// run pivots until the parameter falls.
func (s *segment) run(p pivoter) {
	start, blocked := s.param, s.stop
	s.pivots = 0
	for s.param == start {
		s.err = s.ctx.Err()
		if s.err != nil {
			return
		}
		if blocked != (wall{}) {
			s.pivots++
			if s.pivots > stallFactor*(len(s.r)+len(s.columnScale)) {
				s.err = ErrPrecision
				return
			}
			freed := p.pivot(blocked)
			if s.err != nil {
				return
			}
			s.margin[freed] = 0
		}
		var length float64
		blocked, length = s.lookAhead(p)
		if s.err != nil {
			return
		}
		if length > 0 {
			s.move(blocked, length)
		}
	}
}

// lookAhead aims and runs the ratio test: in double precision if that will do.
func (s *segment) lookAhead(p pivoter) (first wall, length float64) {
	if !s.precise {
		p.aim()
		if s.err == nil {
			first, length = s.ratioTest()
			if !s.cancels(s.param-length) && !s.overshoots(length) {
				return first, length
			}
		}
		s.err = nil
		if s.refuses() {
			return wall{}, 0
		}
		p.bePrecise()
	}
	p.aim()
	return s.ratioTest()
}

// move follows the direction up to a wall, or to the target.
func (s *segment) move(to wall, length float64) {
	kernel.Axpy(s.x, length, s.dx)
	kernel.Axpy(s.r, length, s.dr)
	s.reach = max(s.reach, largest(s.x, s.columnScale, s.columns))
	s.param = max(s.param-length, s.target)
	if to == (wall{}) {
		s.param = s.target
	}
	s.stop = to
	clear(s.margin)
}

// settle puts the entries that a move has left within rounding of a kink on it, given
// the columns of the residual's operator if they are at hand.
func (s *segment) settle(lines *linalg.Held) {
	reach := s.noisyReach()
	for p, j := range s.columns {
		if s.isClear(p, j, s.x[p], reach) && s.stop.index != j {
			continue
		}
		for _, sign := range signs {
			past := s.x[p] - s.way(p, sign)
			if past != 0 && (float64(sign)*past*s.columnScale[j] <= tie*reach || s.stop == wall{true, j, sign}) {
				if lines != nil && !s.precise {
					kernel.Axpy(s.r, -past, lines.Line(p))
				}
				s.x[p] = s.way(p, sign)
				break
			}
		}
	}
}

// isClear reports whether a value of x[p], for column j, is inside its piece by more than the rounding
// at some reach.
func (s *segment) isClear(p, j int, way, reach float64) bool {
	room := way * s.slope[p]
	if s.rest != nil {
		room = min(way-(s.pieces[p].from-s.rest[j]), s.pieces[p].to-s.rest[j]-way)
	}
	return room*s.columnScale[j] > tie*reach
}

var signs = [2]int{1, -1}

// Finish advances a path to its target or its error.
func Finish(p Path) {
	for p.Err() == nil && !p.Done() {
		p.Advance()
	}
}
