package pathview

import (
	"slices"
	"sort"

	"gapscope/solvers"
	"gapscope/tui/internal/screen"
)

// path is as much of a solution path as is known.
type path struct {
	description
	points []solvers.Breakpoint
	x, y   entries
	// done is set once no more breakpoints will come. err then says why the path ended early, or is nil.
	done bool
	err  error
}

// description is what is known of a path before its first breakpoint.
type description struct {
	data   fingerprint
	strips strips
	// steps is set if x is constant between breakpoints.
	steps bool
}

// entries sums up those of x, or of y, along a path.
type entries struct {
	order screen.Order
	// largest are those that grow largest, largest first, and peak is the size of the first.
	largest []int
	peak    float64
}

// mostLines is how many of the largest entries of x, and of y, get a line.
const mostLines = 16

func entriesOf(all screen.Entries) entries {
	e := entries{order: all.Order, peak: all.Largest()}
	for _, peak := range all.Peaks[:min(len(all.Peaks), mostLines)] {
		e.largest = append(e.largest, peak.Index)
	}
	return e
}

// top and end are the parameters of the first breakpoint and of the last.
func (p *path) top() float64 { return p.points[0].Param }
func (p *path) end() float64 { return p.points[len(p.points)-1].Param }

// crowded reports whether a linear axis would have half of many breakpoints in its last tenth.
func (p *path) crowded() bool {
	const few = 8
	median := p.points[len(p.points)/2].Param
	return len(p.points) > few && median-p.end() < (p.top()-p.end())/10
}

// below returns the first breakpoint at or below param, or else the last.
func (p *path) below(param float64) int {
	return sort.Search(len(p.points)-1, func(k int) bool { return p.points[k].Param <= param })
}

// blend is a point of a path: the breakpoints around it, and the weight of the upper one.
type blend struct {
	upper, lower *solvers.Breakpoint
	weight       float64
}

func (p *path) at(param float64) blend {
	k := p.below(param)
	b := blend{upper: &p.points[max(0, k-1)], lower: &p.points[k]}
	if b.upper.Param > b.lower.Param && !p.steps {
		b.weight = max(0, (param-b.lower.Param)/(b.upper.Param-b.lower.Param))
	}
	return b
}

// mix is exact for a value that does not change, such as an entry on its bound.
func (b blend) mix(upper, lower float64) float64 { return lower + b.weight*(upper-lower) }

func (b blend) x(j int) float64 { return b.mix(entry(b.upper.X, j), entry(b.lower.X, j)) }
func (b blend) y(i int) float64 { return entry(b.lower.Y, i) }

// vectorOf picks x or y from a breakpoint.
type vectorOf func(*solvers.Breakpoint) solvers.SparseVector

func xOf(p *solvers.Breakpoint) solvers.SparseVector { return p.X }
func yOf(p *solvers.Breakpoint) solvers.SparseVector { return p.Y }

func entry(v solvers.SparseVector, i int) float64 {
	if k, found := slices.BinarySearch(v.Index, i); found {
		return v.Value[k]
	}
	return 0
}
