package homotopy

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/scaling"
	"gapscope/solvers/internal/linalg"
)

// segment is what both homotopies share: a point x whose residual r stays in a tube that narrows
// with param, a direction, and the ratio test for how far that can be followed.
type segment struct {
	ctx context.Context
	// param falls towards target. topParam is the least one whose tube holds the first x.
	topParam, param, target float64
	// err ends the path.
	err error
	precision
	entries

	// tube bounds r, at t = param. widths has the size of each row's sides, and is nil if all are 1.
	tube   band
	widths []float64
	// As the parameter falls by one, r moves by dr.
	r, dr []float64
	// binding marks the rows that the basis keeps on a bound. The ratio test skips them.
	binding []bool
	// rowScratch has the length of r.
	rowScratch []float64

	// The tolerances are relative to these sizes. |aᵢⱼ| is at most about rowScale[i]·columnScale[j],
	// and absB is |b|.
	rowScale, columnScale, absB []float64
	// largestRow is the greatest rowScale, for a width of 1.
	largestRow float64
	// xSize is the largest columnScale[j]·|xⱼ| so far, and dxSize the same for the current dx.
	xSize, dxSize float64
	// leastXSize is xSize with all active entries at zero, and dataXSize that of an x as large as
	// b calls for when nothing cancels.
	leastXSize, dataXSize float64

	// stop blocked the last move, which came after so many pivots.
	stop   constraint
	pivots int
	// tight, perturbation and random serve [segment.breakTie].
	tight        []tightConstraint
	perturbation map[constraint]float64
	random       *rand.Rand
}

// newSegment has r = −b, and x at the minimum of the objective. The caller adds the image
// of that x to r, and calls begin.
func newSegment(ctx context.Context, b []float64, o *Objective, rowScale, columnScale []float64) segment {
	m := len(b)
	s := segment{
		ctx:          ctx,
		r:            make([]float64, m),
		dr:           make([]float64, m),
		binding:      make([]bool, m),
		rowScratch:   make([]float64, m),
		rowScale:     rowScale,
		columnScale:  columnScale,
		absB:         make([]float64, m),
		perturbation: map[constraint]float64{},
		random:       rand.New(rand.NewPCG(1, 2)),
	}
	if o != nil {
		s.startAtMinimum(o)
	}
	for i, v := range b {
		s.r[i] = -v
		s.absB[i] = math.Abs(v)
		if rowScale[i] > 0 {
			s.dataXSize = max(s.dataXSize, s.absB[i]/rowScale[i])
		}
	}
	if !linalg.Finite(b) || !linalg.Finite(rowScale) || !linalg.Finite(columnScale) {
		s.err = errors.New("the data are not finite, or so large that their products overflow")
	}
	return s
}

// startAtMinimum makes every entry of x nonbasic, at the minimiser of its part of the objective.
func (s *segment) startAtMinimum(o *Objective) {
	n := len(s.columnScale)
	s.nonbasic = make([]float64, n)
	s.slopes = newBand(n)
	for j := range s.nonbasic {
		s.nonbasic[j] = o.minimiser(j)
		// A free column matters however short it is, so its length must be known.
		isFree := o.Left[j] == 0 && o.Right[j] == 0
		if isFree && s.columnScale[j] == scaling.LeastLength {
			s.err = ErrPrecision
		}
	}
	s.raiseXSizes(linalg.Largest(s.nonbasic, s.columnScale))
	s.setObjective(o)
}

func (s *segment) Err() error     { return s.err }
func (s *segment) Param() float64 { return s.param }
func (s *segment) Done() bool     { return s.param <= s.target }

// pivoter is what differs between the homotopies in a step.
type pivoter interface {
	// findDirection sets dx and dr for the current basis.
	findDirection()
	// pivot changes the basis at a blocking constraint. It returns the constraint that this
	// releases, which is tight but no longer held by the basis.
	pivot(blocking constraint) (released constraint)
	enterPreciseMode()
}

// pivotAndMove pivots until the parameter can fall, which takes several pivots at a degenerate
// breakpoint, and moves to the next one.
func (s *segment) pivotAndMove(p pivoter) {
	start := s.param
	blocking := s.stop
	s.pivots = 0
	for s.param == start {
		s.err = s.ctx.Err()
		if s.err != nil {
			return
		}
		if !blocking.isNone() {
			s.pivots++
			if s.pivots > stallFactor*(len(s.r)+len(s.columnScale)) {
				s.err = ErrPrecision
				return
			}
			released := p.pivot(blocking)
			if s.err != nil {
				return
			}
			s.perturbation[released] = 0
		}
		var length float64
		blocking, length = s.findStep(p)
		if s.err != nil {
			return
		}
		if length > 0 {
			s.move(blocking, length)
		}
	}
}

// findStep finds the direction and runs the ratio test, in double precision if that will do.
func (s *segment) findStep(p pivoter) (blocking constraint, length float64) {
	if !s.precise {
		p.findDirection()
		if s.err == nil {
			blocking, length = s.ratioTest()
			if !s.cancels(s.param-length) && !s.overshoots(length) {
				return blocking, length
			}
		}
		if s.restricted {
			s.err = errRestricted
			return constraint{}, 0
		}
		s.err = nil
		p.enterPreciseMode()
	}
	p.findDirection()
	return s.ratioTest()
}

// move follows the direction up to the blocking constraint, or to the target if there is none.
func (s *segment) move(blocking constraint, length float64) {
	kernel.Axpy(s.x, length, s.dx)
	kernel.Axpy(s.r, length, s.dr)
	s.xSize = max(s.xSize, largest(s.x, s.columnScale, s.columns))
	s.param = max(s.param-length, s.target)
	if blocking.isNone() {
		s.param = s.target
	}
	s.stop = blocking
	clear(s.perturbation)
}

// corner fills in what both homotopies share.
func (s *segment) corner(gap, violation float64) Corner {
	c := Corner{
		Param:     s.param,
		Objective: s.cost(),
		Gap:       gap,
		Violation: violation,
		Pivots:    s.pivots,
		Index:     s.stop.index,
		Sign:      s.stop.sign,
	}
	if s.stop.column {
		c.Stop = AtZero
		if along := s.pieces[slices.Index(s.columns, c.Index)]; along.end(c.Sign) != 0 {
			c.Stop = AtBound
			c.Sign = -c.Sign
		}
	} else if c.Sign != 0 {
		c.Stop = AtRow
	}
	return c
}
