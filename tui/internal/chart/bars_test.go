package chart

import (
	"slices"
	"testing"

	"gapscope/tui/internal/theme"
)

func TestWhatCountsAsNotZeroHasABar(t *testing.T) {
	look := theme.New(theme.Terminal{})
	bars := Bars{Values: []float64{1, 1e-12, 0, 2e-4}}
	expect(t, bars.plot(look, 8, 1), "\n─▀─────▀")
	if got := bars.NotZero(); !slices.Equal(got, []int{0, 3}) {
		t.Errorf("of an iterate, %v count", got)
	}
	bars.Exact = true
	expect(t, bars.plot(look, 8, 1), "\n─▀─▀───▀")
	expect(t, bars.Only(bars.NotZero()).plot(look, 6, 1), "\n─▀─▀─▀")
}

func TestAHistogramCountsByValue(t *testing.T) {
	expect(t, Histogram{Values: []float64{-2, 0, 0, 0.1, -0.1, 2, 2}}.Render(theme.New(theme.Terminal{}), 14, 3), `
 4     █
   ▄   █   █
  -2   0   2`)
}
