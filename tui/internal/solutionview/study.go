package solutionview

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gapscope/internal/job"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
)

// study is a point with what is worked out from it, off the screen's goroutine.
type study struct {
	screen.Point
	job.Marks
	figures []job.Figure
	// overflowed is set if x has an entry that is not finite. Nothing is worked out then.
	overflowed bool

	// The rest is left out for pictures. original is x in the user's units, and pull is −Aᵀy over
	// each entry's cost, or nil.
	residual, original, pull []float64
	// effects are those of a prepared table's columns, by rank.
	effects []float64
	// ranked has the entries of x, largest first. The first notZero of them count as not zero.
	ranked  []int
	notZero int
}

func (s *study) param() float64 { return s.Settings.Param.Value }

// measure works out what a point needs to be shown as vectors. The residual is there already.
func (s *study) measure(in *job.Instance, exact bool) {
	x := s.X
	s.original = in.Original(x)
	s.notZero = len(chart.Bars{Values: x, Exact: exact}.NotZero())
	if !in.Subject.Listed() {
		return
	}
	s.ranked = indices(0, len(x))
	slices.SortStableFunc(s.ranked, func(i, j int) int { return cmp.Compare(math.Abs(x[j]), math.Abs(x[i])) })
	if in.IsPrepared() {
		_, s.effects = in.Influential(x)
	}
	cost := 1.0
	if in.Kind.InSteps() {
		cost = s.param()
	}
	if s.Y != nil && cost > 0 {
		s.pull = job.NegatedAdjoint(in.A, s.Y)
		for j := range s.pull {
			s.pull[j] /= cost * cmp.Or(in.Penalty(j), 1)
		}
	}
	switch {
	case hasMargin(in):
		// The residual is the score less the class, which is ±1.
		for i, class := range in.B {
			s.residual[i] = class*s.residual[i] + 1
		}
	case hasWidths(in):
		for i := range s.residual {
			s.residual[i] /= cmp.Or(in.Width(i), 1)
		}
	}
}

// hasMargin reports whether each row's class times its score stands in for the residual.
func hasMargin(in *job.Instance) bool { return in.Kind.InSteps() && in.Kind.Loss.Classifies() }

// hasWidths reports whether the residual is shown over each row's factor on δ.
func hasWidths(in *job.Instance) bool { return in.Weights != nil && in.Weights.Widths != nil }

func indices(from, to int) []int {
	list := make([]int, to-from)
	for k := range list {
		list[k] = from + k
	}
	return list
}

// iterate keeps up with the Gap view's run.
type iterate struct {
	// now is the last study that has finished, and begun the address of the x of the last
	// that was begun. As a point is never written again, that address identifies it.
	now   study
	begun *float64
	work  screen.Background[study]
}

// behind reports whether p is a point that no study has begun on.
func (it *iterate) behind(p screen.Point) bool { return len(p.X) > 0 && &p.X[0] != it.begun }

// collect takes in a study that has finished.
func (it *iterate) collect() {
	if it.work.Busy() {
		return
	}
	if done, _ := it.work.Latest(); done.X != nil {
		it.now = done
	}
	it.work.Drop()
}

// follow begins on the latest point, unless a study is under way. A picture's marks are
// found only on request.
func (it *iterate) follow(c *screen.Context, picture, marks bool) {
	in := c.Instance
	s := study{Point: c.Latest()}
	if s.X == nil {
		it.work.Drop()
		it.now, it.begun = study{}, nil
	}
	if !it.work.Idle() || !it.behind(s.Point) {
		return
	}
	it.begun = &s.X[0]
	// Pictures need not wait for their figures.
	if picture && it.now.X == nil {
		it.now = s
	}
	it.work.Start(c.Tasks, func(_ context.Context, publish func(study)) (err error) {
		s.overflowed = slices.ContainsFunc(s.X, func(v float64) bool { return !chart.Finite(v) })
		if s.overflowed {
			publish(s)
			return nil
		}
		s.figures = in.Figures(s.Whole.X)
		if !picture {
			s.residual = in.Residual(s.Settings, s.Whole.X)
			s.measure(in, false)
		}
		if !picture || marks {
			s.Marks, err = in.Marks(s.Settings, s.Raw)
		}
		publish(s)
		return err
	})
}
