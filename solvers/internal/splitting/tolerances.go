package splitting

// The step sizes, as the product στ‖A‖².
const (
	// SafeProduct is what steps that are left to the method have.
	SafeProduct = 0.99
	// sharpProduct is the limit below which PDHG always converges.
	sharpProduct = 4.0 / 3
)

// The watch on steps above that limit, which follows the length of one step, ‖z − z⁺‖.
const (
	// watchEvery is the number of iterations between two measurements.
	watchEvery = 20
	// The run has diverged if the length has not fallen to watchProgress of its least value in watchWindow iterations.
	watchProgress = 0.99
	watchWindow   = 600
	// settled is the share of its first value at which the length may be rounding, and need fall no further.
	settled = 1e-9
)

// The restarts, which follow the fixed-point residual ‖z − Tz‖.
const (
	// RestartEvery is the number of iterations between two tests.
	RestartEvery = 20
	// sufficientDecay is the share of its value at the last restart below which the residual calls for another.
	sufficientDecay = 0.2
	// necessaryDecay is the share below which it does so once it rises again.
	necessaryDecay = 0.8
	// longEpoch is the share of the whole run after which there is a restart in any case, so that the steps adapt.
	longEpoch = 0.36
	// stillness is the relative move below which a point counts as not moving, so that rounding does not set the steps.
	stillness = 1e-13
)

// The first balance of the steps, and the rescaling.
const (
	// flat is the share of its rise in another direction below which a function's rise is rounding.
	flat = 1e-9
	// uneven is the ratio of two columns' lengths, or of two terms' sizes, from which a matrix is rescaled. Below it, a copy does not pay.
	uneven = 8
	// mostUneven is the ratio from which the rescaled functions could overflow.
	mostUneven = 1e100
)

// The weights for a picture that is seen through an operator, as measured on photographs and phantoms under both fits.
const (
	// firstWeight is the first ‖Δp‖/‖Δx‖, in units of λ over the picture's spread.
	firstWeight = 40
	// fitShare discounts the moves of q, most of which come to rest early.
	fitShare = 0.5
	// Against the differences, ADMM weighs the blurred picture by squaredGain or absoluteGain, according to the fit.
	squaredGain  = 3
	absoluteGain = 8
	// It weighs the pixels by pixelGain.
	pixelGain = 2
)
