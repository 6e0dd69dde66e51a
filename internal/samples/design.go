package samples

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/scaling"
	"gapscope/model"
)

// Estimator is a kind of fit. It decides how rows enter the problem, and what a held-out row costs.
type Estimator int

const (
	// Squares is a regression that rests on sums of squares, and is judged by them.
	Squares Estimator = iota
	// Quantile is a regression with a free intercept and a pinball loss, and is judged by that.
	Quantile
	// Hinge separates two classes with a free intercept, and Discriminant by their means and
	// their pooled covariance. Both are judged by the share of rows that they get wrong.
	Hinge
	Discriminant
)

// IsPinball reports whether the loss is a [model.Pinball], whose x is constant between breakpoints.
func (e Estimator) IsPinball() bool { return e == Quantile || e == Hinge }

// Classifies reports whether the target is two classes.
func (e Estimator) Classifies() bool { return e == Hinge || e == Discriminant }

// LossName says what cross-validation measures.
func (e Estimator) LossName() string {
	return [...]string{Squares: "mean squared error", Quantile: "mean pinball loss", Hinge: "error rate", Discriminant: "error rate"}[e]
}

// Method says how a table is fitted.
type Method struct {
	Estimator
	// Standardize centres the columns and scales them to length one. For Squares it also
	// centres the target, which fits an intercept.
	Standardize bool
	// RowBound says that the parameter bounds single rows, which a weight does not change.
	RowBound bool
	// Level is that of a Quantile.
	Level float64
	// Priors makes a Discriminant favour the larger class, as Bayes' rule does.
	Priors bool
}

// Design is a table in the units in which it is fitted.
type Design struct {
	Method
	// A and B are the data of the problem. Loss is set for a pinball estimator.
	A    model.Operator
	B    []float64
	Loss model.Pinball
	// Scale is what each column was divided by, or nil.
	Scale []float64
	// Constant lists the columns found not to vary, and Separating those that differ between
	// the classes of a discriminant but not within them. Combined lists those of which a combination does so.
	Constant, Separating, Combined []int
	ConstantTarget                 bool

	// scoring takes rows to the matrix whose product with x is their score, less an offset.
	scoring units
	// fill is the value for a gap in each column, and nil if the table has none.
	fill []float64
	// target is what was taken off the target, or nil.
	target *scaling.Centring
	// logOdds is the prior of a discriminant.
	logOdds float64
	table   Table
}

// Design returns what is fitted to the table by a method. A discriminant needs a row of each class.
func (t Table) Design(m Method) *Design {
	d := &Design{Method: m, B: t.Target, table: t}
	if t.gaps {
		d.fill = t.rows.(dense).knownMeans(t.Weights)
		t.rows, t.given = t.rows.(dense).filled(d.fill), nil
	}
	if m.Estimator == Discriminant {
		d.discriminate(t)
		return d
	}
	if m.Standardize {
		d.standardize(t)
	}
	fitting := d.scoring
	fitting.storage = t.storage
	if m.Estimator == Squares && !m.RowBound && t.Weights != nil {
		fitting.factor = t.rootWeights()
		d.B = floats.MulTo(make([]float64, len(d.B)), d.B, fitting.factor)
	}
	d.A = t.given
	if d.A == nil || m.Standardize || fitting.factor != nil {
		d.A = t.rows.operator(fitting)
	}
	if m.IsPinball() {
		d.Loss = m.pinball(t)
	}
	return d
}

func (d *Design) standardize(t Table) {
	means, squares := t.rows.moments(t.Weights)
	d.Scale = scaling.OrOne(scaling.Roots(squares, func(faint []int, lengths []scaling.Length) {
		t.rows.addDeviations(lengths, faint, means, t.Weights)
	}))
	d.scoring = units{centres: []scaling.Centring{means}, scale: d.Scale, uncentred: d.IsPinball()}
	for j, constant := range means.Constant {
		if constant {
			d.Constant = append(d.Constant, j)
		}
	}
	target := t.targetMean()
	d.ConstantTarget = target.Constant[0]
	if d.IsPinball() {
		return
	}
	d.target, d.B = &target, make([]float64, len(t.Target))
	if !d.ConstantTarget {
		d.B = lessMean(t.Target, target)
	}
}

func (t Table) targetMean() scaling.Centring {
	return scaling.WeightedCentring(slices.Collect(slices.Chunk(t.Target, 1)), t.Weights)
}

func lessMean(values []float64, mean scaling.Centring) []float64 {
	centred := make([]float64, len(values))
	for i, v := range values {
		centred[i] = mean.Less(0, v)
	}
	return centred
}

func (m Method) pinball(t Table) model.Pinball {
	loss := model.Quantile(t.Target, m.Level)
	if m.Estimator == Hinge {
		loss = model.Hinge(t.Target)
	}
	if t.Weights != nil {
		var weighted model.Box
		for i, weight := range t.Weights {
			lower, upper := loss.Slopes.At(i)
			weighted.Lower = append(weighted.Lower, weight*lower)
			weighted.Upper = append(weighted.Upper, weight*upper)
		}
		loss.Slopes = weighted
	}
	return loss
}

// HasIntercept reports whether a constant goes with x.
func (d *Design) HasIntercept() bool { return d.Scale != nil || d.IsPinball() }

// Offset returns the constant that goes with x, in the design's own units.
func (d *Design) Offset(x []float64) float64 {
	switch {
	case d.IsPinball():
		return d.Loss.Intercept(product(d.A, x))
	case d.logOdds != 0:
		return priorOffset(d.logOdds, kernel.Dot(x, product(d.A, x)), kernel.Dot(x, d.B))
	}
	return 0
}

// ScoreAt returns what x and its offset make of one row without gaps, in the table's own units.
func (d *Design) ScoreAt(row, x []float64, offset float64) float64 {
	_, isSparse := d.table.rows.(sparse)
	score := offset
	for j, beta := range d.Original(x) {
		v := row[j]
		if means := d.scoring.centres; means != nil && (!isSparse || !d.scoring.uncentred || means[0].Constant[j]) {
			v = means[0].Less(j, v)
		}
		score += beta * v
	}
	if d.target != nil {
		score -= d.target.Less(0, 0)
	}
	return score
}

// Intercept returns the constant that goes with x and its offset, in the table's own units.
func (d *Design) Intercept(x []float64, offset float64) float64 {
	return d.ScoreAt(make([]float64, len(x)), x, offset)
}

// Original returns x in the units of the table's columns. It may be x itself.
func (d *Design) Original(x []float64) []float64 {
	if d.Scale == nil {
		return x
	}
	return floats.DivTo(make([]float64, len(x)), x, d.Scale)
}

// Centre returns the row that stands in for gaps. It is zero for a sparse table, which has none.
func (d *Design) Centre() []float64 {
	if rows, ok := d.table.rows.(dense); ok {
		return rows.knownMeans(d.table.Weights)
	}
	return make([]float64, d.table.rows.columns())
}

// held returns the matrix that scores some other rows, and their targets in the same units.
func (d *Design) held(t Table) (model.Operator, []float64) {
	if t.gaps {
		t.rows = t.rows.(dense).filled(d.fill)
	}
	if d.target != nil {
		t.Target = lessMean(t.Target, *d.target)
	}
	return t.rows.operator(d.scoring), t.Target
}

// Accuracy returns the weighted share of a table's rows whose class x gets right.
func (d *Design) Accuracy(t Table, x []float64) float64 {
	a, _ := d.held(t)
	return 1 - t.errorRate(product(a, x), d.Offset(x))
}

// Explained returns the R² of x on the rows that it was fitted to.
func (d *Design) Explained(x []float64) float64 {
	weights := d.table.Weights
	if !d.RowBound {
		weights = nil // They are in A and B.
	}
	var misfit, total float64
	for i, fitted := range product(d.A, x) {
		weight := scaling.Weight(weights, i)
		misfit = misfit + weight*(fitted-d.B[i])*(fitted-d.B[i])
		total = total + weight*d.B[i]*d.B[i]
	}
	return explained(misfit, total)
}

// explained returns R², given the squared errors of a fit and of the mean.
func explained(misfit, total float64) float64 {
	if total == 0 {
		return 1
	}
	return 1 - misfit/total
}

func product(a model.Operator, x []float64) []float64 {
	m, _ := a.Dims()
	ax := make([]float64, m)
	a.Apply(ax, x)
	return ax
}
