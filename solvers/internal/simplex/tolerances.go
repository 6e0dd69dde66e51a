package simplex

const (
	// reducedCostTol is the reduced cost within which gonum's routine takes a basis to be optimal.
	reducedCostTol = 1e-12
	// feasibilityTol is the share of ‖b‖∞ by which x may miss a constraint.
	feasibilityTol = 1e-10
	// gapTol is the share of ‖x‖₁ by which the lower bound from y may fall short of it.
	gapTol = 1e-7
)

// perturbations are the shares of ‖b‖∞ by which the constraints are loosened, in the order in which
// they are tried. Too small a one leaves ties, and too large a one changes the optimal basis.
var perturbations = []float64{1e-7, 1e-9, 1e-5, 1e-11}
