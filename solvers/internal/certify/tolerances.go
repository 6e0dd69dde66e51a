package certify

// How far a point may miss its constraint, as a share of the size of the data in each row.
const (
	// iterativeSlack is for the repaired iterate of a splitting method.
	iterativeSlack = 1e-12
	// projectedSlack is for a projected point, which has the rounding of a linear solve in it.
	projectedSlack = 1e-10
	// exactSlack is for an exact method. It has no repair to fall back on, and its rounding grows with the condition of the data.
	exactSlack = 1e-9
	// cancellation is the ratio of a product's terms to its value beyond which its rounding could
	// hide a miss of projectedSlack. The product is then taken in double-double.
	cancellation = 1e6
)

// Which gaps count as rounding.
const (
	// sumRounding bounds the error of a sum, as a share of the sizes of its terms.
	sumRounding = 0x1p-51
	// roundoff is the share of the terms' sizes below which a gap is rounding, and exactRoundoff that for an exact method.
	roundoff      = 1e-13
	exactRoundoff = exactSlack / 100
	// floorCap is the most by which those sizes may exceed the objective. It keeps wild
	// iterates from passing off more than a millionth of the objective as rounding.
	floorCap = 1e5
	// dualitySlack is the share of the objective by which a lower bound may exceed it, as the slack of the constraints allows.
	dualitySlack = 10 * exactSlack
)

// The repair of a point, and the search for an interior point.
const (
	// refinements bounds the rounds of a projection by least squares.
	refinements = 8
	// narrowness is the ratio of a set's radius to its distance from the origin below which points are projected onto it.
	narrowness = 1e-4
	// depth is how far into a set, as a share of its radius, an interior point should be.
	depth = 0.25
	// centreDepth is the depth of a set's centre. At a depth of one, rounding could leave the set empty.
	centreDepth = 1 - 1e-9
	// leastDepth tells the inside of a set from its boundary. It is tiny because a half-line has no radius to take a share of.
	leastDepth = 0x1p-200
	// firstSearch is how many iterations the set-up spends on the search.
	firstSearch = 20000
	// patience is how many iterations one margin gets before it is divided by marginCut.
	patience  = 2000
	marginCut = 4
	// leastMargin is the one below which the sets are taken as they are.
	leastMargin = 1e-9
	// hintReach is how far, as a multiple of the data's scale, a y must rule out
	// all points before it is worth checking as a certificate of infeasibility.
	hintReach = 10
)

// The projection of y that gives a lower bound where F is flat.
const (
	// orthogonal is the share of its length by which y may miss a vector whose (Aᵀy)ⱼ is exactly zero on the free columns.
	orthogonal = 1e-14
	// nearlyFeasible is the share of y in the span of the free columns above which Newton's method is not worth its cost.
	nearlyFeasible = 0.01
	// newtonSteps bounds the steps of one projection, and halvings the cuts of one step.
	newtonSteps = 12
	halvings    = 60
	// damping keeps the Newton matrix invertible where too few entries have room. Its eigenvalues are at most one.
	damping = 1e-10
	// ownDirection is the share of its length that an intercept's column must have outside the span of the others.
	ownDirection = 1e-12
)

// The spot checks on a program's own functions and operators.
const (
	// lawSlack is the relative error allowed in a law. Single precision passes.
	lawSlack = 1e-5
	// traitSlack is the relative error allowed in a stated matrix, or in stated orthogonality. Bounds rest on both.
	traitSlack = 1e-9
)
