package pathview

import (
	"fmt"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/solvers"
	"gapscope/tui/internal/theme"
)

const (
	// labelWidth is the room for the labels of the lines of text.
	labelWidth = 15
	// Below narrow, panels no longer stand side by side; from roomy on, sets are
	// shown with their definitions.
	narrow, roomy = 60, 66
	// smallestChart is the height of the lowest panel worth drawing.
	smallestChart = 6
)

func (v *view) Render(width, height int) string {
	t := v.c.Theme
	v.spots = nil
	switch {
	case v.stream == nil:
		return v.offer(width, height)
	case len(v.path.points) > 0:
		return theme.Fit(v.stepper(width, height), width, height)
	case v.path.err != nil:
		return centred([]string{theme.Paint(t.Bad, "No path: "+text.Plain(v.path.err.Error()))}, width, height)
	}
	return centred([]string{theme.Paint(t.Muted, "tracing the path…")}, width, height)
}

func (v *view) offer(width, height int) string {
	t, kinds := v.c.Theme, withPath()
	var names []string
	for _, kind := range kinds {
		names = append(names, kind.Name)
	}
	return centred([]string{
		theme.Bold(t.Accent, v.instance.Kind.Name+" has no path to step through"),
		"",
		"In " + text.List(names, "and") + " the solution is piecewise linear",
		"in δ or λ, so a homotopy finds all of it exactly, corner by corner.",
		"",
		theme.Bold(t.Accent, "enter") + " opens " + kinds[0].Name + ":  min " + kinds[0].Formula,
	}, width, height)
}

func centred(paragraphs []string, width, height int) string {
	lines := strings.Split(ansi.Wrap(strings.Join(paragraphs, "\n"), max(1, width), ""), "\n")
	for i, line := range lines {
		lines[i] = strings.Repeat(" ", max(0, width-ansi.StringWidth(line))/2) + line
	}
	return theme.Fit(strings.Repeat("\n", max(0, height-len(lines))/2)+strings.Join(lines, "\n"), width, height)
}

// stepper stacks the controls, the charts, the step in words, the sets and the
// certificate. As room runs out the sets go first, then the charts.
func (v *view) stepper(width, height int) string {
	labelled := func(label, s string) string {
		return theme.Paint(v.c.Theme.Muted, theme.Line(" "+label, labelWidth)) + " " + s
	}
	step := []string{labelled("this step", v.primalUpdate())}
	if v.hasDual() {
		step = []string{labelled("dual update", v.dualUpdate()), labelled("primal update", v.primalUpdate())}
	}
	closing := []string{labelled("certificate", v.certificate()), labelled("the path ends", v.ending())}
	if !v.path.done {
		closing[1] = labelled("the path", v.ending())
	}

	sets := v.sets()
	free := height - 1 - len(step) - len(closing)
	lower := 2 + len(sets)*max(1, (free*2/5-2)/4)
	if free-lower < smallestChart && (free >= smallestChart || free < lower) {
		lower = 0
	}
	upper, half := free-lower, width/2

	blocks := []string{v.controlLine(width)}
	switch {
	case upper < smallestChart:
	case width < narrow:
		blocks = append(blocks, v.pathPanel(false, 0, width, upper))
	case !v.hasDual():
		left := width * 5 / 8
		blocks = append(blocks, theme.Beside(v.pathPanel(false, 0, left, upper), v.barsPanel(width-left, upper)))
	default:
		blocks = append(blocks, theme.Beside(v.pathPanel(false, 0, half, upper), v.pathPanel(true, half, width-half, upper)))
	}
	blocks = append(blocks, step...)
	switch left := max(half, min(48, width-24)); {
	case lower == 0:
	case width < narrow || !v.hasDual():
		blocks = append(blocks, v.setsPanel(sets, width, lower))
	default:
		blocks = append(blocks, theme.Beside(v.setsPanel(sets, left, lower), v.barsPanel(width-left, lower)))
	}
	return strings.Join(append(blocks, closing...), "\n")
}

func (v *view) controlLine(width int) string {
	t, scale := v.c.Theme, "linear"
	if v.logAxis {
		scale = "log"
	}
	var line string
	for c, label := range [controls]string{
		"breakpoint " + text.Count(v.at+1) + " of " + text.Count(len(v.path.points)),
		v.symbol() + " " + text.Number(v.param, 4),
		scale + " axis",
	} {
		v.spots = append(v.spots, spot{ansi.StringWidth(line), 0, ansi.StringWidth(label) + 3, 1, func(int) { v.picked = control(c) }})
		if control(c) == v.picked {
			line += theme.Bold(t.Accent, " ▸ "+label)
		} else {
			line += "   " + label
		}
	}

	var notes []string
	if v.playing {
		notes = append(notes, "playing")
	}
	if p := &v.path.points[v.at]; v.at > 0 {
		notes = append(notes, text.Number(v.path.points[v.at-1].Param, 4)+" → "+text.Number(p.Param, 4))
		if p.Pivots > 1 {
			notes = append(notes, text.Count(p.Pivots)+" pivots")
		}
	}
	if v.instance.Subject.Frames() > 0 {
		notes = append(notes, "frame "+text.Count(v.frame+1))
	}
	for ; len(notes) > 0; notes = notes[1:] {
		note := strings.Join(notes, " · ")
		if space := width - 1 - ansi.StringWidth(line+note); space >= 2 {
			return line + strings.Repeat(" ", space) + theme.Paint(t.Muted, note)
		}
	}
	return line
}

type namedSet struct {
	solvers.IndexSet
	label, definition string
	name              func(int) string
}

func (v *view) sets() []namedSet {
	p := &v.path.points[v.at]
	if !v.hasDual() {
		return []namedSet{
			{p.PrimalSupport, "support", "x ≠ 0", v.column},
			{p.ActiveColumns, "active columns", "at ±λ", v.column},
		}
	}
	return []namedSet{
		{p.PrimalSupport, "primal support", "x ≠ 0", v.column},
		{p.ActiveColumns, "active columns", "Aᵀy = ±1", v.column},
		{p.DualSupport, "dual support", "y ≠ 0", v.row},
		{p.ActiveRows, "active rows", "at ±δ", v.row},
	}
}

func (v *view) setsPanel(sets []namedSet, width, height int) string {
	t, each, digits := v.c.Theme, (height-2)/len(sets), 2
	for _, set := range sets {
		digits = max(digits, len(fmt.Sprint(len(set.Members))))
	}
	var blocks []string
	for _, set := range sets {
		label, indent := set.label+"\n  "+set.definition, labelWidth
		if each == 1 && width >= roomy {
			label, indent = theme.Line(set.label, labelWidth)+set.definition, labelWidth+11
		}
		rest := max(0, width-4-indent-digits)
		blocks = append(blocks, theme.Beside(
			theme.Paint(t.Muted, theme.Fit(label, indent, each)),
			theme.Fit(theme.Paint(t.Accent, fmt.Sprintf("%*d", digits, len(set.Members))), digits+2, each),
			theme.Fit(strings.Join(setLines(t, set.IndexSet, set.name, rest, each), "\n"), rest, each)))
	}
	title := "sets  " + theme.Paint(t.Good, "+entered") + " " + theme.Paint(t.Bad, "−left")
	return t.Panel(title, strings.Join(blocks, "\n"), width, height)
}
