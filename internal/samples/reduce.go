package samples

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/scaling"
	"gapscope/model"
)

// A least-squares fit sees a table only through the products of its columns. A tall table is
// therefore read once, for the moments of each fold. The others' add up to those that a fold is
// fitted to, and their Cholesky factor is a square table with the same paths.
//
// Products square the condition number. A fold for which that matters is fitted to its rows.
const (
	// independent is the least share of its terms that a pivot must have. It then has nine digits.
	independent = 1e-7
	// dependent is the share of its terms up to which a combination of columns is zero.
	dependent = 1e-12
	// lastDigits is the share of a column's mean above which its spread is more than the rounding of that mean.
	lastDigits = 0x1p-46
	// tall is the number of rows for each column, and for each part, from which moments pay.
	tall = 4
	// Up to smallMoments, the folds' moments may have more entries than half the table.
	smallMoments = 1 << 22
)

// reduction is the moments of each part of a split.
type reduction struct {
	*vectors
	method Method
	split  split
	// parts lists the rows of each part, and sums has their moments.
	parts [][]int
	sums  []moments
}

// reduce returns nil unless the design is one of least squares on a tall dense table. If ctx ends,
// the reduction means nothing.
func (d *Design) reduce(ctx context.Context, s split, threads int) *reduction {
	rows, isDense := d.table.rows.(dense)
	if !isDense || !d.Traits().LeastSquares || len(rows) < tall*rows.columns() {
		return nil
	}
	parts := s.parts()
	r := &reduction{vectors: newVectors(d.table), method: d.Method, split: s, parts: parts, sums: make([]moments, len(parts))}
	entries := len(parts) * r.length() * r.length()
	mostEntries := max(smallMoments, len(rows)*rows.columns()/2)
	if entries > mostEntries || len(parts) > len(rows)/tall {
		return nil
	}
	kernel.SideBySide(len(parts), threads, func(k int) { r.sums[k] = r.moments(ctx, parts[k]) })
	return r
}

// reducedFold is a fold on its way from moments to a design.
type reducedFold struct {
	*reduction
	fold int
	// train and test have had the changes, which fill the gaps and take off the means.
	train, test moments
	changes     []change
	// size is the diagonal of train before the means came off. The rounding errors in train are relative to it.
	size []float64
	// means are those of the columns and the target.
	means []float64
	// factors take x to the weights of the columns. They are zero for one that is left out.
	factors []float64
	// coordinates has each column, and the target, in an orthonormal basis. They are nil for a constant column.
	// basis lists the columns that brought a new basis vector, which is the last of their coordinates.
	coordinates [][]float64
	basis       []int
}

// design returns a square design for the rows that a fold is fitted to, and what measures its fits on the held-out ones.
// It returns nil if the moments have too few digits.
func (r *reduction) design(f int, result *fold) (*Design, func(Fit)) {
	var learnt []moments
	for part, sum := range r.sums {
		if r.split.learns(f, part) {
			learnt = append(learnt, sum)
		}
	}
	p := &reducedFold{reduction: r, fold: f, train: sumOf(learnt...), test: sumOf(r.sums[f])}
	if !p.removeMeans() || !p.factorise() {
		return nil, nil
	}
	return p.squareDesign(), p.meter(result)
}

// eachRow visits those that the fold is fitted to.
func (p *reducedFold) eachRow(visit func(i int)) {
	for part, rows := range p.parts {
		for _, i := range rows {
			if p.split.learns(p.fold, part) {
				visit(i)
			}
		}
	}
}

// removeMeans fills the gaps and takes off the means. It reports false if a column has only gaps.
func (p *reducedFold) removeMeans() bool {
	one := p.one()
	apply := func(c change) {
		p.changes = append(p.changes, c)
		p.train.apply(c)
		p.test.apply(c)
	}
	total := p.train[one][one]
	for k, j := range p.gapped {
		known := total - p.train[p.gap(k)][one]
		if !(known > independent*total) {
			return false
		}
		apply(change{to: j, from: p.gap(k), factor: p.train[j][one] / known})
	}
	for j := range one {
		shift := p.train[j][one] / total
		p.size = append(p.size, p.train[j][j])
		p.means = append(p.means, p.centre[j]+shift)
		apply(change{to: j, from: one, factor: -shift})
	}
	return true
}

// constant applies the test of [scaling.Centring] to a column whose moments leave it possible.
func (p *reducedFold) constant(j int) (value float64, is bool) {
	squares := p.train[j][j]
	total := p.train[p.one()][p.one()]
	rounding := lastDigits * p.means[j]
	if squares > independent*p.size[j] && squares > rounding*rounding*total {
		return 0, false
	}
	first := math.NaN()
	var spread float64
	p.eachRow(func(i int) {
		if v := p.rows[i][j]; math.IsNaN(first) {
			first = v
		} else if math.Abs(v-first) > spread {
			spread = math.Abs(v - first)
		}
	})
	return first, scaling.FromDifferences([]float64{first}, []float64{0}, []float64{spread}).Constant[0]
}

// factorise finds the coordinates. It reports false if a column is neither well apart from the
// ones before it nor a combination of them, if its squares underflow, or if the target is not well apart from all.
func (p *reducedFold) factorise() bool {
	var combinations [][]float64
	for j := range p.one() {
		if j < p.target() {
			if value, is := p.constant(j); is {
				p.coordinates = append(p.coordinates, nil)
				p.means[j] = value
				continue
			}
		}
		if scaling.IsFaint(p.train[j][j]) {
			return false
		}
		own := p.project(j)
		// The pivot is the squared length of this combination of columns.
		combination, terms := p.remainder(j, own)
		pivot := p.train[j][j] - kernel.Dot(own, own)
		isCombination := pivot < dependent*terms && p.train[j][j] > independent*terms
		switch {
		case pivot > independent*terms:
			own = append(own, math.Sqrt(pivot))
			p.basis = append(p.basis, j)
		case isCombination && j != p.target():
			kernel.Mix(combination, 1/math.Sqrt(terms), combination, 0, combination)
			combinations = append(combinations, undo(p.changes, combination))
		default:
			return false
		}
		p.coordinates = append(p.coordinates, own)
	}
	return p.vanish(combinations)
}

// project returns the coordinates of column j in the basis so far, with room for one more.
func (p *reducedFold) project(j int) []float64 {
	own := make([]float64, len(p.basis), len(p.basis)+1)
	for k, other := range p.basis {
		own[k] = (p.train[j][other] - kernel.Dot(p.coordinates[other][:k], own[:k])) / p.coordinates[other][k]
	}
	return own
}

// remainder returns the combination of columns that is column j less its projection, which has the coordinates own.
// terms is the sum of the squared sizes of its terms.
func (p *reducedFold) remainder(j int, own []float64) (combination []float64, terms float64) {
	combination = make([]float64, p.length())
	combination[j] = 1
	terms = p.size[j]
	rest := slices.Clone(own)
	for k, other := range slices.Backward(p.basis) {
		weight := -rest[k] / p.coordinates[other][k]
		kernel.Axpy(rest[:k], weight, p.coordinates[other][:k])
		combination[other] = weight
		terms += weight * weight * p.size[other]
	}
	return combination, terms
}

// vanish reports whether some combinations of the vectors' entries are zero on the rows themselves.
func (p *reducedFold) vanish(combinations [][]float64) bool {
	if combinations == nil {
		return true
	}
	vector := make([]float64, p.length())
	values := make([]float64, len(combinations))
	squares := make([]float64, len(combinations))
	p.eachRow(func(i int) {
		p.fill(vector, i)
		kernel.Dots(values, combinations, vector)
		kernel.AddSquares(squares, 1, values)
	})
	return kernel.MaxAbs(squares) <= dependent*dependent
}

// squareDesign returns the coordinates as a design. Without an intercept, a last row puts the means back.
func (p *reducedFold) squareDesign() *Design {
	m, n := len(p.basis), p.target()
	d := &Design{Method: p.method}
	p.factors = slices.Repeat([]float64{1}, n)
	if d.Standardize {
		d.Scale = slices.Clone(p.factors)
		for j, own := range p.coordinates[:n] {
			p.factors[j] = 0
			if own != nil {
				d.Scale[j] = math.Sqrt(p.train[j][j])
				p.factors[j] = 1 / d.Scale[j]
			}
		}
	} else {
		m++
	}
	a := mat.NewDense(m, n, nil)
	for j, own := range p.coordinates[:n] {
		for k, v := range own {
			a.Set(k, j, v*p.factors[j])
		}
	}
	d.A = model.NewDense(a)
	d.B = p.coordinates[n]
	if !d.Standardize {
		root := math.Sqrt(p.train[p.one()][p.one()])
		kernel.Axpy(a.RawRowView(m-1), root, p.means[:n])
		d.B = append(d.B, root*p.means[n])
	}
	return d
}

// meter returns what adds each fit to a fold. A residual is a combination of a vector's entries, so the
// mean product of two residuals is a quadratic form in the moments.
func (p *reducedFold) meter(f *fold) func(Fit) {
	n, one := p.target(), p.one()
	total := p.test[one][one]
	f.variance = p.test[n][n] / total
	f.baseline = f.variance
	weights := make([]float64, one+1)
	previous := make([]float64, one+1)
	products := make([]float64, one+1)
	return func(fit Fit) {
		weights, previous = previous, weights
		for j, x := range fit.scatter(weights[:n]) {
			weights[j] = x * p.factors[j]
		}
		weights[n] = -1
		if !p.method.Standardize {
			weights[one] = kernel.Dot(weights[:one], p.means)
		}
		kernel.Combine(products, p.test[:one+1], weights)
		f.addSquares(fit.Param, max(0, kernel.Dot(products, weights))/total, kernel.Dot(products, previous)/total)
	}
}
