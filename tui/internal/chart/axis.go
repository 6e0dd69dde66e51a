package chart

import (
	"math"
	"strconv"

	"gapscope/internal/base/text"
)

// axis maps values onto cells. After fit, low and high are in decades if log is set.
type axis struct {
	low, high           float64
	log, falling, empty bool
	cells               int
}

type tick struct {
	value float64
	label string
}

// widest keeps high − low finite.
const widest = 1e307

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
	if size := math.Abs(a.low); a.high-a.low <= max(1e-12*size, 1e-300) {
		if a.log || size < 1e-300 {
			a.high = a.low + 1
		} else {
			a.low, a.high = a.low-size/2, a.high+size/2
		}
	}
}

// tidy widens a log axis to whole decades, and puts zero in the middle of a cell.
func (a *axis) tidy() {
	switch steps := float64(a.cells - 1); {
	case a.log:
		// A value may overshoot the outermost cell by less than half of it.
		slack := min(0.3, 0.45*(a.high-a.low)/max(1, steps))
		a.low = math.Floor(a.low + slack + 1e-9)
		a.high = max(a.low+1, math.Ceil(a.high-slack-1e-9))
	case a.low < 0 && a.high > 0 && steps >= 2:
		below := min(max(1, math.Round(-a.low/(a.high-a.low)*steps)), steps-1)
		// A value may overshoot the outermost cell by less than half of it.
		unit := max(-a.low/(below+0.45), a.high/(steps-below+0.45), (a.high-a.low)/steps)
		a.low, a.high = -below*unit, (steps-below)*unit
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
	low, high := a.low, a.high
	var ticks []tick
	if a.log {
		if math.Floor(high+1e-9) > math.Ceil(low-1e-9) {
			step := math.Ceil((math.Floor(high+1e-9) - math.Ceil(low-1e-9)) / float64(steps))
			for power := math.Ceil(low/step-1e-9) * step; power <= high+1e-9; power += step {
				label := "1e" + strconv.Itoa(int(power))
				if power >= 0 && power <= 3 {
					label = strconv.Itoa(int(math.Pow10(int(power))))
				}
				ticks = append(ticks, tick{math.Pow10(int(power)), label})
			}
			return ticks
		}
		low, high = math.Pow(10, low), math.Pow(10, high)
	}
	step := roundStep((high - low) / float64(steps))
	first := math.Ceil(low/step - 1e-9)
	// These digits tell the ticks apart, and a large number gets an exponent.
	digits := 2 + int(min(12, max(0, math.Log10(max(-low, high)/step))))
	for k := range steps + 1 {
		if v := (first + float64(k)) * step; v <= high+1e-9*step && Finite(v) {
			ticks = append(ticks, tick{v, text.Number(v, digits)})
		}
	}
	return ticks
}

// minorTicks returns 2 and 5 times the powers of ten, on a log axis that spans
// few enough decades to have room for them.
func (a *axis) minorTicks(steps int) (ticks []tick) {
	first, last := math.Ceil(a.low-1e-9), math.Floor(a.high+1e-9)
	if !a.log || a.empty || last <= first || 3*(a.high-a.low) > float64(steps) {
		return nil
	}
	for power := int(first) - 1; power <= int(last); power++ {
		for _, factor := range []float64{2, 5} {
			if v := factor * math.Pow10(power); math.Log10(v) >= a.low && math.Log10(v) <= a.high {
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
		if factor*power >= step*(1-1e-9) {
			return factor * power
		}
	}
	return 10 * power
}

// label fills in a label for some cells and returns the width they need, which
// has a floor so that a live chart does not shift as its labels change.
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
	width = 4
	for _, t := range ticks {
		labels[a.cell(t.value)], width = t.label, max(width, len(t.label))
	}
	return width
}
