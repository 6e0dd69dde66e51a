package samples

// Estimator names a loss, for callers that do not hold a [Loss] yet.
type Estimator int

// The estimators stand for the losses of the same names.
const (
	Squares Estimator = iota
	Quantile
	Hinge
	Discriminant
)

func (m Method) named() Loss {
	return [...]Loss{
		Squares:      SquaresLoss{RowBound: m.RowBound},
		Quantile:     QuantileLoss{Level: m.Level},
		Hinge:        HingeLoss{},
		Discriminant: DiscriminantLoss{Priors: m.Priors},
	}[m.Estimator]
}

// Traits are those of the loss.
func (e Estimator) Traits() Traits { return Method{Estimator: e}.named().Traits() }

// Words are those of the loss.
func (e Estimator) Words() Words { return Method{Estimator: e}.named().Words() }

// IsPinball reports whether x is constant between breakpoints.
func (e Estimator) IsPinball() bool { return e.Traits().Path == Steps }

// Classifies reports whether the target is two classes.
func (e Estimator) Classifies() bool { return e.Traits().Classifies }

// LossName says what cross-validation measures.
func (e Estimator) LossName() string { return e.Words().Error }

// Explained returns the R² of x on the rows that it was fitted to.
func (d *Design) Explained(x []float64) float64 { return d.Method.Loss.Figures(d, x, Table{})[0].Value }
