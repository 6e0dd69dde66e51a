package picture

import (
	"image"
	"image/color"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/data"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

func drawn(height, width int, shade func(row, column int) float64) *data.Image {
	img := &data.Image{Planes: 1, Height: height, Width: width}
	for k := range height * width {
		img.Pix = append(img.Pix, shade(k/width, k%width))
	}
	return img
}

// halves is black on the left and white on the right.
func halves(height, width int) *data.Image {
	return drawn(height, width, func(_, column int) float64 { return float64(2 * column / width) })
}

func on(terminal theme.Terminal) *screen.Context {
	return &screen.Context{Theme: theme.New(terminal), Enlarged: true}
}

func press(p screen.Pane, keys string) {
	for _, r := range keys {
		screen.Press(p.Keys, tea.KeyPressMsg{Code: r, Text: string(r)})
	}
}

func TestEachTerminalGetsItsOwnDrawing(t *testing.T) {
	img := halves(2, 4)
	for terminal, want := range map[theme.Terminal]string{
		{}:                           "\x1b[48;2;0;0;0m  \x1b[48;2;255;255;255m  \x1b[m",
		{Profile: colorprofile.ANSI}: "\x1b[40m  \x1b[107m  \x1b[m",
		{ASCII: true}:                "  @@",
		{ASCII: true, Light: true}:   "@@  ",
	} {
		if got := NewLens(img).Pane(on(terminal), Shown("", img, img.Pix)).Draw(4, 1); got != want {
			t.Errorf("%+v: got %q, want %q", terminal, got, want)
		}
	}
}

func TestAnyShapeStaysWithinItsCells(t *testing.T) {
	for _, shape := range [][2]int{{1, 1}, {2, 999}, {999, 2}, {37, 41}} {
		img := halves(shape[0], shape[1])
		layer := Shown("a", img, img.Pix)
		pane := NewLens(img).Wipe(on(theme.Terminal{}), layer, layer)
		for _, keys := range []string{"", "+++++++++++llj>>>>>>>>>", "-------------------<<<<<<<<<<<<<<<<<"} {
			press(pane, keys)
			for _, cells := range [][2]int{{1, 1}, {3, 20}, {80, 2}, {61, 30}} {
				lines := strings.Split(pane.Draw(cells[0], cells[1]), "\n")
				tooWide := func(line string) bool { return ansi.StringWidth(line) > cells[0] }
				if len(lines) > cells[1] || slices.ContainsFunc(lines, tooWide) {
					t.Errorf("%v in %v after %q:\n%s", shape, cells, keys, theme.Stack(lines...))
				}
			}
		}
	}
}

func TestACropHoldsTheEdgeAndKeepsTheNoise(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	img := drawn(1000, 1000, func(row, _ int) float64 {
		if random.IntN(5) == 0 {
			return float64(random.IntN(2))
		}
		return 0.3 + 0.4*float64(row/713)
	})
	lens := NewLens(img)
	pane := lens.Pane(on(theme.Terminal{}), Shown("", img, img.Pix))
	got := pane.Draw(28, 8)
	if area := lens.Area(); area.Size() != image.Pt(28, 16) || area.Min.Y > 709 || area.Max.Y < 717 {
		t.Errorf("the crop is %v", area)
	}
	if !strings.Contains(got, "255;255;255") || !strings.Contains(pane.SizedCaption(28, 8), "crop 28×16 of 1000×1000") {
		t.Errorf("%s\n%s", got, pane.SizedCaption(28, 8))
	}
	press(pane, "-------")
	if lens.Area().Size() != image.Pt(1000, 1000) || !strings.Contains(pane.SizedCaption(28, 8), "averaged") {
		t.Errorf("zooming out shows %v: %s", lens.Area(), pane.SizedCaption(28, 8))
	}
}

func TestTheWipeFollowsKeysAndTheMouse(t *testing.T) {
	img := halves(2, 16)
	c := on(theme.Terminal{ASCII: true})
	flat := func(shade float64) Layer { return Shown("", img, slices.Repeat([]float64{shade}, len(img.Pix))) }
	pane := NewLens(img).Wipe(c, flat(1), flat(0.1))
	expect := func(want string) {
		t.Helper()
		if got := ansi.Strip(pane.Draw(16, 1)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	expect("@@@@@@@@┃.......")
	press(pane, ">>")
	expect("@@@@@@@@@@┃.....")
	pane.Click(3, 0, true)
	expect("@@@┃............")

	c.Cell = image.Pt(10, 20)
	pixels := pane.Canvas(16, 1).Paint()
	left, right := pixels.NRGBAAt(30, 0).R, pixels.NRGBAAt(40, 19).R
	if pixels.Rect.Size() != image.Pt(160, 20) || left != 255 || right != 26 {
		t.Errorf("the canvas is %v, with %d and %d beside the line", pixels.Rect, left, right)
	}
}

func TestOneMarkShowsAtEveryZoomAndInItsPlace(t *testing.T) {
	img := halves(1000, 1000)
	look := theme.New(theme.Terminal{ASCII: true})
	mark := []int{251*1000 + 751}
	for area, want := range map[image.Rectangle][]string{
		image.Rect(0, 0, 1000, 1000):   {"        ", "      = ", "        ", "        "},
		image.Rect(750, 250, 752, 252): {"        ", "        ", "    @@@@", "    @@@@"},
		image.Rect(0, 0, 500, 500):     {"        ", "        ", "        ", "        "},
	} {
		p := Of(img, img.Pix).Sample(area, 8, 8).Marked(img, mark, 0, color.White)
		for row := range want {
			if got := string(p.appendCells(nil, look, row, 0, 8)); got != want[row] {
				t.Errorf("%v, row %d: got %q, want %q", area, row, got, want[row])
			}
		}
	}
}
