package linalg

import (
	"slices"

	"gapscope/internal/samples"
	"gapscope/model"
	"gapscope/solvers/internal/dd"
)

// Accurate multiplies by an operator in double-double arithmetic. For XᵀX it
// works from the entries of X, so that squaring the condition number loses nothing.
type Accurate struct {
	// a is the operator itself, or X if gram is set.
	a    model.Operator
	gram bool
	// rows and columns are those of a, made on first use.
	rows, columns *Lines
	// products has the entries of XᵀX that were asked for.
	products map[[2]int]dd.Float
	// column is that of XᵀX at columnIndex, or nil.
	column      []dd.Float
	columnIndex int
}

// NewAccurate returns the accurate products of a.
func NewAccurate(a model.Operator) *Accurate {
	accurate := &Accurate{a: a, products: map[[2]int]dd.Float{}}
	if gram, ok := a.(*model.Gram); ok {
		accurate.a = gram.Factor()
		accurate.gram = true
	}
	return accurate
}

// prepareLines makes the lines on first use, since those of a sparse matrix are large.
func (a *Accurate) prepareLines() {
	if a.columns == nil {
		a.rows, a.columns = NewLines(a.a)
	}
}

// Apply returns Ax, where x is zero but for the given entries.
func (a *Accurate) Apply(index []int, x []dd.Float) []dd.Float {
	if a.gram {
		return a.FactorAdjoint(a.FactorApply(index, x))
	}
	return a.FactorApply(index, x)
}

// Adjoint returns Aᵀy, where y is zero but for the given entries.
func (a *Accurate) Adjoint(index []int, y []dd.Float) []dd.Float {
	if a.gram {
		return a.Apply(index, y)
	}
	m, _ := a.a.Dims()
	return a.FactorAdjoint(spread(m, index, y))
}

// spread returns the vector of length n that is zero but for the given entries.
func spread(n int, index []int, v []dd.Float) []dd.Float {
	dense := make([]dd.Float, n)
	for k, i := range index {
		dense[i] = v[k]
	}
	return dense
}

// FactorApply is Apply for the X of XᵀX, or for any other operator itself.
func (a *Accurate) FactorApply(index []int, x []dd.Float) []dd.Float {
	m, n := a.a.Dims()
	sum := make([]dd.Float, m)
	if c := sparseParts(a.a); c != nil {
		x = spread(n, index, x)
		c.Sparse.DoNonZero(func(i, j int, v float64) {
			if x[j].Hi != 0 {
				sum[i] = sum[i].AddProduct(x[j], dd.Of(v))
			}
		})
		addOuter(sum, c.Left, c.Right, x)
		return sum
	}
	a.prepareLines()
	for k, j := range index {
		addLine(sum, x[k], a.columns.Take(j))
		a.columns.Release(j)
	}
	return sum
}

// FactorAdjoint returns Xᵀy for the X of XᵀX, or for any other operator itself.
func (a *Accurate) FactorAdjoint(y []dd.Float) []dd.Float {
	_, n := a.a.Dims()
	sum := make([]dd.Float, n)
	if c := sparseParts(a.a); c != nil {
		c.Sparse.DoNonZero(func(i, j int, v float64) {
			if y[i].Hi != 0 {
				sum[j] = sum[j].AddProduct(y[i], dd.Of(v))
			}
		})
		addOuter(sum, c.Right, c.Left, y)
		return sum
	}
	a.prepareLines()
	for i, weight := range y {
		if weight.Hi != 0 {
			addLine(sum, weight, a.rows.Take(i))
			a.rows.Release(i)
		}
	}
	return sum
}

// sparseParts returns the stored parts of a sparse matrix, centred or not, and nil for any other operator.
func sparseParts(a model.Operator) *samples.Centred {
	if sparse, ok := a.(*model.Sparse); ok {
		return &samples.Centred{Sparse: sparse}
	}
	centred, _ := a.(*samples.Centred)
	return centred
}

// addOuter adds Σₖ left[k]·⟨right[k], x⟩.
func addOuter(sum []dd.Float, left, right [][]float64, x []dd.Float) {
	for k, line := range left {
		addLine(sum, dd.Dot(dd.Widen(1, right[k]), x), line)
	}
}

// addLine adds weight·line to sum.
func addLine(sum []dd.Float, weight dd.Float, line []float64) {
	for i, v := range line {
		if v != 0 {
			sum[i] = sum[i].AddProduct(weight, dd.Of(v))
		}
	}
}

// Entries returns column j of A, at the given rows.
func (a *Accurate) Entries(rows []int, j int) []dd.Float {
	if !a.gram {
		a.prepareLines()
		defer a.columns.Release(j)
		return dd.Widen(1, samples.Pick(a.columns.Take(j), rows))
	}
	// XᵀX is symmetric, so one triangle is kept.
	place := func(i int) [2]int { return [2]int{min(i, j), max(i, j)} }
	unknown := slices.DeleteFunc(slices.Clone(rows), func(i int) bool {
		_, known := a.products[place(i)]
		return known
	})
	for _, i := range unknown {
		// For a sparse X, product computes a whole column. A single unknown entry is that of a row
		// new to a basis, which the next columns will lack too, and that row's own column has them all.
		if len(unknown) == 1 {
			a.products[place(i)] = a.product(j, i)
		} else {
			a.products[place(i)] = a.product(i, j)
		}
	}
	entries := make([]dd.Float, len(rows))
	for q, i := range rows {
		entries[q] = a.products[place(i)]
	}
	return entries
}

// product returns an entry of XᵀX. For a sparse X it computes and keeps all of column j.
func (a *Accurate) product(i, j int) (sum dd.Float) {
	if sparseParts(a.a) != nil {
		if a.column == nil || a.columnIndex != j {
			a.column = a.Apply([]int{j}, []dd.Float{dd.Of(1)})
			a.columnIndex = j
		}
		return a.column[i]
	}
	a.prepareLines()
	defer a.columns.Release(i)
	defer a.columns.Release(j)
	other := a.columns.Take(j)
	for at, v := range a.columns.Take(i) {
		if v != 0 && other[at] != 0 {
			sum = sum.AddProduct(dd.Of(v), dd.Of(other[at]))
		}
	}
	return sum
}

// AccurateApply returns a.Apply with every entry of the result correctly rounded,
// however much cancels in it. It returns nil unless the entries of a are stored.
func AccurateApply(a model.Operator) func(dst, x []float64) {
	sign := 1.0
	product := (*Accurate).Apply
	if adjoint, ok := a.(NegatedAdjoint); ok {
		a = adjoint.Operator
		sign = -1
		product = (*Accurate).Adjoint
	}
	accurate := NewAccurate(a)
	if sparseParts(accurate.a) == nil && storedRows(accurate.a) == nil {
		return nil
	}
	return func(dst, x []float64) {
		var index []int
		var values []dd.Float
		for j, v := range x {
			if v != 0 {
				index = append(index, j)
				values = append(values, dd.Of(sign*v))
			}
		}
		dd.Round(dst, product(accurate, index, values))
	}
}
