package chart

import (
	"math"
	"strconv"

	"gapscope/internal/base/text"
)

// axis maps values onto cells. After fit, low and high are in decades if log is set.
type axis struct {
	low, high    float64
	log, falling bool
	// empty is set by fit if no value was included.
	empty bool
	cells int
}

type tick struct {
	value float64
	label string
}

// widest keeps high − low finite.
const (
	// widest bounds both ends of an axis, and so keeps high − low finite.
	widest = 1e307
	// An axis is widened if it spans no more than flatShare of its values, or than narrowest,
	// since its ticks could not be told apart. A value below narrowest counts as 0.
	flatShare, narrowest = 1e-12, 1e-300
	// tickSlack, in steps or in decades, keeps rounding from losing a tick at the very end of an axis.
	tickSlack = 1e-9
	// overshoot is how far, in cells, a value may lie beyond the middle of the outermost cell.
	// It is under a half, so that the value is still in that cell.
	overshoot = 0.45
	// mostOvershoot limits the same in decades.
	mostOvershoot = 0.3
	// leastLabelWidth keeps a live chart from shifting as its labels change.
	leastLabelWidth = 4
)

func newAxis(log bool) axis { return axis{low: math.Inf(1), high: math.Inf(-1), log: log} }

func (a *axis) include(v float64) {
	if !Finite(v) || a.log && v <= 0 {
		return
	}
	if v < a.low {
		a.low = v
	}
	if v > a.high {
		a.high = v
	}
}

// fit spreads what was included over so many cells.
func (a *axis) fit(cells int) {
	a.cells = cells
	switch {
	case a.low > a.high:
		a.low = 0
		a.high = 1
		a.empty = true
	case a.log:
		a.low, a.high = math.Log10(a.low), math.Log10(a.high)
	}
	a.low, a.high = min(max(a.low, -widest), widest), min(max(a.high, -widest), widest)
	size := math.Abs(a.low)
	flat := a.high-a.low <= max(flatShare*size, narrowest)
	switch {
	case flat && (a.log || size < narrowest):
		a.high = a.low + 1
	case flat:
		a.low, a.high = a.low-size/2, a.high+size/2
	}
}

// tidy widens a log axis to whole decades, and a linear one so that zero is in the middle of a cell.
func (a *axis) tidy() {
	steps := float64(a.cells - 1)
	switch {
	case a.log:
		slack := min(mostOvershoot, overshoot*(a.high-a.low)/max(1, steps))
		a.low = math.Floor(a.low + slack + tickSlack)
		a.high = max(a.low+1, math.Ceil(a.high-slack-tickSlack))
	case a.low < 0 && a.high > 0 && steps >= 2:
		// below and above count the cells on the two sides of zero's, and unit is the size of one.
		below := min(max(1, math.Round(-a.low/(a.high-a.low)*steps)), steps-1)
		above := steps - below
		unit := max(-a.low/(below+overshoot), a.high/(above+overshoot), (a.high-a.low)/steps)
		a.low, a.high = -below*unit, above*unit
	}
}

// position is where v lies, from 0 to cells−1. Values off the axis lie at its ends.
func (a *axis) position(v float64) float64 { return a.positionWithin(v, 0) }

// positionWithin lets v lie beyond the ends, by so much of a cell at most.
func (a *axis) positionWithin(v, margin float64) float64 {
	if a.log {
		v = math.Log10(v)
	}
	share := (v - a.low) / (a.high - a.low)
	margin /= float64(max(1, a.cells-1))
	// The negation also catches NaN.
	if !(share > -margin) {
		share = -margin
	}
	share = min(share, 1+margin)
	if a.falling {
		share = 1 - share
	}
	return share * float64(a.cells-1)
}

func (a *axis) cell(v float64) int { return int(a.position(v) + 0.5) }

// ticks returns round values that part the axis into at most so many steps.
func (a *axis) ticks(steps int) []tick {
	if a.empty {
		return nil
	}
	if !a.log {
		return linearTicks(a.low, a.high, steps)
	}
	if first, last := a.wholeDecades(); last > first {
		return a.decadeTicks(math.Ceil((last - first) / float64(steps)))
	}
	return linearTicks(math.Pow(10, a.low), math.Pow(10, a.high), steps)
}

// wholeDecades returns the exponents of the first and the last power of ten on a log axis.
func (a *axis) wholeDecades() (first, last float64) {
	return math.Ceil(a.low - tickSlack), math.Floor(a.high + tickSlack)
}

// decadeTicks returns the powers of ten on a log axis whose exponents are multiples of step.
func (a *axis) decadeTicks(step float64) (ticks []tick) {
	for power := math.Ceil(a.low/step-tickSlack) * step; power <= a.high+tickSlack; power += step {
		value := math.Pow10(int(power))
		label := "1e" + strconv.Itoa(int(power))
		if power >= 0 && power <= 3 {
			label = strconv.Itoa(int(value))
		}
		ticks = append(ticks, tick{value, label})
	}
	return ticks
}

func linearTicks(low, high float64, steps int) (ticks []tick) {
	step := roundStep((high - low) / float64(steps))
	first := math.Ceil(low/step - tickSlack)
	// These digits tell the ticks apart, and a large number gets an exponent.
	digits := 2 + int(min(12, max(0, math.Log10(max(-low, high)/step))))
	for k := range steps + 1 {
		v := (first + float64(k)) * step
		if v <= high+tickSlack*step && Finite(v) {
			ticks = append(ticks, tick{v, text.Number(v, digits)})
		}
	}
	return ticks
}

// minorTicks returns 2 and 5 times the powers of ten, on a log axis that spans
// few enough decades to have room for them.
func (a *axis) minorTicks(steps int) (ticks []tick) {
	if !a.log || a.empty {
		return nil
	}
	first, last := a.wholeDecades()
	crowded := 3*(a.high-a.low) > float64(steps)
	if last <= first || crowded {
		return nil
	}
	for power := int(first) - 1; power <= int(last); power++ {
		for _, factor := range []float64{2, 5} {
			v := factor * math.Pow10(power)
			if math.Log10(v) >= a.low && math.Log10(v) <= a.high {
				ticks = append(ticks, tick{v, text.Number(v, 1)})
			}
		}
	}
	return ticks
}

// roundStep returns the smallest of 1, 2 or 5 times a power of ten that reaches step.
func roundStep(step float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(step)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= step*(1-tickSlack) {
			return factor * power
		}
	}
	return 10 * power
}

// label puts the label of each tick at its cell's index in labels, and returns the width that they need.
func (a *axis) label(labels []string) (width int) {
	steps := max(1, a.cells-1)
	if a.cells > 12 || !a.log && a.cells > 6 {
		steps = max(4, steps/2)
	}
	ticks := a.ticks(min(steps, 12))
	if len(ticks) < 2 && !a.log && !a.empty {
		ticks = []tick{{a.low, text.Number(a.low, 2)}, {a.high, text.Number(a.high, 2)}}
		if a.low < 0 && a.high > 0 {
			ticks = append(ticks, tick{0, "0"})
		}
	}
	width = leastLabelWidth
	for _, t := range ticks {
		labels[a.cell(t.value)] = t.label
		width = max(width, len(t.label))
	}
	return width
}
