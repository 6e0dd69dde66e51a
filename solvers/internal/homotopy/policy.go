package homotopy

import (
	"math"

	"gapscope/solvers/internal/linalg"
)

// This file decides when screening pays. A cost is a time, where reading one entry of a dense matrix
// costs 1. The numbers choose between ways to the same path, and no certificate depends on them.

// policy says how a path is screened.
type policy struct {
	// spare is how many columns each polytope adds to a working set, beyond those that are needed.
	spare int
	// maxStretch is the most breakpoints in a stretch.
	maxStretch int
	// minStepCost is the least cost of a step on all of A at which screening pays. With 0, a path is
	// screened whatever that costs.
	minStepCost int
}

// policyRule gives the policy for n columns. The more there are, the dearer a pass is beside a larger set.
type policyRule struct {
	// A set has sparePerRoot·√n spare columns, and at least leastSpare.
	sparePerRoot float64
	leastSpare   int
	minStepCost  int
}

// The rules for the lasso, and for Houdini on a dense matrix and on XᵀX.
var (
	lassoRule = policyRule{sparePerRoot: 1.1, leastSpare: 96, minStepCost: 1 << 19}
	denseRule = policyRule{sparePerRoot: 2.5, leastSpare: 160, minStepCost: 1 << 17}
	gramRule  = policyRule{sparePerRoot: 1.5, leastSpare: 48, minStepCost: 1 << 19}
)

func (r policyRule) forColumns(n int) policy {
	const mostSpare, sparePerStep = 512, 5
	spare := min(mostSpare, max(r.leastSpare, int(r.sparePerRoot*math.Sqrt(float64(n)))))
	return policy{spare: spare, maxStretch: spare / sparePerStep, minStepCost: r.minStepCost}
}

// Costs beyond those of the products.
const (
	// stretchCost is that of setting up a stretch.
	stretchCost = 1 << 19
	// faceCost is that of a stretch for each column of each polytope.
	faceCost = 50
	// scanCost is that of a step for each row or column that it looks at.
	scanCost = 12
	// gatherCost is that of copying one entry of an active row to the working set.
	gatherCost = 16
)

// When screening starts.
const (
	// Houdini gains only where a dense matrix has columnsPerSpare times the spare columns.
	columnsPerSpare = 12
	// All of AᵀA pays at a step that is completeDiscount times cheaper than minStepCost, as it is
	// never changed or verified.
	completeDiscount = 8
	// A step of the lasso gets dearer with its active columns, so it prepares for screening at a pass
	// that is lassoDiscount times cheaper than minStepCost.
	lassoDiscount = 16
)

// When screening stops. On data that defeat it, such as many copies of each column, it loses time.
// The first two are in steps on all of A.
const (
	// maxLoss is the loss of time at which it stops.
	maxLoss = 64
	// maxCredit is the most that earlier gains count against a loss.
	maxCredit = 256
	// It is tried again when the loss is one part in retryRatio of the time since.
	retryRatio = 8
	// A set may have setPerActive columns for each active one, and setPerSpare for each spare one.
	setPerActive, setPerSpare = 8, 32
)

// completeStretch is the most breakpoints between two passes over A, if no column is left out.
const completeStretch = 256

// suitsGram reports whether all of AᵀA is better than a block of some size, with k active columns.
func suitsGram(a linalg.Stored, k, size int) bool {
	// All of AᵀA takes about one pass for every 32 columns. That is less than the stretches
	// have cost at up to fewColumns, and perActive more for each active one.
	const fewColumns, perActive = 256, 4
	n := len(a.Norms())
	withinBlock := n <= size && k*n <= 4*a.Cost()
	smallerThanA := n*n <= a.Cost()
	return withinBlock || smallerThanA && n <= fewColumns+perActive*k
}
