package systemui

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gapscope/internal/job"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
)

// Study is a point with what is worked out from it, off the screen's goroutine.
type Study struct {
	screen.Point
	job.Marks
	Figures []job.Figure
	// overflowed is set if x has an entry that is not finite. Nothing is worked out then.
	overflowed bool

	// The rest is only for a point that is drawn as vectors. Original is x in the user's units, and Pull is −Aᵀy over
	// each entry's cost, or nil.
	Residual, Original, Pull []float64
	// Effects are what the subject says of the entries that are not zero, by rank.
	Effects []float64
	// ranked has the entries of x, largest first. The first NotZero of them count as not zero.
	ranked  []int
	NotZero int
}

// Param is the δ or λ of the point.
func (s *Study) Param() float64 { return s.Settings.Param.Value }

// measurer says what is worked out from the points of an instance.
type measurer struct {
	in             *job.Instance
	effects        func(x []float64) []float64
	vectors, marks bool
}

// measure works out what a point needs to be shown as vectors. The residual is there already.
func (m measurer) measure(s *Study, exact bool) {
	in, x := m.in, s.X
	s.Original = in.Original(x)
	s.NotZero = len(chart.Bars{Values: x, Exact: exact}.NotZero())
	if !in.Subject.Listed() {
		return
	}
	s.ranked = indices(0, len(x))
	slices.SortStableFunc(s.ranked, func(i, j int) int { return cmp.Compare(math.Abs(x[j]), math.Abs(x[i])) })
	if m.effects != nil {
		s.Effects = m.effects(x)
	}
	cost := 1.0
	if in.Kind.LossTraits().FreeIntercept {
		cost = s.Param()
	}
	if s.Y != nil && cost > 0 {
		s.Pull = job.NegatedAdjoint(in.A, s.Y)
		for j := range s.Pull {
			s.Pull[j] /= cost * cmp.Or(in.Penalty(j), 1)
		}
	}
	switch {
	case in.Kind.LossTraits().Margin:
		// The residual is the score less the class, which is ±1.
		for i, class := range in.B {
			s.Residual[i] = class*s.Residual[i] + 1
		}
	case hasWidths(in):
		for i := range s.Residual {
			s.Residual[i] /= cmp.Or(in.Width(i), 1)
		}
	}
}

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
	now   Study
	begun *float64
	work  screen.Background[Study]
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

// follow begins on the latest point, unless a study is under way.
func (it *iterate) follow(c *screen.Context, m measurer) {
	in := m.in
	s := Study{Point: c.Latest()}
	if s.X == nil {
		it.work.Drop()
		it.now, it.begun = Study{}, nil
	}
	if !it.work.Idle() || !it.behind(s.Point) {
		return
	}
	it.begun = &s.X[0]
	// Without vectors, a point can be drawn before it has been studied.
	if !m.vectors && it.now.X == nil {
		it.now = s
	}
	it.work.Start(c.Tasks, func(_ context.Context, publish func(Study)) (err error) {
		s.overflowed = slices.ContainsFunc(s.X, func(v float64) bool { return !chart.Finite(v) })
		if s.overflowed {
			publish(s)
			return nil
		}
		s.Figures = in.Figures(s.Whole.X)
		if m.vectors {
			s.Residual = in.Residual(s.Settings, s.Whole.X)
			m.measure(&s, false)
		}
		if m.marks {
			s.Marks, err = in.Marks(s.Settings, s.Raw)
		}
		publish(s)
		return err
	})
}
