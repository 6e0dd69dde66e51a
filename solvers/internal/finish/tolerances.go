package finish

// When an attempt is made. Work is counted in multiplications.
const (
	// workShare is the share of the iterations' work that attempts may take before a run has ended. At its end they may take it all again.
	workShare = 0.5
	// freeWork is allowed in any case, so that a small problem is always finished.
	freeWork = 2e7
	// slowness is how many of the kernels' multiplications one in a factorisation counts for.
	slowness = 4
	// mostEntries bounds the memory of the columns that a system holds, beyond that of A.
	mostEntries = 1 << 24
)

// How an attempt is made.
const (
	// trust is how much more a dual iterate says about a row's piece than Ax does.
	trust = 1e3
	// rounds bounds how often the pieces are corrected from a solution that has left them.
	rounds = 8
	// regularisation, relative to the diagonal, makes a singular system give its solution nearest to the iterate.
	regularisation = 1e-12
	// refinements is the number of Newton steps on one factorisation. They remove that effect from a regular system.
	refinements = 4
)
