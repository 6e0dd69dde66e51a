package samples

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/scaling"
	"gapscope/model"
)

// separation is how many times stronger than any other a separating column, or combination of columns, is made.
// Without a variance of its own, it would make every small δ infeasible.
const separation = 10

// discriminate makes A the pooled covariance, and B the difference of the class means. Each
// column is measured in its pooled standard deviation, so that one δ suits them all.
func (d *Design) discriminate(t Table) {
	within := units{class: make([]int, len(t.Target)), scale: make([]float64, t.rows.columns()), factor: t.rootWeights(), storage: t.storage}
	var weights [2]float64
	var parts []Table
	for class, rows := range t.ByClass() {
		part := t.Subset(rows)
		parts = append(parts, part)
		means, squares := part.rows.moments(part.Weights)
		floats.Add(within.scale, squares)
		within.centres, weights[class] = append(within.centres, means), part.TotalWeight()
		for _, i := range rows {
			within.class[i] = class
		}
	}
	scaling.OrOne(scaling.Roots(within.scale, func(faint []int, lengths []scaling.Length) {
		for class, part := range parts {
			part.rows.addDeviations(lengths, faint, within.centres[class], part.Weights)
		}
	}))
	middle, difference := scaling.Between(within.centres[0], within.centres[1])

	// Two degrees of freedom go to the means. Weights below one are shares, not counts.
	total := weights[0] + weights[1]
	freedom := max(total-2*min(1, total/float64(len(t.Target))), total/3)
	d.Scale = floats.ScaleTo(make([]float64, len(difference)), 1/math.Sqrt(freedom), within.scale)
	d.B = floats.DivTo(make([]float64, len(difference)), difference, d.Scale)
	for j, apart := range difference {
		switch {
		case !within.centres[0].Constant[j] || !within.centres[1].Constant[j]:
		case apart == 0:
			d.Constant = append(d.Constant, j)
		default:
			d.B[j], d.Separating = 0, append(d.Separating, j)
		}
	}
	// Each separating column gets a row of its own, and so a small variance.
	strength := separation * max(1, kernel.MaxAbs(d.B))
	for _, j := range d.Separating {
		d.B[j], d.Scale[j] = math.Copysign(strength, difference[j]), math.Abs(difference[j])/strength
		within.extra = append(within.extra, []entry{{j, 1}})
	}
	w := t.rows.operator(within)
	d.Combined = separatingCombination(w, d.B, searched(within, len(t.Target)))
	if d.Combined != nil {
		// Adding bbᵀ/strength² to Σ gives every such combination a variance, and leaves Fisher's direction as it is.
		var row []entry
		for j, apart := range d.B {
			if _, isSeparating := slices.BinarySearch(d.Separating, j); !isSeparating {
				row = append(row, entry{j, apart / strength})
			}
		}
		within.extra = append(within.extra, row)
		w = t.rows.operator(within)
	}
	d.A = model.NewGram(w)
	d.scoring = (units{centres: []scaling.Centring{middle}, scale: d.Scale})
	if d.Priors {
		d.logOdds = math.Log(weights[1] / weights[0])
	}
}

// priorOffset is what Bayes' rule adds to the score xᵀ(a − middle), if that is normal in each
// class with the variance xᵀΣx, and with means xᵀ(μ₁ − μ₀) apart.
func priorOffset(logOdds, variance, apart float64) float64 {
	if apart <= 0 {
		return logOdds
	}
	return logOdds * variance / apart
}
