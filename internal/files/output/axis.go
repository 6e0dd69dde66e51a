package output

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"gapscope/internal/base/text"
)

const (
	// A linear axis whose values are all below leastSize is drawn from 0 to 1, since its ticks would underflow.
	leastSize = 1e-300
	// One whose range is below the share leastSpan of its values is widened, since its labels would all be alike.
	leastSpan = 1e-6
)

// linearAxis labels an axis once its data is in, and widens a range that is
// empty or too narrow for ticks.
func linearAxis(axis *plot.Axis) {
	size := max(math.Abs(axis.Min), math.Abs(axis.Max))
	switch {
	case axis.Min > axis.Max || size < leastSize:
		axis.Min, axis.Max = 0, 1
	case axis.Max-axis.Min < leastSpan*size:
		axis.Min, axis.Max = axis.Min-size/10, axis.Max+size/10
	}
	step := roundStep((axis.Max - axis.Min) / 8)
	var ticks plot.ConstantTicks
	for k := math.Ceil(axis.Min / step); k*step <= axis.Max; k++ {
		ticks = append(ticks, plot.Tick{Value: k * step, Label: typeset(k*step, 8)})
	}
	axis.Tick.Marker = ticks
}

// logAxis is linearAxis for values that are decimal logarithms.
func logAxis(axis *plot.Axis) {
	if axis.Min > axis.Max {
		axis.Min, axis.Max = 0, 0
	}
	if axis.Max-axis.Min < 2 {
		axis.Min, axis.Max = math.Floor(axis.Min), math.Floor(axis.Max)+1
	}
	step := max(1, roundStep((axis.Max-axis.Min)/10))
	var ticks plot.ConstantTicks
	for power := math.Floor(axis.Min); power <= axis.Max; power++ {
		tick := plot.Tick{Value: power}
		if math.Mod(power, step) == 0 {
			tick.Label = powerOfTen(int(power))
		}
		ticks = append(ticks, tick)
		for k := 2.0; k < 10 && step == 1; k++ {
			ticks = append(ticks, plot.Tick{Value: power + math.Log10(k)})
		}
	}
	axis.Tick.Marker = slices.DeleteFunc(ticks, func(t plot.Tick) bool { return t.Value < axis.Min || t.Value > axis.Max })
}

// roundStep returns the least of 1, 2 or 5 times a power of ten that reaches v.
func roundStep(v float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(v)))
	for _, k := range []float64{1, 2, 5} {
		if k*unit >= v {
			return k * unit
		}
	}
	return 10 * unit
}

func powerOfTen(power int) string {
	if power >= -2 && power <= 3 {
		return typeset(math.Pow10(power), 1)
	}
	return minus("1e" + strconv.Itoa(power))
}

func typeset(v float64, digits int) string { return minus(text.Number(v, digits)) }

func minus(s string) string { return strings.ReplaceAll(s, "-", "−") }
