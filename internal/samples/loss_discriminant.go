package samples

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/scaling"
	"gapscope/model"
)

const (
	// separation is how many times stronger than any other a separating column, or combination of columns, is made.
	// Without a variance of its own, it would make every small δ infeasible.
	separation = 10
	// The degrees of freedom of the pooled covariance are at least the total weight over mostFreedomLost,
	// which keeps them positive in a table of two rows.
	mostFreedomLost = 3
)

// DiscriminantLoss separates two classes by Fisher's equations Σx = μ₁ − μ₀, where Σ is their pooled covariance.
// It needs a row of each class.
type DiscriminantLoss struct {
	byErrorRate
	// Priors makes it favour the larger class, as Bayes' rule does.
	Priors bool
}

// Traits implements [Loss].
func (DiscriminantLoss) Traits() Traits {
	return Traits{Path: Linear, Classifies: true, ErrorRate: true, Averaged: true}
}

// Words implements [Loss].
func (DiscriminantLoss) Words() Words {
	return Words{Error: errorRateName, RowTitle: "residual Ax − b", Row: residual}
}

// Prepare implements [Loss]. A is Σ, and B is μ₁ − μ₀. Each column is measured in its pooled standard deviation,
// so that one δ suits them all.
func (l DiscriminantLoss) Prepare(d *Design, t Table) {
	within, weights := withinClasses(t)
	middle, difference := scaling.Between(within.centres[0], within.centres[1])

	// Two degrees of freedom go to the means. Weights below one are shares, not counts.
	total := weights[0] + weights[1]
	freedom := max(total-2*min(1, total/float64(len(t.Target))), total/mostFreedomLost)
	d.Scale = floats.ScaleTo(make([]float64, len(difference)), 1/math.Sqrt(freedom), within.scale)
	d.B = floats.DivTo(make([]float64, len(difference)), difference, d.Scale)
	d.A = model.NewGram(d.covarianceFactor(t, within, difference))
	d.scoring = units{centres: []scaling.Centring{middle}, scale: d.Scale}
	if l.Priors {
		d.logOdds = math.Log(weights[1] / weights[0])
	}
}

// withinClasses returns the units in which each row has the mean of its class taken off and each column has length one.
// It also returns the weight of each class.
func withinClasses(t Table) (within units, weights [2]float64) {
	within = units{
		class:  make([]int, len(t.Target)),
		scale:  make([]float64, t.rows.columns()),
		factor: t.rootWeights(),
		buffer: t.buffer,
	}
	var parts [2]Table
	for class, rows := range t.byClass() {
		part := t.Subset(rows)
		parts[class] = part
		weights[class] = part.TotalWeight()
		means, squares := part.rows.moments(part.Weights)
		floats.Add(within.scale, squares)
		within.centres = append(within.centres, means)
		for _, i := range rows {
			within.class[i] = class
		}
	}
	scaling.OrOne(scaling.Roots(within.scale, func(faint []int, lengths []scaling.Length) {
		for class, part := range parts {
			part.rows.addDeviations(lengths, faint, within.centres[class], part.Weights)
		}
	}))
	return within, weights
}

// covarianceFactor returns W with Σ = WᵀW. Whatever separates the classes perfectly has no variance within them, and gets
// a small one from a further row of W. The design lists such columns, and their entries of B and Scale change to match.
func (d *Design) covarianceFactor(t Table, within units, difference []float64) model.Operator {
	for j, apart := range difference {
		constantInBoth := within.centres[0].Constant[j] && within.centres[1].Constant[j]
		switch {
		case constantInBoth && apart == 0:
			d.Constant = append(d.Constant, j)
		case constantInBoth:
			d.Separating = append(d.Separating, j)
			d.B[j] = 0
		}
	}
	strength := separation * max(1, kernel.MaxAbs(d.B))
	for _, j := range d.Separating {
		d.B[j] = math.Copysign(strength, difference[j])
		d.Scale[j] = math.Abs(difference[j]) / strength
		within.extra = append(within.extra, []entry{{j, 1}})
	}
	w := t.rows.operator(within)
	d.Combined = separatingCombination(w, d.B, searchedColumns(within, len(t.Target)))
	if d.Combined == nil {
		return w
	}
	// Adding bbᵀ/strength² to Σ gives every such combination a variance, and leaves Fisher's direction as it is.
	var row []entry
	for j, apart := range d.B {
		if _, isSeparating := slices.BinarySearch(d.Separating, j); !isSeparating {
			row = append(row, entry{j, apart / strength})
		}
	}
	within.extra = append(within.extra, row)
	return t.rows.operator(within)
}

// Offset implements [Loss].
func (DiscriminantLoss) Offset(d *Design, x []float64) float64 {
	if d.logOdds == 0 {
		return 0
	}
	return priorOffset(d.logOdds, kernel.Dot(x, product(d.A, x)), kernel.Dot(x, d.B))
}

// priorOffset is what Bayes' rule adds to the score xᵀ(a − middle), if that is normal in each
// class with the variance xᵀΣx, and with means xᵀ(μ₁ − μ₀) apart.
func priorOffset(logOdds, variance, apart float64) float64 {
	if apart <= 0 {
		return logOdds
	}
	return logOdds * variance / apart
}

// Meter implements [Loss]. The error rate changes between the breakpoints too, wherever a held-out row changes sides.
func (DiscriminantLoss) Meter(h *HeldOut) Meter {
	var previous direction
	return Meter{Measure: func(fit Fit) {
		now := newDirection(h.Design, h.X, previous.x)
		if previous.x == nil {
			offset := priorOffset(h.Design.logOdds, now.variance, now.apart)
			h.fold.loss.addStep(fit.Param, h.table.errorRate(h.Scores, offset))
		} else {
			wrong, flips := flipsBetween(h, previous, now)
			recordFlips(h, fit.Param, wrong, flips)
		}
		previous = now
	}}
}

// direction is a breakpoint's x, with what [priorOffset] needs of it.
type direction struct {
	x []float64
	// apart is xᵀ(μ₁ − μ₀). variance is xᵀΣx, and covariance that product with the previous x; they are 0 without priors.
	apart, variance, covariance float64
}

// newDirection copies x. previous is nil at the first breakpoint.
func newDirection(d *Design, x, previous []float64) direction {
	now := direction{x: slices.Clone(x), apart: kernel.Dot(d.B, x)}
	if d.logOdds != 0 {
		sigmaX := product(d.A, x)
		now.variance = kernel.Dot(sigmaX, x)
		if previous != nil {
			now.covariance = kernel.Dot(sigmaX, previous)
		}
	}
	return now
}

// flip is a held-out row that changes sides, a share of the way along a segment. It changes the weight of the wrong rows.
type flip struct{ share, change float64 }

// flipsBetween returns the weight of the wrong rows at the start of the latest segment, and its flips in order.
// Along the segment a row's score is linear, and times xᵀ(μ₁ − μ₀) the prior's offset is quadratic,
// so the row flips at the roots of a quadratic.
func flipsBetween(h *HeldOut, start, end direction) (wrong float64, flips []flip) {
	logOdds := h.Design.logOdds
	for i, score := range h.Scores {
		// The decision is p(1−t)² + 2q·t(1−t) + r·t², for t from 0 to 1.
		before := h.previous[i]
		p := before
		q := (before + score) / 2
		r := score
		if logOdds != 0 {
			p = before*start.apart + logOdds*start.variance
			q = (before*end.apart+score*start.apart)/2 + logOdds*end.covariance
			r = score*end.apart + logOdds*end.variance
		}
		var from, previousCost float64
		for _, to := range append(rootsWithin(p, q, r), 1) {
			t := (from + to) / 2
			cost := h.table.weight(i) * misses(p*(1-t)*(1-t)+2*q*t*(1-t)+r*t*t, h.Target[i])
			if from == 0 {
				wrong += cost
			} else if cost != previousCost {
				flips = append(flips, flip{share: from, change: cost - previousCost})
			}
			from = to
			previousCost = cost
		}
	}
	slices.SortFunc(flips, func(a, b flip) int { return cmp.Compare(a.share, b.share) })
	return wrong, flips
}

// recordFlips extends the fold's curve down to param, with a step for each flip that rounding leaves a place of its own.
func recordFlips(h *HeldOut, param, wrong float64, flips []flip) {
	rates := &h.fold.loss
	top := rates.lastParam()
	total := h.table.TotalWeight()
	for _, f := range flips {
		at := top + f.share*(param-top)
		if at > param && at < rates.lastParam() {
			rates.addStep(at, max(0, wrong/total))
		}
		wrong += f.change
	}
	rates.addStep(param, max(0, wrong/total))
}

// rootsWithin returns the t strictly between 0 and 1, rising, at which
// p(1−t)² + 2q·t(1−t) + r·t² is zero.
func rootsWithin(p, q, r float64) (roots []float64) {
	// In u = t/(1−t), that is p + 2qu + ru².
	large := -q - math.Copysign(math.Sqrt(q*q-p*r), q)
	for _, u := range []float64{large / r, p / large} {
		if t := u / (1 + u); u > 0 && t < 1 {
			roots = append(roots, t)
		}
	}
	slices.Sort(roots)
	return roots
}
