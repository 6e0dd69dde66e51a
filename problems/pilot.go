package problems

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/base/memory"
	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/subject/imaging"
	"gapscope/model"
	"gapscope/solvers"
)

// How long the pilots run, and on what.
const (
	// pilotSteps are enough iterations to show which way a picture pushes against its box.
	pilotSteps = 150
	// settlingSteps is the length of each round that then finds how far the picture goes, and mostRounds limits their number.
	settlingSteps, mostRounds = 400, 8
	// settledGrowth ends the rounds: it is the share by which a round may widen the picture's range and be the last.
	settledGrowth = 0.03
	// One measurement in heldOutEvery is kept from the pilots, to judge them by.
	heldOutEvery = 5
	// The pilots keep so many vectors of the lengths of u and of b.
	pilotPictures, pilotMeasurements = 28, 12
)

// When a bound is taken to cut the picture off.
const (
	// leastExcess is the share of the box by which a picture may pass a bound that is right.
	leastExcess = 0.02
	// A bound cuts the picture off if it raises the held-out misfit by the share worsePrediction, and by
	// chanceDeviations of its standard error. One that only holds back noise lowers that misfit.
	worsePrediction, chanceDeviations = 0.1, 3
	// The held-out measurements may all miss a small spot. So a bound also cuts if, for each pixel that it holds back,
	// it raises the objective by worseFit times the mean held-out misfit. Holding back noise costs up to once that misfit.
	worseFit = 2
	// A peak is a spot if it passes a box by the share spotExcess, and by spotContrast times as much as the other pixels do.
	spotExcess, spotContrast = 0.4, 10
	// A short solve falls short of a peak, so one within the share headroom of a bound may yet pass it.
	headroom = 0.1
)

// boxTrial tests a guessed box by cross-validation: it compares pilots, which are short solves
// on most of the measurements, with and without each bound.
type boxTrial struct {
	gradient model.Gradient
	k        model.Operator
	b        []float64
	fit      model.Function
	lambda   float64
	// training is true for the measurements that the pilots see.
	training model.Mask
	// err is set once a solve has failed.
	err error
}

// pilot is the picture that a short solve found within some bounds.
type pilot struct {
	// bounds are those that it was solved in, extent is the range of u, and bulk is the extent without its extremes.
	bounds, extent, bulk data.Range
	u                    []float64
	objective            float64
	// heldOut is the mean misfit of a measurement that it did not see, and chance the share by which that is uncertain.
	heldOut, chance float64
}

// widen returns the box with room on each side where it cuts the picture off and, if there is such a side, the picture's range.
func (t *boxTrial) widen(box data.Range) (wide, extent data.Range, err error) {
	m, n := t.k.Dims()
	if err := memory.Check("finding a box for "+text.Count(n)+" pixels", 8*float64(pilotPictures*n+pilotMeasurements*m)); err != nil {
		return box, extent, err
	}
	t.holdOut()
	limits := limitsIn(box)
	best, suspect := t.firstPilots(box, limits)
	reachesBlack := box.Low == 0 && best.extent.Low < leastExcess*box.Span()
	if reachesBlack {
		free := t.pilot(data.Range{Low: math.Inf(-1), High: best.bounds.High})
		// A spot above the box says nothing of its lower bound.
		below := data.Range{High: max(box.High, free.extent.High)}
		if free.extent.Low < limits.Low && (free.beats(best) || free.hasSpotBeyond(below)) {
			best, suspect = free, true
		}
	}
	if !suspect {
		return box, extent, t.err
	}
	found := t.settle(best)
	extent = data.Range{Low: min(0, text.Round(found.Low, 2)), High: max(0, text.Round(found.High, 2))}
	wide = box
	if found.Low < limits.Low {
		wide.Low = min(box.Low, widened(extent).Low)
	}
	if found.High > limits.High {
		wide.High = max(box.High, widened(extent).High)
	}
	return wide, extent, t.err
}

// limitsIn returns how far a picture may go in a box that suits it. It may well stop at black or at white.
// Any other bound is meant to lie clear of it.
func limitsIn(box data.Range) data.Range {
	limits := data.Range{Low: box.Low + headroom*box.Span(), High: box.High - headroom*box.Span()}
	if box.Low == 0 {
		limits.Low = -leastExcess * box.Span()
	}
	if box == data.UnitRange {
		limits.High = 1 + leastExcess
	}
	return limits
}

// firstPilots tries the box without each bound but black. It returns the best pilot, and whether that puts the box in doubt.
func (t *boxTrial) firstPilots(box, limits data.Range) (best pilot, suspect bool) {
	bounds := data.Range{High: math.Inf(1)}
	if box.Low < 0 {
		bounds.Low = math.Inf(-1)
	}
	open := t.pilot(bounds)
	if box != data.UnitRange {
		return open, open.hasNarrowPeak() || !limits.Holds(open.extent)
	}
	if open.extent.High <= limits.High {
		return open, false
	}
	if open.hasSpotBeyond(box) {
		return open, true
	}
	boxed := t.pilot(box)
	if open.beats(boxed) {
		return open, true
	}
	return boxed, false
}

// holdOut draws the training measurements, the same ones each time.
func (t *boxTrial) holdOut() {
	random := rand.New(rand.NewPCG(1, 1))
	t.training = make(model.Mask, len(t.b))
	for i := range t.training {
		t.training[i] = random.IntN(heldOutEvery) != 0
	}
	// An extreme measurement may be the only one that sees a spot.
	t.training[floats.MinIdx(t.b)] = true
	t.training[floats.MaxIdx(t.b)] = true
}

func (t *boxTrial) pilot(bounds data.Range) pilot {
	seen := make([]float64, len(t.b))
	t.training.Apply(seen, t.b)
	result := t.solve(someRows{t.k, t.training}, seen, bounds, solvers.Settings{MaxIter: pilotSteps})
	predicted := make([]float64, len(t.b))
	t.k.Apply(predicted, result.X)
	var misses []float64
	for i, trained := range t.training {
		if !trained {
			misses = append(misses, predicted[i]-t.b[i])
		}
	}
	count := float64(max(1, len(misses)))
	return pilot{
		bounds:    bounds,
		extent:    data.RangeOf(result.X),
		bulk:      trimmedRange(slices.Sorted(slices.Values(result.X))),
		u:         result.X,
		objective: result.Primal,
		heldOut:   t.fit.Value(misses) / count,
		// A mean of squared normal errors has the relative deviation √(2/count).
		chance: chanceDeviations * math.Sqrt(2/count),
	}
}

// settle goes on from a pilot with all the measurements, and returns the picture's range.
func (t *boxTrial) settle(p pilot) data.Range {
	result, extent := solvers.Result{X: p.u}, p.extent
	for range mostRounds {
		before := extent.Span()
		result = t.solve(t.k, t.b, p.bounds, solvers.Settings{MaxIter: settlingSteps, X: result.X, Y: result.Y})
		extent = data.RangeOf(result.X)
		if extent.Span() <= (1+settledGrowth)*before {
			break
		}
	}
	return extent
}

// solve returns a black picture if it fails, and sets t.err.
func (t *boxTrial) solve(k model.Operator, b []float64, bounds data.Range, s solvers.Settings) solvers.Result {
	differences, pixels := t.gradient.Dims()
	problem := model.Problem{
		F: model.Interval(bounds.Low, bounds.High),
		G: imaging.IndirectG(t.fit, b, differences, t.lambda),
		A: model.NewStack(t.gradient, k),
	}
	s.NoRepair = true
	result, err := solvers.Solve(context.Background(), problem, solvers.Restarted{}, s)
	if err != nil {
		t.err = err
		return solvers.Result{X: make([]float64, pixels)}
	}
	return result
}

// beats reports whether p shows that the tighter bounds of the other pilot cut the picture off.
func (p pilot) beats(tighter pilot) bool {
	heldBack := 0
	for _, v := range p.u {
		if v < tighter.bounds.Low || v > tighter.bounds.High {
			heldBack++
		}
	}
	predictsBetter := tighter.heldOut > (1+max(worsePrediction, p.chance))*p.heldOut
	fitsBetter := tighter.objective-p.objective > worseFit*float64(heldBack)*p.heldOut
	return predictsBetter || fitsBetter
}

// hasSpotBeyond reports whether a few pixels lie much further outside a box than noise takes the others.
func (p pilot) hasSpotBeyond(box data.Range) bool {
	standsOut := func(peak, bulk float64) bool { return peak > spotExcess*box.Span() && bulk < peak/spotContrast }
	above := standsOut(p.extent.High-box.High, p.bulk.High-box.High)
	below := standsOut(box.Low-p.extent.Low, box.Low-p.bulk.Low)
	return above || below
}

// hasNarrowPeak reports whether a few pixels make up most of the range. Those take the longest to settle.
func (p pilot) hasNarrowPeak() bool { return p.extent.Span() > 2*p.bulk.Span() }

// someRows is an operator with zeros for the rows that are not kept. The norm of the whole bounds its own.
type someRows struct {
	model.Operator
	kept model.Mask
}

func (s someRows) Apply(dst, x []float64) {
	s.Operator.Apply(dst, x)
	s.clearOthers(dst)
}

func (s someRows) Adjoint(dst, y []float64) {
	y = slices.Clone(y)
	s.clearOthers(y)
	s.Operator.Adjoint(dst, y)
}

func (s someRows) clearOthers(y []float64) {
	for i, kept := range s.kept {
		if !kept {
			y[i] = 0
		}
	}
}
