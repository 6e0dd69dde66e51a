package tui

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/spec"
)

var update = flag.Bool("update", false, "rewrite the golden screens")

// The screens are those of a terminal without colour, which must tell everything.
// The clock stands still, so all times are zero.
func TestGoldenScreens(t *testing.T) {
	for name, input := range map[string]spec.Input{"picture": smallPicture, "table": {Problem: "lasso"}} {
		for _, size := range []tea.WindowSizeMsg{{Width: 80, Height: 24}, {Width: 120, Height: 40}, {Width: 60, Height: 18}} {
			got := everyView(t, input, size)
			path := filepath.Join("testdata", fmt.Sprintf("%s-%dx%d.golden", name, size.Width, size.Height))
			if *update {
				if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
					t.Fatal(err)
				}
			}
			want, err := os.ReadFile(path)
			if err != nil || strings.ReplaceAll(string(want), "\r", "") != got {
				t.Errorf("%s differs (%v); -update rewrites it:\n%s", path, err, got)
			}
		}
	}
}

// everyView returns the five screens, without rounding noise and without spaces at the ends of lines.
func everyView(t *testing.T, input spec.Input, size tea.WindowSizeMsg) string {
	t.Helper()
	var screens strings.Builder
	settled(t, input, Options{Settings: spec.Settings{Tol: spec.Of(1e-3)}}, func(t *testing.T, e *explorer) {
		e.Update(size)
		e.Update(tea.ColorProfileMsg{Profile: colorprofile.ASCII})
		for _, view := range "12345" {
			press(e, string(view))
			awaitIdle(t, e)
			checkFrame(t, e)
			for line := range strings.SplitSeq(shown(e), "\n") {
				screens.WriteString(strings.TrimRight(maskNoise(line), " ") + "\n")
			}
			screens.WriteString("\n")
		}
	})
	return screens.String()
}

// The gap and the violation of an exact answer are rounding errors: 0, or below 1e-9. Their digits,
// and so their widths, depend on the processor and on the order of summation.
const noise = `(?:0|-?\d(?:\.\d+)?e-[1-9]\d)`

var (
	// noiseInColumn matches a lane of the race up to its gap, which is aligned on the right.
	noiseInColumn = regexp.MustCompile(`(µs +[\d,]+) +` + noise + ` `)
	// noiseAfterLabel matches a label, its number, the words that follow, and the padding up to the next frame or the line's end.
	noiseAfterLabel = regexp.MustCompile(`((?:certified|gap|violation) +)` + noise + `((?: [^─│╮╯]*?)??)( ?─* *)([│╮╯]|$)`)
)

// cellsBeforeCut is how much is kept of words that the frame cuts short after a number. So much shows after the widest.
const cellsBeforeCut = 10

// maskNoise returns the line as it would be drawn if each such number were "~". The padding
// takes up the difference, so all else must still be in its place.
func maskNoise(line string) string {
	line = noiseInColumn.ReplaceAllStringFunc(line, func(match string) string {
		before := noiseInColumn.FindStringSubmatch(match)[1]
		return before + strings.Repeat(" ", len(match)-len(before+"~ ")) + "~ "
	})
	// One match may hold a further number among its words.
	for noiseAfterLabel.MatchString(line) {
		line = noiseAfterLabel.ReplaceAllStringFunc(line, func(match string) string {
			parts := noiseAfterLabel.FindStringSubmatch(match)
			label, words := parts[1], parts[2]
			padding, frame := parts[3], parts[4]
			if strings.HasSuffix(words, "…") {
				words = ansi.Truncate(words, cellsBeforeCut, "") + "…"
			}
			fill := " "
			if frame == "╮" || frame == "╯" {
				fill = "─"
			}
			masked := label + "~" + words + padding
			return masked + strings.Repeat(fill, ansi.StringWidth(match)-ansi.StringWidth(masked+frame)) + frame
		})
	}
	return line
}

func TestMaskingHidesNoiseButNotLayout(t *testing.T) {
	for want, lines := range map[string][]string{
		"╭ F* · gap ~ ───────╮╭ x ╮":  {"╭ F* · gap 2.5e-16 ─╮╭ x ╮", "╭ F* · gap 0 ───────╮╭ x ╮"},
		"│ gap   ~        ││ 0 │":     {"│ gap   3.64e-12 ││ 0 │", "│ gap   0        ││ 0 │"},
		"│ 0 µs  3,360       ~   - │": {"│ 0 µs  3,360 2.5e-16   - │", "│ 0 µs  3,360       0   - │"},
		" gap ~  violation ~        ": {" gap 1e-16  violation 3e-15", " gap 0  violation 0        "},
		"╰ certified ~  ◆ finish… ───────╯": {
			"╰ certified 2.5e-16  ◆ finishe… ╯", "╰ certified 1e-16  ◆ finished … ╯", "╰ certified 0  ◆ finished  box… ╯",
		},
		// A true gap stays, and so does a frame that is out of place.
		"│ gap 9.4e-4  gap 0.01 │": {"│ gap 9.4e-4  gap 0.01 │"},
		"│ gap   ~       ││ 0 │":   {"│ gap   3.6e-12 ││ 0 │"},
	} {
		for _, line := range lines {
			if got := maskNoise(line); got != want {
				t.Errorf("%q becomes %q, want %q", line, got, want)
			}
		}
	}
}
