package samples

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/numeric/scaling"
	"gapscope/model"
)

// Method says how a table is fitted.
type Method struct {
	// Loss is nil for least squares.
	Loss Loss
	// Standardize centres the columns and scales them to length one.
	Standardize bool
}

// InterceptFunction is a function of the rows' scores z that adds the best constant to them all.
type InterceptFunction interface {
	model.Function
	// Intercept returns that constant.
	Intercept(z []float64) float64
}

// Design is a table in the units in which it is fitted.
type Design struct {
	Method
	// A and B are the data of the problem. G is nil unless the loss has a free intercept.
	A model.Operator
	B []float64
	G InterceptFunction
	// Scale is what each column was divided by, or nil.
	Scale []float64
	// Constant lists the columns found not to vary, and Separating those that differ between
	// the classes of a discriminant but not within them. Combined lists those of which a combination does so.
	Constant, Separating, Combined []int
	ConstantTarget                 bool

	table Table
	// scoring takes rows to the matrix whose product with x is their score, less an offset.
	scoring units
	// fill is the value for a gap in each column, and nil if the table has none.
	fill []float64
	// targetMean is what was taken off the target, or nil.
	targetMean *scaling.Centring
	// logOdds is the prior of the second class, for a loss that adds one to its scores.
	logOdds float64
}

// Design returns what is fitted to the table by a method.
func (t Table) Design(m Method) *Design {
	if m.Loss == nil {
		m.Loss = SquaresLoss{}
	}
	d := &Design{Method: m, B: t.Target, table: t}
	if t.gaps {
		rows := t.rows.(dense)
		d.fill = rows.knownMeans(t.Weights)
		t.rows = rows.filled(d.fill)
		t.given = nil
	}
	m.Loss.Prepare(d, t)
	return d
}

// UseRows makes A the rows of the table, standardised if the method asks for it, and leaves B the target.
// It is for a loss with a free intercept, which takes up the means, so that a sparse table keeps its zeros.
// The weights are left to the loss.
func (d *Design) UseRows(t Table) {
	if d.Standardize {
		d.standardize(t)
		d.scoring.keepZeros = true
	}
	d.setMatrix(t, nil)
}

// standardize learns the means and lengths of the columns, and returns the mean of the target.
func (d *Design) standardize(t Table) (targetMean scaling.Centring) {
	means, squares := t.rows.moments(t.Weights)
	d.Scale = scaling.OrOne(scaling.Roots(squares, func(faint []int, lengths []scaling.Length) {
		t.rows.addDeviations(lengths, faint, means, t.Weights)
	}))
	d.scoring = units{centres: []scaling.Centring{means}, scale: d.Scale}
	for j, constant := range means.Constant {
		if constant {
			d.Constant = append(d.Constant, j)
		}
	}
	targetMean = t.targetMean()
	d.ConstantTarget = targetMean.Constant[0]
	return targetMean
}

// setMatrix makes A the rows in the units of scoring, each times its factor. The factors may be nil.
// A matrix that needs no change is not copied.
func (d *Design) setMatrix(t Table, factors []float64) {
	if t.given != nil && !d.Standardize && factors == nil {
		d.A = t.given
		return
	}
	fitting := d.scoring
	fitting.factor = factors
	fitting.buffer = t.buffer
	d.A = t.rows.operator(fitting)
}

// inOwnUnits returns the matrix that scores some other rows, and their targets in the units of those scores.
func (d *Design) inOwnUnits(t Table) (model.Operator, []float64) {
	if t.gaps {
		t.rows = t.rows.(dense).filled(d.fill)
	}
	if d.targetMean != nil {
		t.Target = lessMean(t.Target, *d.targetMean)
	}
	return t.rows.operator(d.scoring), t.Target
}

// Traits are those of the design's loss.
func (d *Design) Traits() Traits { return d.Loss.Traits() }

// Predicts says what is predicted of a target with this name.
func (d *Design) Predicts(target string) string {
	if statistic := d.Loss.Words().Statistic; statistic != "" {
		return statistic + " of " + target
	}
	return target
}

// HasIntercept reports whether a constant goes with x.
func (d *Design) HasIntercept() bool { return d.Scale != nil || d.G != nil }

// Offset returns the constant that goes with x, in the design's own units.
func (d *Design) Offset(x []float64) float64 { return d.Loss.Offset(d, x) }

// BestIntercept returns the constant that G adds to Ax. It is the offset of a loss with a free intercept.
func (d *Design) BestIntercept(x []float64) float64 { return d.G.Intercept(product(d.A, x)) }

// Predict turns z = Ax into what is compared with B, in place: it adds a free intercept, and undoes the link.
func (d *Design) Predict(z []float64) {
	if d.G != nil {
		floats.AddConst(d.G.Intercept(z), z)
	}
	if inverse := d.Traits().Link.Inverse; inverse != nil {
		for i, score := range z {
			z[i] = inverse(score)
		}
	}
}

// ScoreAt returns what x and its offset make of one row without gaps, in the table's own units.
func (d *Design) ScoreAt(row, x []float64, offset float64) float64 {
	score := offset
	for j, beta := range d.Original(x) {
		v := row[j]
		if d.isCentred(j) {
			v = d.scoring.centres[0].Less(j, v)
		}
		score += beta * v
	}
	if d.targetMean != nil {
		score -= d.targetMean.Less(0, 0)
	}
	return score
}

// isCentred reports whether the scores have the mean of column j taken off. A constant column always has, as it is zero.
func (d *Design) isCentred(j int) bool {
	if d.scoring.centres == nil {
		return false
	}
	_, isSparse := d.table.rows.(sparse)
	keepsMeans := isSparse && d.scoring.keepZeros
	return !keepsMeans || d.scoring.centres[0].Constant[j]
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

// Deviation returns the standard deviation of a standardised column, in the design's units.
func (d *Design) Deviation() float64 {
	if d.Traits().Averaged {
		return 1
	}
	return 1 / math.Sqrt(d.table.TotalWeight())
}

// Centre returns the row that stands in for gaps. It is zero for a sparse table, which has none.
func (d *Design) Centre() []float64 {
	if rows, ok := d.table.rows.(dense); ok {
		return rows.knownMeans(d.table.Weights)
	}
	return make([]float64, d.table.rows.columns())
}

// paramFactor is the factor by which the parameter shrinks in a fit to a share of the table's weight.
// Sums over the rows shrink by that share, or by its root once the columns have length one.
func (d *Design) paramFactor(share float64) float64 {
	switch traits := d.Traits(); {
	case traits.RowBound, traits.Averaged:
		return 1
	case d.Standardize:
		return math.Sqrt(share)
	default:
		return share
	}
}

func product(a model.Operator, x []float64) []float64 {
	m, _ := a.Dims()
	ax := make([]float64, m)
	a.Apply(ax, x)
	return ax
}
