package chart

import (
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"gapscope/tui/internal/theme"
)

func TestCutsKeepTheInside(t *testing.T) {
	square := Box{High: Point{2, 2}}
	if got, want := square.Polygon().Cut(Point{1, 1}, 1), (Polygon{{0, 0}, {1, 0}, {0, 1}}); !slices.Equal(got, want) {
		t.Errorf("the corner is %v", got)
	}
	if got := square.Polygon().Cut(Point{1, 0}, -1); len(got) > 0 {
		t.Errorf("%v is left of the square", got)
	}
	if got, want := square.within(Point{-2, 1}, Point{6, 1}), []Point{{0, 1}, {2, 1}}; !slices.Equal(got, want) {
		t.Errorf("the segment is %v", got)
	}
	if got, want := square.Line(Point{0, 2}, 1), []Point{{2, 0.5}, {0, 0.5}}; !slices.Equal(got, want) {
		t.Errorf("the line is %v", got)
	}
}

func TestAPlaneFillsItsCellsWithOrWithoutBraille(t *testing.T) {
	for _, ascii := range []bool{false, true} {
		th := theme.New(theme.Terminal{ASCII: ascii})
		plane := Plane{
			Focus: Box{}.Grown(1), RegionColor: th.Good,
			// A stroke far beyond the window must cost no more than its visible part.
			Strokes: []Stroke{{Points: []Point{{-1e12, -1e12}, {1e12, 1e12}}, Color: th.Accent}},
			Marks:   []Mark{{Sign: '●', Color: th.Good, Label: "here"}},
		}
		for _, size := range [][2]int{{1, 1}, {3, 9}, {40, 2}} {
			if got := plane.Render(th, size[0], size[1]); got != theme.Fit(got, size[0], size[1]) {
				t.Errorf("not %v:\n%s", size, got)
			}
		}
		got := ansi.Strip(plane.Render(th, 21, 9))
		braille, slashes := strings.ContainsFunc(got, isBraille), strings.Contains(got, "/")
		labelled := strings.Contains(strings.Split(got, "\n")[4], "─here")
		if braille == ascii || slashes != ascii || !labelled {
			t.Errorf("ASCII %v:\n%s", ascii, got)
		}
	}
}
