package solvers_test

import (
	"math"
	"math/big"
	"slices"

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

// program is: minimise ⟨cost, z⟩ subject to rows·z ≤ rhs and z ≥ 0. No cost is negative.
type program struct {
	cost, rhs []rational
	rows      [][]rational
}

// between adds lower ≤ ⟨row, z⟩ ≤ upper, with both sides moved by shift. A side may be infinite.
func (p *program) between(lower, upper, shift float64, row []rational) {
	for _, side := range [][2]float64{{-1, lower}, {1, upper}} {
		if sign := side[0]; !math.IsInf(side[1], 0) {
			signed := exactVector(make([]float64, len(p.cost)))
			for k, v := range row {
				signed[k] = addProduct(signed[k], exactly(sign), v)
			}
			p.rows = append(p.rows, signed)
			p.rhs = append(p.rhs, addProduct(exactly(sign*shift), exactly(sign), exactly(side[1])))
		}
	}
}

// splitRow returns row i of a matrix for z = (x⁺, x⁻).
func splitRow(columns [][]rational, i int) (row []rational) {
	for _, column := range columns {
		row = append(row, column[i], negated(column[i]))
	}
	return row
}

// exactLinf returns the least ‖x‖₁ subject to |Ax − b|ᵢ ≤ widthᵢ, or +Inf.
func exactLinf(columns [][]rational, b, width []float64) float64 {
	p := program{cost: exactVector(slices.Repeat([]float64{1}, 2*len(columns)))}
	for i := range b {
		p.between(-width[i], width[i], b[i], splitRow(columns, i))
	}
	return p.optimum()
}

// optimum is +Inf if the program is infeasible. It runs the simplex method, with Bland's rule,
// on the dual: maximise −⟨rhs, y⟩ subject to −rowsᵀy ≤ cost and y ≥ 0.
func (p *program) optimum() float64 {
	m, n := len(p.rows), len(p.cost)
	last := m + n
	tableau, basic := make([][]rational, n+1), make([]int, n)
	for r := range tableau {
		tableau[r] = exactVector(make([]float64, last+1))
	}
	objective := tableau[n]
	for i, row := range p.rows {
		objective[i] = new(big.Rat).Set(p.rhs[i])
		for j, v := range row {
			tableau[j][i] = negated(v)
		}
	}
	for r := range basic {
		basic[r] = m + r
		tableau[r][m+r] = exactly(1)
		tableau[r][last] = new(big.Rat).Set(p.cost[r])
	}
	for c := 0; c < last; c++ {
		if objective[c].Sign() >= 0 {
			continue
		}
		best, least := -1, new(big.Rat)
		for r, row := range tableau[:n] {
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
		basic[best] = c
		c = -1 // Bland's rule looks from the first column again.
	}
	return rounded(objective[last])
}

// exactLasso returns the least ‖x‖₁ + ‖Ax − b‖²/(2λ), by trying every pattern of signs.
func exactLasso(a *mat.Dense, b []float64, lambda float64) float64 {
	columns := exactColumns(a, false)
	gram := exactColumns(a, true)
	target := exactVector(b)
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
