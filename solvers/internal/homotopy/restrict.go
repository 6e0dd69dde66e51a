package homotopy

import (
	"errors"
	"slices"

	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

// errRestricted ends a trial at a step that needs all of A.
var errRestricted = errors.New("the step needs precise mode")

// on returns the band for some entries only.
func (b band) on(w subset) band { return band{w.pick(b.up), w.pick(b.down)} }

// on returns the objective for some columns only.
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

// restrict returns a copy that knows some rows and columns only, among them the active ones and the
// stop. The other entries of x keep their nonbasic values. The caller marks the binding rows.
func (s *segment) restrict(rows, columns subset) segment {
	t := *s
	t.precision = precision{restricted: true}
	t.stop = s.stop.renumbered(rows.position, columns.position)
	t.tight = nil
	t.perturbation = map[constraint]float64{}

	t.r = rows.pick(s.r)
	t.absB = rows.pick(s.absB)
	t.rowScale = rows.pick(s.rowScale)
	t.widths = rows.pick(s.widths)
	t.tube = s.tube.on(rows)
	t.dr = make([]float64, len(t.r))
	t.rowScratch = make([]float64, len(t.r))
	t.binding = make([]bool, len(t.r))

	t.columnScale = columns.pick(s.columnScale)
	t.entries = entries{
		objective:    s.objective.on(columns),
		nonbasic:     columns.pick(s.nonbasic),
		nonbasicCost: s.nonbasicCost,
		slopes:       s.slopes.on(columns),
		columns:      mapped(s.columns, columns.position),
		pieces:       slices.Clone(s.pieces),
		slope:        slices.Clone(s.slope),
		x:            slices.Clone(s.x),
	}
	return t
}

// catchUp moves to the breakpoint that a restricted copy has reached. The caller sets r, and marks
// the binding rows.
func (s *segment) catchUp(t *segment, rows, columns subset) {
	s.param = t.param
	s.pivots = t.pivots
	s.stop = t.stop.renumbered(rows.original, columns.original)
	s.proof = nil
	clear(s.binding)

	s.xSize = t.xSize
	s.dxSize = t.dxSize
	s.leastXSize = t.leastXSize
	s.dataXSize = t.dataXSize

	s.columns = mapped(t.columns, columns.original)
	s.pieces = t.pieces
	s.slope = t.slope
	s.x = t.x
	if !s.isPlain() {
		columns.put(s.nonbasic, t.nonbasic)
		columns.put(s.slopes.up, t.slopes.up)
		columns.put(s.slopes.down, t.slopes.down)
		s.sumNonbasicCost()
	}
}

// nonzeroOutside returns the entries of x that are not zero, outside some columns that include the active ones.
func (s *segment) nonzeroOutside(columns subset) (outside linalg.Vector) {
	for j, v := range s.nonbasic {
		if v == 0 {
			continue
		}
		if _, inside := slices.BinarySearch(columns, j); !inside {
			outside.Index = append(outside.Index, j)
			outside.Value = append(outside.Value, v)
		}
	}
	return outside
}

// extend turns a breakpoint of a restricted copy into one of the whole problem, given the entries of x
// outside the columns.
func (c *Corner) extend(rows, columns subset, outside linalg.Vector) {
	rows.toOriginals(c.Y.Index)
	rows.toOriginals(c.ActiveRows)
	columns.toOriginals(c.X.Index)
	columns.toOriginals(c.ActiveColumns)
	if c.Stop == AtRow {
		c.Index = rows.original(c.Index)
	} else if c.Stop != AtTarget {
		c.Index = columns.original(c.Index)
	}
	if outside.Index != nil {
		parts := []linalg.Vector{c.X, outside}
		c.X.Index = linalg.Support(parts)
		c.X.Value = make([]float64, len(c.X.Index))
		linalg.Tabulate(parts, c.X.Index, func(position, _ int, v float64) { c.X.Value[position] = v })
	}
}
