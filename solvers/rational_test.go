package solvers_test

import (
	"math"
	"math/big"

	"gonum.org/v1/gonum/mat"
)

// This file solves small problems in exact rational arithmetic, as the judge of
// verdicts on data that double precision cannot be trusted with.

type rational = *big.Rat

func exactly(v float64) rational { return new(big.Rat).SetFloat64(v) }

func rounded(r rational) float64 {
	v, _ := r.Float64()
	return v
}

// addProduct returns a + b·c.
func addProduct(a, b, c rational) rational { return new(big.Rat).Add(a, new(big.Rat).Mul(b, c)) }

func negated(a rational) rational { return new(big.Rat).Neg(a) }

func exactVector(v []float64) []rational {
	exact := make([]rational, len(v))
	for i := range v {
		exact[i] = exactly(v[i])
	}
	return exact
}

func exactDot(x, y []rational) rational {
	sum := new(big.Rat)
	for i := range x {
		sum = addProduct(sum, x[i], y[i])
	}
	return sum
}

// exactColumns returns the columns of a, or with gram those of aᵀa.
func exactColumns(a *mat.Dense, gram bool) [][]rational {
	_, n := a.Dims()
	columns, products := make([][]rational, n), make([][]rational, n)
	for j := range n {
		columns[j] = exactVector(mat.Col(nil, j, a))
	}
	if !gram {
		return columns
	}
	for j := range n {
		for i := range n {
			products[j] = append(products[j], exactDot(columns[i], columns[j]))
		}
	}
	return products
}

// eliminate makes column c of the tableau the unit vector of row r.
func eliminate(tableau [][]rational, r, c int) {
	pivot := tableau[r][c]
	for k, v := range tableau[r] {
		tableau[r][k] = new(big.Rat).Quo(v, pivot)
	}
	for i, row := range tableau {
		if factor := negated(row[c]); i != r && factor.Sign() != 0 {
			for k := range row {
				row[k] = addProduct(row[k], factor, tableau[r][k])
			}
		}
	}
}

// exactLinf returns the least ‖x‖₁ subject to |Ax − b|ᵢ ≤ widthᵢ, or +Inf. It
// runs the simplex method, with Bland's rule, on the dual: maximise
// −⟨b,y⟩ − Σ widthᵢ|yᵢ| subject to ‖Aᵀy‖∞ ≤ 1.
func exactLinf(columns [][]rational, b, width []float64) float64 {
	m, n := len(b), len(columns)
	last := 2*m + 2*n
	tableau, basic := make([][]rational, 2*n+1), make([]int, 2*n)
	for r := range tableau {
		tableau[r] = exactVector(make([]float64, last+1))
	}
	objective := tableau[2*n]
	for i := range m {
		objective[i], objective[m+i] = addProduct(exactly(width[i]), exactly(1), exactly(b[i])), addProduct(exactly(width[i]), exactly(-1), exactly(b[i]))
		for j, column := range columns {
			tableau[j][i], tableau[j][m+i], tableau[n+j][i], tableau[n+j][m+i] = column[i], negated(column[i]), negated(column[i]), column[i]
		}
	}
	for r := range basic {
		basic[r], tableau[r][2*m+r], tableau[r][last] = 2*m+r, exactly(1), exactly(1)
	}
	for c := 0; c < last; c++ {
		if objective[c].Sign() >= 0 {
			continue
		}
		best, least := -1, new(big.Rat)
		for r, row := range tableau[:2*n] {
			if row[c].Sign() > 0 {
				ratio := new(big.Rat).Quo(row[last], row[c])
				if order := ratio.Cmp(least); best < 0 || order < 0 || order == 0 && basic[r] < basic[best] {
					best, least = r, ratio
				}
			}
		}
		if best < 0 {
			return math.Inf(1)
		}
		eliminate(tableau, best, c)
		basic[best], c = c, -1
	}
	return rounded(objective[last])
}

// exactLasso returns the least ‖x‖₁ + ‖Ax − b‖²/(2λ), by trying every pattern of signs.
func exactLasso(a *mat.Dense, b []float64, lambda float64) float64 {
	columns, gram, target := exactColumns(a, false), exactColumns(a, true), exactVector(b)
	least := math.Inf(1)
patterns:
	for pattern := range int(math.Pow(3, float64(len(columns)))) {
		var support, signs []int
		for j, rest := 0, pattern; rest > 0; j, rest = j+1, rest/3 {
			if rest%3 > 0 {
				support, signs = append(support, j), append(signs, 2*(rest%3)-3)
			}
		}
		k := len(support)
		system, rhs := make([][]rational, k), make([]rational, k)
		for p, j := range support {
			for _, i := range support {
				system[p] = append(system[p], gram[j][i])
			}
			rhs[p] = addProduct(exactDot(columns[j], target), exactly(-lambda), exactly(float64(signs[p])))
			system[p] = append(system[p], rhs[p])
		}
		for p := range k {
			if system[p][p].Sign() == 0 {
				continue patterns
			}
			eliminate(system, p, p)
		}
		// At a solution of these equations, 2λ times the objective is ‖b‖² − ⟨x, rhs⟩.
		value := exactDot(target, target)
		for p, row := range system {
			if row[k].Sign() != signs[p] {
				continue patterns
			}
			value = addProduct(value, negated(row[k]), rhs[p])
		}
		least = min(least, rounded(value)/(2*lambda))
	}
	return least
}
