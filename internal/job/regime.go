package job

// Regime is what theory promises for a length of the steps, στ‖A‖².
type Regime int

const (
	// Safe is below 1, where every solver with steps converges.
	Safe Regime = iota
	// Edge is from 1 to below the solver's [Solver.StepLimit], where it still converges.
	Edge
	// TooLarge is from that limit on. Nothing is guaranteed there.
	TooLarge
)

// StepLimit returns the στ‖A‖² below which the solver is sure to converge on a problem.
// The sharp bound of 4/3 is proved only for pdhg without acceleration.
func (v Solver) StepLimit(k *Kind) float64 {
	if v.Name == Plain && k.Convexity == 0 {
		return 4.0 / 3
	}
	return 1
}

// StepLimitText is that limit as people write it.
func (v Solver) StepLimitText(k *Kind) string {
	if v.StepLimit(k) > 1 {
		return "4/3"
	}
	return "1"
}

// Regime classifies a product στ‖A‖² for the solver on a problem.
func (v Solver) Regime(k *Kind, product float64) Regime {
	switch {
	case product < 1:
		return Safe
	case product < v.StepLimit(k):
		return Edge
	}
	return TooLarge
}
