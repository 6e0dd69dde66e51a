package samples

// Loss is a way to fit a table, and to judge the fit. Each has one file, loss_NAME.go, and no other code asks which it is.
type Loss interface {
	Traits() Traits
	Words() Words

	// Prepare sets the design's A and B, and its G if the intercept is free, from a table whose gaps are filled.
	// Most losses start with [Design.UseRows].
	Prepare(d *Design, t Table)
	// Offset returns the constant that goes with x, in the design's units.
	Offset(d *Design, x []float64) float64

	// Meter returns what measures the path of a fold on the rows that it holds out.
	Meter(h *HeldOut) Meter
	// Scores sets the cross-validated model at a parameter, which comes first, beside the best constant.
	Scores(v *Validation, param float64) []Score
	// Figures measures x on the design's own rows, and on some others, of which there may be none.
	// It returns nil if the size of the residual says all.
	Figures(d *Design, x []float64, others Table) []Figure
}

// Traits are what code needs to know of a loss.
type Traits struct {
	// Path is how x moves as the parameter falls.
	Path Shape
	// Link takes a row's score to its prediction.
	Link Link
	// Level is the quantile of the target that is predicted, or 0 if none is.
	Level float64

	// Classifies is set if the target is two classes, as ±1.
	Classifies bool
	// ErrorRate is set if the held-out error is the share of the rows that are put in the wrong class.
	ErrorRate bool
	// Margin is set if a row is judged by its class times its score, and not by a residual.
	Margin bool

	// FreeIntercept is set if the problem is min λ‖x‖₁ + G(Ax), where the design's G chooses the best intercept.
	FreeIntercept bool
	// LeastSquares is set if a fit depends on nothing but the products of the columns and the target.
	LeastSquares bool
	// RowBound is set if the parameter bounds single rows. Neither their number nor their weights then change it.
	RowBound bool
	// Averaged is set if the design holds means over the rows, and not sums. The parameter then does not depend
	// on their number, and the unit of a column is its standard deviation.
	Averaged bool
}

// Shape is how x depends on the parameter between two points of a path.
type Shape int

const (
	// Linear paths are straight between their breakpoints.
	Linear Shape = iota
	// Steps are constant between their breakpoints, and jump at them.
	Steps
	// Curved paths are known on a grid. A straight line between two points is only an approximation.
	Curved
)

// Link relates a row's score to the mean of its target. The zero value is the identity.
type Link struct {
	// Name is that of the function from the mean to the score, as "log", and Inverse goes the other way.
	Name    string
	Inverse func(score float64) float64
}

// Predict returns the prediction for a score.
func (l Link) Predict(score float64) float64 {
	if l.Inverse == nil {
		return score
	}
	return l.Inverse(score)
}

// Words are what a user is told of a loss.
type Words struct {
	// Error names what cross-validation measures, as "mean squared error".
	Error string
	// Statistic is what is predicted of the target, as "the 0.9 quantile". It is empty for the mean or the class.
	Statistic string
	// RowTitle heads a chart of how each row fares, and Row defines what that shows.
	RowTitle string
	Row      Definition
	// Glossary defines those of the loss's scores that need it.
	Glossary []Definition
}

// Definition explains a term in a sentence or two.
type Definition struct{ Term, Meaning string }

// residual is the Row of a loss that compares a row's score with its target.
var residual = Definition{Term: "residual", Meaning: "Ax − b, by how much each row is missed."}

// Meter measures the path of one fold.
type Meter struct {
	// Baseline is the held-out error of the best constant. An error rate needs none, as that is had from the whole table.
	Baseline float64
	// Measure records the error of a fit, usually by [HeldOut.Record]. The held-out rows have that fit's scores.
	Measure func(Fit)
}

// Score is a cross-validated figure, as it is shown.
type Score struct {
	// Label names it under a heading that speaks of held-out rows. FullLabel needs no such heading.
	Label, FullLabel string
	// Note, which may be empty, follows the value of a full label.
	Value, Note string
}

// scoreDigits is the number of significant digits of a score.
const scoreDigits = 4

// Figure is a figure of merit of one fit. Key names it in JSON.
type Figure struct {
	Key, Label string
	Value      float64
}
