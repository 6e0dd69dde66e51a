package picture

import (
	"image"
	"image/color"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/colorprofile"

	"gapscope/internal/core/data"
	"gapscope/tui/internal/theme"
)

// halves is black on the left and white on the right.
func halves(height, width int) (*data.Image, Source) {
	img := &data.Image{Planes: 1, Height: height, Width: width}
	for k := range height * width {
		img.Pix = append(img.Pix, float64(2*(k%width)/width))
	}
	return img, Of(img, img.Pix)
}

func TestEachTerminalGetsItsOwnDrawing(t *testing.T) {
	_, source := halves(50, 100)
	for terminal, want := range map[theme.Terminal]string{
		{}:                           "\x1b[48;2;0;0;0m  \x1b[48;2;255;255;255m  \x1b[m",
		{Profile: colorprofile.ANSI}: "\x1b[40m  \x1b[107m  \x1b[m",
		{ASCII: true}:                "  @@",
		{ASCII: true, Light: true}:   "@@  ",
	} {
		if got := source.Fit(4, 1).Render(theme.New(terminal), 4, 1); got != want {
			t.Errorf("%+v: got %q, want %q", terminal, got, want)
		}
	}
}

func TestAnyShapeFillsItsCellsExactly(t *testing.T) {
	look := theme.New(theme.Terminal{})
	for _, shape := range [][2]int{{1, 1}, {2, 999}, {999, 2}, {37, 41}} {
		_, source := halves(shape[0], shape[1])
		for _, cells := range [][2]int{{1, 1}, {3, 20}, {80, 2}, {61, 30}} {
			if got := source.Fit(cells[0], cells[1]).Render(look, cells[0], cells[1]); got != theme.Fit(got, cells[0], cells[1]) {
				t.Errorf("%v in %v:\n%s", shape, cells, got)
			}
		}
	}
}

func TestOneMarkShowsAtEveryZoomAndInItsPlace(t *testing.T) {
	img, source := halves(1000, 1000)
	look, mark := theme.New(theme.Terminal{ASCII: true}), []int{251*1000 + 751}
	for area, want := range map[image.Rectangle][]string{
		source.Area:                    {"        ", "      = ", "        ", "        "},
		image.Rect(750, 250, 752, 252): {"        ", "        ", "    @@@@", "    @@@@"},
		image.Rect(0, 0, 500, 500):     {"        ", "        ", "        ", "        "},
	} {
		source.Area = area
		got := strings.Split(source.Fit(8, 4).Marked(img, mark, 0, color.White).Render(look, 8, 4), "\n")
		if !slices.Equal(got, want) {
			t.Errorf("%v: got %q, want %q", area, got, want)
		}
	}
}
