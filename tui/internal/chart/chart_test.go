package chart

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"gapscope/tui/internal/theme"
)

func lines(block string) []string { return strings.Split(ansi.Strip(block), "\n") }

func expect(t *testing.T, block, want string) {
	t.Helper()
	got := lines(block)
	for i := range got {
		got[i] = strings.TrimRight(got[i], " ")
	}
	if text := "\n" + strings.Join(got, "\n"); text != want {
		t.Errorf("got%s\nwant%s", text, want)
	}
}

func TestAnySizeAndAnyData(t *testing.T) {
	look := theme.New(theme.Terminal{})
	nan, inf := math.NaN(), math.Inf(1)
	for _, values := range [][]float64{
		nil, {0}, {3}, {2, 2, 2}, {nan, inf}, {1, nan, -inf, 4}, {-math.MaxFloat64, math.MaxFloat64},
		{5e-324, 1e-323}, {1, 1 + 1e-11}, {1e-300, 1e308}, {-1e-9, 1e308},
	} {
		for mode := range 8 {
			c := Chart{
				Series:     []Series{{Y: values}, {X: values, Y: values, Step: true}},
				LogX:       mode&1 > 0,
				LogY:       mode&2 > 0,
				FallingX:   mode&4 > 0,
				XLabel:     "δ",
				LevelLabel: "tol",
				HasCursor:  true,
				Cursor:     nan,
				Marks:      values,
			}
			bars := Bars{Values: values, Limit: float64(mode), Truth: values, Name: strconv.Itoa}
			for _, width := range []int{1, 2, 13, 60} {
				for _, height := range []int{1, 2, 4, 5, 30} {
					for _, block := range []string{c.Render(look, width, height), bars.Render(look, width, height)} {
						if ansi.Strip(block) != ansi.Strip(theme.Fit(block, width, height)) {
							t.Fatalf("%v in mode %d is not %d×%d:\n%s", values, mode, width, height, block)
						}
					}
				}
			}
		}
	}
}

func TestLogAxisLevelAndDottedEarlierRun(t *testing.T) {
	c := Chart{
		Series: []Series{{X: []float64{0, 100}, Y: []float64{1, 1e-2}}, {X: []float64{0, 50}, Y: []float64{1, 1e-4}}},
		LogY:   true, Level: 1e-4, LevelLabel: "tol", XLabel: "step",
	}
	expect(t, c.Render(theme.New(theme.Terminal{ASCII: true}), 36, 7), `
   1 ┤──╮······
1e-1 ┤  ╰───╮ ···············
1e-2 ┤      ╰───╮           ········
1e-3 ┤          ╰──╮
1e-4 ┤╌╌╌╌╌╌╌╌╌╌╌╌╌╰──╴╌╌╌╌╌╌╌╌╌ tol
     └┬──────────────┬──────────────
      0              50         step`)
}

func TestStepsOnAFallingAxis(t *testing.T) {
	c := Chart{
		Series:   []Series{{X: []float64{4, 3, 1, 0}, Y: []float64{0, 2, -2, -2}, Step: true}},
		FallingX: true, HasCursor: true, Cursor: 2, Marks: []float64{3, 1}, XLabel: "δ",
	}
	expect(t, c.Render(theme.New(theme.Terminal{}), 39, 7), `
   2 ┤        ╭───────●───────╮
   1 ┤        │       ┊       │
   0 ┤────────╯       ┊       │
  -1 ┤                ┊       │
  -2 ┤                ┊       ╰────────
     └────────┴───────▲───────┴────────
δ     4       3       2       1       0`)
	if got := c.Column(39, 7)(2); got != 22 {
		t.Errorf("2 is in column %d, want 22", got)
	}
}

func TestThinningKeepsASpike(t *testing.T) {
	look := theme.New(theme.Terminal{})
	values := make([]float64, 100_000)
	values[54_321] = 1
	top := lines(Chart{Stairs: true, Series: []Series{{Y: values}}}.Render(look, 40, 8))[0]
	if !strings.Contains(top, "╭╮") {
		t.Errorf("the line lost the spike: %q", top)
	}
	top = lines(Bars{Values: values}.Render(look, 40, 5))[0]
	if strings.Count(top, "█") != 1 {
		t.Errorf("the bars lost the spike: %q", top)
	}
}

func TestOnlyBarsAtTheLimitTouchTheWalls(t *testing.T) {
	expect(t, Bars{Values: []float64{2, 1.99, 0, -1, -2, 3}, Limit: 2}.plot(theme.New(theme.Terminal{}), 18, 5), `
╌▄▄╌╌╌╌╌╌╌╌╌╌╌╌╌██
 ██ ██          ██
─▀▀─▀▀────▄▄─▄▄─▀▀
          ▀▀ ██
╌╌╌╌╌╌╌╌╌╌╌╌╌▀▀╌╌╌`)
}

func TestRingsAndStripsLineUpWithTheBars(t *testing.T) {
	look := theme.New(theme.Terminal{})
	bars := Bars{Values: []float64{2, 0, -1}, Truth: []float64{2, 1, 0}, Strips: []Strip{{[]int{2}, '!', look.Bad}, {nil, '◆', look.Warn}}}
	expect(t, bars.Render(look, 12, 6), `
 ▄○▄
 ███
 ███  ○
─▀▀▀─────▄▄▄
         ███
          !`)
}

func TestTagsNameTheLinesAndNeverCoverEachOther(t *testing.T) {
	look := theme.New(theme.Terminal{})
	falling := []float64{4, 0}
	c := Chart{
		Series: []Series{{Y: falling, Tag: 'a', Color: look.Good}, {Y: falling, Tag: 'b', Color: look.Bad}},
		Posts:  []Post{{X: 0.5, Color: look.Warn, Tag: 'h'}},
	}
	if got := lines(c.Render(look, 30, 7)); !strings.Contains(got[0], "h") || !strings.HasSuffix(got[4], "ab") {
		t.Errorf("tags are missing:\n%s", strings.Join(got, "\n"))
	}
}

func BenchmarkRender(b *testing.B) {
	look := theme.New(theme.Terminal{})
	c := Chart{LogY: true}
	for k := range 3 {
		values := make([]float64, 2000)
		for i := range values {
			values[i] = math.Exp(-float64(i*(k+1))/300 + math.Sin(float64(i)/9))
		}
		c.Series = append(c.Series, Series{Y: values, Color: look.Series(k)})
	}
	for b.Loop() {
		c.Render(look, 200, 50)
	}
}

func TestCrossingLinesStayWhole(t *testing.T) {
	look := theme.New(theme.Terminal{})
	flat, jump := Series{Y: []float64{1, 1, 1}}, Series{Y: []float64{0, 2, 2}, Step: true}
	if drawn := (Chart{Stairs: true, Series: []Series{flat, jump}}).Render(look, 30, 11); !strings.Contains(drawn, "┼") {
		t.Errorf("no junction in\n%s", drawn)
	}
	dots := func(series ...Series) (all []rune) {
		return []rune(ansi.Strip(Chart{Series: series}.Render(look, 30, 11)))
	}
	up, down := Series{Y: []float64{0, 2}}, Series{Y: []float64{2, 0}}
	both := dots(up, down)
	for _, alone := range [][]rune{dots(up), dots(down)} {
		for i, r := range alone {
			if isBraille(r) && both[i]&r != r {
				t.Fatalf("a line loses dots in\n%s", string(both))
			}
		}
	}
}

func TestALineTouchesTheLevelOnlyWhenItHasMetIt(t *testing.T) {
	for _, stairs := range []bool{true, false} {
		for last, touches := range map[float64]bool{1.01e-4: false, 1e-4: true} {
			c := Chart{Stairs: stairs, LogY: true, Level: 1e-4, LevelLabel: "tol", Series: []Series{{Y: []float64{1, 2e-4, last, last}}}}
			for line := range strings.Lines(ansi.Strip(c.Render(theme.New(theme.Terminal{}), 40, 9))) {
				drawn := strings.ContainsFunc(line, func(r rune) bool { return r == '─' || isBraille(r) })
				if strings.Contains(line, "tol") && drawn != touches {
					t.Errorf("stairs %v, ending at %g: %s", stairs, last, line)
				}
			}
		}
	}
}

func TestBarsHaveAScaleNamesAndNoInvisibleEntry(t *testing.T) {
	names := []string{"large", "zero", "small"}
	bars := Bars{Values: []float64{40, 0, -0.1}, Name: func(i int) string { return names[i] }}
	drawn := ansi.Strip(bars.Render(theme.New(theme.Terminal{}), 36, 7))
	for _, want := range append(names, " 40 ", "█") {
		if !strings.Contains(drawn, want) {
			t.Errorf("no %q in\n%s", want, drawn)
		}
	}
}

func TestBarsUseTheWholeHeight(t *testing.T) {
	for _, c := range []struct {
		values      []float64
		top, bottom string
		zeroRow     int
	}{
		{[]float64{4, 2}, "4", "0", 8},
		{[]float64{-4, -2}, "0", "-4", 0},
		{[]float64{13, -5}, "13", "-5", 6},
	} {
		rows := strings.Split(ansi.Strip(Bars{Values: c.values}.Render(theme.New(theme.Terminal{}), 30, 9)), "\n")
		for row, want := range map[int]string{0: c.top, c.zeroRow: "0", 8: c.bottom} {
			if got := strings.Fields(rows[row]); len(got) < 2 || got[0] != want {
				t.Errorf("%v: row %d is %q, want %s and a bar", c.values, row, rows[row], want)
			}
		}
	}
}
