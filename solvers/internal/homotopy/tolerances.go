package homotopy

// Each tolerance is relative to the size of the sum that it judges, so that none depends on the
// scale of a row or a column.

// The ratio tests.
const (
	// tieTol is the slack below which a constraint counts as tight.
	tieTol = 1e-12
	// zeroTol is the size below which a rate, a pivot or a violation is taken for rounding.
	zeroTol = 1e-11
	// harrisTol is the infeasibility that the dual ratio test trades for a larger pivot.
	harrisTol = 1e-13
	// stallFactor·(m+n) pivots without a move mean that rounding has beaten the rule against cycling.
	stallFactor = 50
)

// The solves with a basis.
const (
	// refineTol is the residual above which a direction is refined.
	refineTol = 1e-13
	// leastRefinementGain is the factor by which a round of refinement must cut the residual, or it has stalled.
	leastRefinementGain = 4
	// k/inversionDivisor rounds of refinement cost about as much as inverting a k×k basis afresh.
	inversionDivisor = 4
	// refreshEvery is how many breakpoints a residual is carried by updates before it is computed afresh.
	refreshEvery = 64
	// choleskyTol·‖a‖² is the Cholesky pivot below which column a has lost too many digits to the subtraction.
	choleskyTol = 1e-9
	// spanTol·‖a‖ is the distance from the span of the active columns within which column a depends on them.
	spanTol = refineTol / 4
	// spanRounds is how many rounds of refinement may be spent on reaching spanTol.
	spanRounds = 3
)

// Precise mode.
const (
	// maxCancellation is the ratio of a sum's terms to its value beyond which double precision leaves too few digits.
	maxCancellation = 1e7
	// preciseRounding is the factor by which precise mode tightens the tolerances on the rounding of arithmetic.
	preciseRounding = 0x1p-50
	// maxSlopeShift is the largest shift of a slope. It leaves most of certifyTol for other errors.
	maxSlopeShift = certifyTol / 4
)

// Certificates.
const (
	// certifyTol is the gap or violation above which a breakpoint is not handed out.
	certifyTol = 4e-9
	// termShare is the share of its terms below which an objective counts as zero. Only free
	// columns or linear costs let it get there.
	termShare = 1e-4
	// endTol is how near the target, as a share of the data's size, the end of a path counts as reaching it.
	endTol = 1e-10
	// rayShare is the share of the largest entry of y from which an entry is tried as part of Farkas' certificate.
	rayShare = 1e-6
)

// Screening.
const (
	// narrowShare is the error that products in 16 bits may have, as a share of the clearance of the columns left out.
	narrowShare = 1.0 / 8
	// zeroLength stands in for the length of a column of zeros, and so makes its clearance huge.
	zeroLength = 0x1p-900
)
