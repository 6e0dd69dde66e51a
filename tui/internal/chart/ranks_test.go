package chart

import (
	"image/color"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"gapscope/tui/internal/theme"
)

func TestOnlyTheLevelItselfIsInItsRow(t *testing.T) {
	ranks := Ranks{Sorted: []float64{-0.01, 0, 0.01, 9}, Label: "fit", Sign: func(float64) (rune, color.Color) { return '*', color.White }}
	want := "   *\n    \n  * \n─*──\n*   "
	if got := ansi.Strip(ranks.Render(theme.New(theme.Terminal{}), 4, 5)); got != want {
		t.Errorf("got\n%s", got)
	}
}
