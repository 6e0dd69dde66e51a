package pathview

import (
	"math"
	"slices"

	"gapscope/internal/spec"
	"gapscope/model"
	"gapscope/solvers"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/theme"
	"gapscope/tui/internal/wording"
)

// boundSign marks an entry that rests on a bound.
const boundSign = '◆'

// box is the bounds under which a path is traced. The zero value has none.
type box struct {
	// Box is in the units of x.
	model.Box
	// name says it in the user's units.
	name string
	// atZero lists the columns for which zero is a bound.
	atZero []int
}

func newBox(bounds *model.Box, given spec.Box, columns int) box {
	if bounds == nil {
		return box{}
	}
	b := box{Box: *bounds, name: "bounds from files"}
	if given.Mode == spec.BoxBounds {
		b.name = wording.Bounds("x", given.Lower, given.Upper)
	}
	for j := range columns {
		if lower, upper := b.At(j); lower == 0 || upper == 0 {
			b.atZero = append(b.atZero, j)
		}
	}
	return b
}

func (v *view) hasBox() bool { return v.box.name != "" }

// ifBoxed returns words that are true only with a box, or else nothing.
func (v *view) ifBoxed(words string) string {
	if v.hasBox() {
		return words
	}
	return ""
}

// resting lists the entries of x that are on a bound at a breakpoint, be that zero or not.
func (b box) resting(p *solvers.Breakpoint) []int {
	return union(without(b.atZero, p.X.Index), p.AtBounds.Members)
}

// moved returns those of some entries that differ between two breakpoints. Unlike a
// difference of sets, it notices an entry that goes from one bound to the other.
func moved(entries []int, p, q *solvers.Breakpoint) []int {
	return slices.DeleteFunc(slices.Clone(entries), func(j int) bool { return entry(p.X, j) == entry(q.X, j) })
}

// offBounds and ontoBounds list the entries that leave, and that reach, a bound other than
// zero in the step from one breakpoint to the next.
func offBounds(here, next *solvers.Breakpoint) []int { return moved(here.AtBounds.Members, here, next) }
func ontoBounds(here, next *solvers.Breakpoint) []int {
	return moved(next.AtBounds.Members, here, next)
}

// onBounds returns the entries that rest on a bound at the cursor, and the step's changes.
func (v *view) onBounds() solvers.IndexSet {
	cache := &v.resting
	current := cache.known && cache.at == v.at && cache.phase == v.phase
	if v.hasBox() && !current {
		*cache = restingCache{set: v.findOnBounds(), known: true, at: v.at, phase: v.phase}
	}
	return cache.set
}

// restingCache keeps that set for one place of the cursor, since it can be as long as x.
type restingCache struct {
	set   solvers.IndexSet
	known bool
	at    int
	phase phase
}

func (v *view) findOnBounds() solvers.IndexSet {
	here, step := &v.path.points[v.at], v.segment()
	switch {
	case v.phase == jumped, v.phase == arrived && v.at == 0:
		return solvers.IndexSet{Members: v.box.resting(here)}
	case v.phase == arrived:
		here = &v.path.points[v.at-1]
	case !v.inSteps():
		before := v.box.resting(here)
		left := moved(before, here, step)
		return solvers.IndexSet{Members: without(before, left), Left: left}
	}
	members := v.box.resting(step)
	return solvers.IndexSet{Members: members, Entered: moved(members, here, step), Left: without(v.box.resting(here), members)}
}

// drawBounds adds to the chart of x the bounds of the entries that have a line, and marks where
// one reaches a bound and which rest on one at the cursor. It leaves out what is beyond the limit.
func (v *view) drawBounds(c *chart.Chart, a axis, s sampling, drawn []int, limit float64) {
	// A bound that all entries share is drawn before any reaches it, unless it is more than
	// farBound times the largest entry, and would flatten the lines.
	const farBound = 2
	shared := len(v.box.Lower) <= 1 && len(v.box.Upper) <= 1
	x, here := v.columns(), v.path.at(v.param)
	var levels []float64
	for _, j := range drawn {
		lower, upper := v.box.At(j)
		for _, bound := range []float64{lower, upper} {
			if bound == 0 || !chart.Finite(bound) || math.Abs(bound) > limit {
				continue
			}
			marked := s.arrivals(j, bound)
			matters := len(marked) > 0 || shared && math.Abs(bound) <= farBound*v.path.x.peak
			if here.x(j) == bound {
				marked = append(marked, v.param)
			}
			for _, param := range marked {
				at := chart.Point{X: max(param, a.floor), Y: bound}
				c.Signs = append(c.Signs, chart.Mark{At: at, Sign: boundSign, Color: x.colour(j)})
			}
			if matters && !slices.Contains(levels, bound) {
				levels = append(levels, bound)
				line := a.level(bound, v.c.Theme.Bad)
				line.Step = v.inSteps()
				c.Series = append(c.Series, line)
			}
		}
	}
}

// arrivals returns the parameters at which entry j of x comes to rest on a bound.
func (s sampling) arrivals(j int, bound float64) (params []float64) {
	rested := false
	for k, point := range s.points {
		rests := point.x(j) == bound
		if rests && !rested {
			params = append(params, s.places[k])
		}
		rested = rests
	}
	return params
}

// drawBox puts the sides of the box on the plane of two unknowns, and returns the part of the
// window that lies in it.
func (v *view) drawBox(plane *chart.Plane, window chart.Box) chart.Polygon {
	inside := window.Grown(beyondWindow).Polygon()
	for j, normal := range []chart.Point{{X: 1}, {Y: 1}} {
		side := func(sign, bound float64, relation string) {
			if chart.Finite(bound) {
				inside = inside.Cut(normal.Times(sign), sign*bound)
				label := v.columns().name(j) + relation + number(bound)
				plane.Strokes = append(plane.Strokes, chart.Stroke{Points: window.Line(normal, bound), Color: v.c.Theme.Bad, Label: label})
			}
		}
		lower, upper := v.box.At(j)
		side(-1, lower, " ≥ ")
		side(1, upper, " ≤ ")
	}
	return inside
}

// boxNote is the box and its keys, for the line of controls.
func (v *view) boxNote() []string {
	switch {
	case !v.hasBox():
		return []string{"b: a box"}
	case v.instance.Bounds != nil:
		return []string{theme.Bold(v.c.Theme.Bad, v.box.name)}
	}
	return []string{theme.Bold(v.c.Theme.Bad, v.box.name), "B: type", "{ }: move"}
}
