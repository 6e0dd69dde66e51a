package homotopy

import (
	"slices"

	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

// manyLines is how many rows and columns a sparse matrix must have for the empty ones to matter.
const manyLines = 1 << 14

// trimmed is the [Path] of a sparse problem without the rows and columns that cannot take part.
type trimmed struct {
	Path
	rows, columns subset
	m, n          int
	// isLasso is set if the tube is on the columns.
	isLasso bool
	// x and y are storage for Point.
	x, y []float64
}

// trim starts a path. If most rows or columns of a large sparse matrix are empty, it leaves them out.
func trim(p Problem, isLasso bool, start func(Problem) Path) Path {
	m, n := p.A.Dims()
	if m+n < manyLines {
		return start(p)
	}
	factor := p.A
	gram, isGram := p.A.(*model.Gram)
	if isGram {
		factor = gram.Factor()
	}
	inRows, inColumns := linalg.Occupied(factor)
	if inRows == nil {
		return start(p)
	}
	factorRows := inRows
	if isGram {
		inRows = inColumns
	}
	p.markNeeded(inRows, inColumns)
	t := &trimmed{rows: marked(inRows), columns: marked(inColumns), m: m, n: n, isLasso: isLasso}
	if 2*len(t.rows) > m && 2*len(t.columns) > n {
		return start(p)
	}
	p.A = linalg.Trimmed(factor, marked(factorRows), t.columns)
	if isGram {
		p.A = model.NewGram(p.A)
	}
	p.B = t.rows.pick(p.B)
	p.Widths = t.rows.pick(p.Widths)
	p.Objective = p.Objective.on(t.columns)
	t.Path = start(p)
	return t
}

// markNeeded adds the empty rows and columns that are ever away from zero, or always active.
func (p Problem) markNeeded(rows, columns []bool) {
	linalg.MarkNonZero(rows, p.B)
	for i, width := range p.Widths {
		rows[i] = rows[i] || width == 0
	}
	if o := p.Objective; o != nil {
		for j := range columns {
			hasFlatPiece := o.Left[j] == 0 || o.Right[j] == 0
			columns[j] = columns[j] || o.minimiser(j) != 0 || hasFlatPiece
		}
	}
}

// marked lists the marks that are set, and the first in any case, since no matrix is empty.
func marked(marks []bool) (list subset) {
	for i, isSet := range marks {
		if isSet || i == 0 {
			list = append(list, i)
		}
	}
	return list
}

// Corner implements [Path]. A tube that has closed has the empty rows on its bounds too.
func (t *trimmed) Corner() Corner {
	c := t.Path.Corner()
	// A screened path still needs these lists with their old indices.
	c.X.Index = slices.Clone(c.X.Index)
	c.Y.Index = slices.Clone(c.Y.Index)
	c.ActiveRows = slices.Clone(c.ActiveRows)
	c.ActiveColumns = slices.Clone(c.ActiveColumns)
	c.extend(t.rows, t.columns, linalg.Vector{})
	if c.Param == 0 && t.isLasso {
		c.ActiveColumns = linalg.Union(c.ActiveColumns, t.columns.complement(t.n))
	} else if c.Param == 0 {
		c.ActiveRows = linalg.Union(c.ActiveRows, t.rows.complement(t.m))
	}
	return c
}

// Point implements [Path].
func (t *trimmed) Point() (x, y []float64) {
	x, y = t.Path.Point()
	t.x = linalg.Scatter(linalg.Resize(t.x, t.n), x, t.columns)
	t.y = linalg.Scatter(linalg.Resize(t.y, t.m), y, t.rows)
	return t.x, t.y
}

// Proof implements [Path].
func (t *trimmed) Proof() *Proof {
	own := t.Path.Proof()
	if own == nil {
		return nil
	}
	proof := *own
	proof.X, proof.Y = t.columns.spread(own.X, t.n), t.rows.spread(own.Y, t.m)
	return &proof
}

// Ray implements [Path].
func (t *trimmed) Ray() []float64 {
	if ray := t.Path.Ray(); ray != nil {
		return t.rows.spread(ray, t.m)
	}
	return nil
}
