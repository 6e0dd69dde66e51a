package homotopy

import (
	"math"

	"gapscope/solvers/internal/linalg"
)

// pace says how a path is screened. Costs are times; reading one entry of a dense matrix costs 1.
type pace struct {
	// A working set has spare columns of each watch beyond those that are needed, and a stretch at
	// most stretch corners.
	spare, stretch int
	// worthwhile is the least cost of a step on all of A at which screening pays. With 0, a path is
	// screened whatever that costs.
	worthwhile int
}

// pacing gives the pace for n columns. The more there are, the dearer a pass is beside a larger set.
type pacing struct {
	// A set has perRoot·√n spare columns, and at least leastSpare.
	perRoot                float64
	leastSpare, worthwhile int
}

// These are for the lasso, and for Houdini on a dense matrix and on XᵀX.
var lassoPace, densePace, gramPace = pacing{1.1, 96, 1 << 19}, pacing{2.5, 160, 1 << 17}, pacing{1.5, 48, 1 << 19}

func (p pacing) of(n int) pace {
	const mostSpare, sparePerStep = 512, 5
	spare := min(mostSpare, max(p.leastSpare, int(p.perRoot*math.Sqrt(float64(n)))))
	return pace{spare: spare, stretch: spare / sparePerStep, worthwhile: p.worthwhile}
}

const (
	// completeStretch is the most corners between two passes over A, if no column is left out.
	completeStretch = 256
	// All of AᵀA takes about one pass for every 32 columns. It is formed once that is less than
	// the stretches have cost: at up to fewColumns, and perActive more for each active one.
	fewColumns, perActive = 256, 4
	// A stretch costs stretchCost, and watchCost for each column of each watch, beyond its products.
	stretchCost, watchCost = 1 << 19, 50
	// Houdini gains only where a dense matrix has leftOut times the spare columns.
	leftOut = 12
	// scanCost is that of a step for each row or column that it looks at, beyond its products.
	scanCost = 12
)

// On data that defeat it, such as many copies of each column, screening loses time. It stops once
// it has lost that of advance steps on all of A, beyond a gain of at most memory steps. It is tried
// again when the loss is one part in tolerated of the time since.
const advance, memory, tolerated = 64, 256, 8

// suitsGram reports whether all of AᵀA is better than a block of some size, with k active columns.
// It must be no larger than A, or not much larger than the block.
func suitsGram(a linalg.Stored, k, size int) bool {
	n := len(a.Norms())
	return n <= size && k*n <= 4*a.Cost() || n*n <= a.Cost() && n <= fewColumns+perActive*k
}
