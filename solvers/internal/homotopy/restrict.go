package homotopy

import (
	"errors"
	"slices"

	"gapscope/internal/samples"
	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

// errRestricted ends a trial at a step that needs all of A.
var errRestricted = errors.New("the step needs precise mode")

// subset is a sorted list of rows or columns, which a trial knows by their positions. nil is all.
type subset []int

func (w subset) name(position int) int {
	if w == nil {
		return position
	}
	return w[position]
}

func (w subset) position(name int) int {
	if w == nil {
		return name
	}
	position, _ := slices.BinarySearch(w, name)
	return position
}

// mapped returns the image of a list.
func mapped(list []int, f func(int) int) []int {
	images := make([]int, len(list))
	for k, i := range list {
		images[k] = f(i)
	}
	return images
}

// rename turns positions into names, in place.
func (w subset) rename(list []int) {
	if w != nil {
		for k, position := range list {
			list[k] = w[position]
		}
	}
}

// pick returns a copy of the subset's entries of v, which may be nil.
func (w subset) pick(v []float64) []float64 {
	if w == nil {
		return slices.Clone(v)
	}
	return samples.Pick(v, w)
}

// put undoes pick.
func (w subset) put(v, picked []float64) {
	for position, value := range picked {
		v[w.name(position)] = value
	}
}

func (b band) on(w subset) band { return band{w.pick(b.up), w.pick(b.down)} }

func (o *Objective) on(w subset) *Objective {
	if o == nil {
		return nil
	}
	box := model.Box{Lower: make([]float64, len(w)), Upper: make([]float64, len(w))}
	for position, j := range w {
		box.Lower[position], box.Upper[position] = o.Box.At(j)
	}
	return &Objective{Left: w.pick(o.Left), Right: w.pick(o.Right), Box: box}
}

// renamed returns the wall with its index mapped.
func (w wall) renamed(row, column func(int) int) wall {
	if w.column {
		w.index = column(w.index)
	} else if w.sign != 0 {
		w.index = row(w.index)
	}
	return w
}

// restrict returns a copy that knows some rows and columns only, among them the active ones and the
// stop. The other entries of x stay where they rest. The caller marks the rows that are held.
func (s *segment) restrict(rows, columns subset) segment {
	t := *s
	t.precision = precision{restricted: true}
	t.r, t.offset, t.rowScale, t.widths, t.tube = rows.pick(s.r), rows.pick(s.offset), rows.pick(s.rowScale), rows.pick(s.widths), s.tube.on(rows)
	t.dr = make([]float64, len(t.r))
	t.moved = make([]float64, len(t.r))
	t.held = make([]bool, len(t.r))
	t.columnScale = columns.pick(s.columnScale)
	t.entries = entries{
		objective: s.objective.on(columns), rest: columns.pick(s.rest), restCost: s.restCost, slopes: s.slopes.on(columns),
		columns: mapped(s.columns, columns.position), pieces: slices.Clone(s.pieces), slope: slices.Clone(s.slope), x: slices.Clone(s.x),
	}
	t.stop = s.stop.renamed(rows.position, columns.position)
	t.tight = nil
	t.margin = map[wall]float64{}
	return t
}

// adopt moves to where a restricted copy has got. The caller sets r, and marks the rows that are held.
func (s *segment) adopt(t *segment, rows, columns subset) {
	s.param, s.pivots, s.stop, s.proof = t.param, t.pivots, t.stop.renamed(rows.name, columns.name), nil
	s.reach = t.reach
	s.speed = t.speed
	s.leastReach = t.leastReach
	s.dataReach = t.dataReach
	s.columns = mapped(t.columns, columns.name)
	s.pieces = t.pieces
	s.slope = t.slope
	s.x = t.x
	clear(s.held)
	if !s.plain() {
		columns.put(s.rest, t.rest)
		columns.put(s.slopes.up, t.slopes.up)
		columns.put(s.slopes.down, t.slopes.down)
		s.sumRestCost()
	}
}

func mark(marks []bool, list []int) {
	for _, i := range list {
		marks[i] = true
	}
}

// restingOutside returns the entries of x that rest away from zero, outside some columns.
func (s *segment) restingOutside(columns subset) (outside linalg.Vector) {
	for j, v := range s.rest {
		if v == 0 {
			continue
		}
		if _, inside := slices.BinarySearch(columns, j); !inside {
			outside.Index, outside.Value = append(outside.Index, j), append(outside.Value, v)
		}
	}
	return outside
}

// widen turns a corner of a restricted copy into one of the whole problem.
func (c *Corner) widen(rows, columns subset, outside linalg.Vector) {
	rows.rename(c.Y.Index)
	rows.rename(c.ActiveRows)
	columns.rename(c.X.Index)
	columns.rename(c.ActiveColumns)
	if c.Stop == AtRow {
		c.Index = rows.name(c.Index)
	} else if c.Stop != AtTarget {
		c.Index = columns.name(c.Index)
	}
	if outside.Index != nil {
		parts := []linalg.Vector{c.X, outside}
		c.X.Index = linalg.Support(parts)
		c.X.Value = make([]float64, len(c.X.Index))
		linalg.Tabulate(parts, c.X.Index, func(position, _ int, v float64) { c.X.Value[position] = v })
	}
}
