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
	// Up to smallMoments, the folds' moments may have more entries than half the table.
	smallMoments = 1 << 22
)

// reduction is the moments of each part of a split.
type reduction struct {
	*vectors
	method Method
	split  split
	parts  [][]int
	sums   []moments
}

// reduce returns nil unless the design is one of least squares on a tall dense table. If ctx ends,
// the reduction means nothing.
func (d *Design) reduce(ctx context.Context, s split, threads int) *reduction {
	rows, isDense := d.table.rows.(dense)
	if !isDense || d.Estimator != Squares || d.RowBound || len(rows) < 4*rows.columns() {
		return nil
	}
	parts := s.parts()
	r := &reduction{vectors: newVectors(d.table), method: d.Method, split: s, parts: parts, sums: make([]moments, len(parts))}
	size := len(parts) * r.length() * r.length()
	if size > max(smallMoments, len(rows)*rows.columns()/2) || len(parts) > len(rows)/4 {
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
	// size is the diagonal of train before that, whose rounding it has.
	size, means []float64
	// factors take x to the weights of the columns. They are zero for one that is left out.
	factors []float64
	// coordinates has each column, and the target, in an orthonormal basis. That of a column in
	// basis ends with its own vector.
	coordinates [][]float64
	basis       []int
}

// design returns a square design for the rows that a fold is fitted to, and what measures its fits on the held-out ones.
// It returns nil if the moments have too few digits.
func (r *reduction) design(f int, measures *fold) (*Design, func(Fit)) {
	var learnt []moments
	for part, sum := range r.sums {
		if r.split.learns(f, part) {
			learnt = append(learnt, sum)
		}
	}
	p := &reducedFold{reduction: r, fold: f, train: sumOf(learnt...), test: sumOf(r.sums[f])}
	if !p.centred() || !p.factorise() {
		return nil, nil
	}
	return p.table(), p.scorer(measures)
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

// centred fills the gaps and takes off the means. It reports false if a column has only gaps.
func (p *reducedFold) centred() bool {
	one := p.one()
	do := func(c change) {
		p.changes = append(p.changes, c)
		p.train.apply(c)
		p.test.apply(c)
	}
	total := p.train[one][one]
	for k, j := range p.gapped {
		known := total - p.train[one+1+k][one]
		if !(known > independent*total) {
			return false
		}
		do(change{j, one + 1 + k, p.train[j][one] / known})
	}
	for j := range one {
		shift := p.train[j][one] / total
		p.size, p.means = append(p.size, p.train[j][j]), append(p.means, p.centre[j]+shift)
		do(change{j, one, -shift})
	}
	return true
}

// constant applies the test of [scaling.Centring] to a column whose moments leave it possible.
func (p *reducedFold) constant(j int) (value float64, is bool) {
	const few = 0x1p-46
	if squares, mean := p.train[j][j], few*p.means[j]; squares > independent*p.size[j] && squares > mean*mean*p.train[p.one()][p.one()] {
		return 0, false
	}
	first, spread := math.NaN(), 0.0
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
				p.coordinates, p.means[j] = append(p.coordinates, nil), value
				continue
			}
		}
		if scaling.IsFaint(p.train[j][j]) {
			return false
		}
		own := make([]float64, len(p.basis), len(p.basis)+1)
		for k, other := range p.basis {
			own[k] = (p.train[j][other] - kernel.Dot(p.coordinates[other][:k], own[:k])) / p.coordinates[other][k]
		}
		// The pivot is the squared length of this combination of columns.
		combination := make([]float64, p.length())
		rest := slices.Clone(own)
		terms := p.size[j]
		combination[j] = 1
		for k, other := range slices.Backward(p.basis) {
			weight := -rest[k] / p.coordinates[other][k]
			kernel.Axpy(rest[:k], weight, p.coordinates[other][:k])
			combination[other], terms = weight, terms+weight*weight*p.size[other]
		}
		switch pivot := p.train[j][j] - kernel.Dot(own, own); {
		case pivot > independent*terms:
			own, p.basis = append(own, math.Sqrt(pivot)), append(p.basis, j)
		case j == p.target() || !(pivot < dependent*terms && p.train[j][j] > independent*terms):
			return false
		default:
			kernel.Mix(combination, 1/math.Sqrt(terms), combination, 0, combination)
			combinations = append(combinations, before(p.changes, combination))
		}
		p.coordinates = append(p.coordinates, own)
	}
	return p.vanish(combinations)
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

// table returns the coordinates as a design. Without an intercept, a last row puts the means back.
func (p *reducedFold) table() *Design {
	n, m := p.target(), len(p.basis)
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
	d.A, d.B = model.NewDense(a), p.coordinates[n]
	if !d.Standardize {
		root := math.Sqrt(p.train[p.one()][p.one()])
		kernel.Axpy(a.RawRowView(m-1), root, p.means[:n])
		d.B = append(d.B, root*p.means[n])
	}
	return d
}

// scorer fills a fold, fit by fit. A residual is a combination of a vector's entries, so the
// mean product of two residuals is a quadratic form in the moments.
func (p *reducedFold) scorer(f *fold) func(Fit) {
	n, one, total := p.target(), p.one(), p.test[p.one()][p.one()]
	f.variance = p.test[n][n] / total
	f.baseline = f.variance
	weights := make([]float64, one+1)
	last := make([]float64, one+1)
	products := make([]float64, one+1)
	return func(fit Fit) {
		weights, last = last, weights
		for j, x := range fit.scatter(weights[:n]) {
			weights[j] = x * p.factors[j]
		}
		weights[n] = -1
		if !p.method.Standardize {
			weights[one] = kernel.Dot(weights[:one], p.means)
		}
		kernel.Combine(products, p.test[:one+1], weights)
		f.addSquares(fit.Param, max(0, kernel.Dot(products, weights))/total, kernel.Dot(products, last)/total)
	}
}
