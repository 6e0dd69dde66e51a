package samples

// LossName implements [Loss].
func (l SquaresLoss) LossName() string { return l.Words().Error }

// LossName implements [Loss].
func (l QuantileLoss) LossName() string { return l.Words().Error }

// LossName implements [Loss].
func (byErrorRate) LossName() string { return errorRateName }
