package solutionview

import (
	"errors"
	"image/color"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/theme"
)

// The signs for where the box is active, and where the raw dual is infeasible.
const onBox, infeasible = '◆', '!'

// leadingFigures are the keys of those that get room first.
var leadingFigures = []string{"psnr", "accuracy", "r_squared"}

// setting writes a value of the parameter with its letter.
func (v *view) setting(value float64) string {
	return v.instance.Kind.Letter() + " = " + text.Number(value, 4)
}

// headline says which point is shown.
func (v *view) headline() (string, color.Color) {
	if v.hasGraph() {
		return v.graphHeadline()
	}
	t, p := v.c.Theme, v.shown()
	var at string
	if p.Settings.Param.Set {
		at = " at " + v.setting(p.param())
	}
	switch adopted := v.c.Adopted(); {
	case v.showsExact() && adopted != nil && adopted.Param == p.param():
		return "Cross-validated model" + at, t.Good
	case v.showsExact():
		return "Exact answer" + at, t.Good
	case v.showsModel() && v.exact.now.err != nil && !v.c.Choosing:
		return "No model", t.Bad
	case v.showsModel():
		return "Finding the model", t.Accent
	}
	state, c := p.Sample.Status.String(), t.Bad
	switch {
	case p.X == nil:
		return "No iterate", t.Muted
	case p.Sample.Status == solvers.Optimal:
		c = t.Good
	case p.Sample.Status == solvers.Limit:
		state = "stopped"
	case p.Sample.Status != solvers.Running:
	case v.c.Latest().Paused:
		state, c = "paused", t.Warn
	default:
		c = t.Accent
	}
	return "Iterate " + text.Count(p.Sample.Iteration) + at + ", " + state, c
}

// warning says what keeps the point from being the answer that was asked for, or is "".
func (v *view) warning() string {
	if v.hasGraph() {
		return v.graphWarning()
	}
	if v.wantsExact() {
		if warning := v.exactWarning(); warning != "" || !v.showsIterate() {
			return warning
		}
	}
	return v.iterateWarning()
}

func (v *view) exactWarning() string {
	if !v.exact.work.Idle() || v.c.Choosing {
		return ""
	}
	wanted := v.setting(v.exact.asked.Param.Value)
	switch err := v.exact.now.err; {
	case errors.Is(err, solvers.ErrInfeasible) && v.exact.now.X == nil:
		return wanted + " is infeasible: no x within the box keeps every row that near b."
	case errors.Is(err, solvers.ErrInfeasible):
		return wanted + " is infeasible: no x keeps every row that near b. " +
			"Shown is the answer at the smallest feasible " + v.instance.Kind.Letter() + "."
	case err != nil:
		return "The path ends before " + wanted + ": " + text.Plain(err.Error()) + "."
	case v.showsModel() && v.modelWarning() != "":
		return v.modelWarning()
	case v.shown().X != nil && v.instance.Kind.Positive && v.c.Param() == spec.Of(0):
		return "At " + wanted + " the objective divides by zero. " +
			"Shown is the end of the path: the least-squares fit with the smallest ‖x‖₁."
	}
	return ""
}

func (v *view) iterateWarning() string {
	p := v.shown()
	switch message := text.Plain(v.c.Latest().Message); {
	case message == "":
	case p.X == nil:
		return "The run cannot start: " + message + ". Press u to undo."
	case p.Sample.Status == solvers.Diverged:
		return "The run diverged, so this is no answer: " + message + ". Press t or s for shorter steps, or u to undo."
	case p.Sample.Status == solvers.Infeasible:
		return "The problem is infeasible, so this is no answer: " + message + "."
	case p.Sample.Status == solvers.Limit:
		return "The run stopped before its gap proved the answer: " + message + "."
	}
	return ""
}

func (v *view) figure(f job.Figure) string {
	return v.muted(text.Plain(f.Label)) + " " + strings.TrimSpace(text.Number(f.Value, 3)+" "+f.Unit)
}

// facts follow the headline, the most important first.
func (v *view) facts() (facts []string) {
	t, p := v.c.Theme, v.shown()
	if v.hasGraph() {
		facts = v.graphFacts()
	}
	if v.wantsExact() && !v.exact.work.Idle() {
		facts = append(facts, theme.Paint(t.Warn, "following the path to "+v.setting(v.exact.asked.Param.Value)+"…"))
	}
	if len(p.OnBox) > 0 {
		facts = append(facts, theme.Paint(t.Warn, string(onBox)+" on the box: "+text.Count(len(p.OnBox))))
	}
	if v.showsModel() {
		facts = append(facts, v.modelFacts()...)
	}
	if len(p.Infeasible) > 0 {
		facts = append(facts, theme.Paint(t.Bad, string(infeasible)+" raw dual infeasible: "+text.Count(len(p.Infeasible))))
	}
	isIterate := p.X != nil && !v.showsExact()
	if gap := p.Sample.RelativeGap(); isIterate && gap >= 0 && p.Sample.Status != solvers.Diverged {
		facts = append(facts, theme.Paint(t.Muted, "gap ")+text.Number(gap, 2))
	}
	// A model is judged on held-out rows, not by its figures.
	if v.showsModel() {
		return facts
	}
	for _, leading := range []bool{true, false} {
		for _, f := range p.figures {
			if chart.Finite(f.Value) && slices.Contains(leadingFigures, f.Key) == leading {
				facts = append(facts, v.figure(f))
			}
		}
	}
	return facts
}

// status is the lines over the panes: the headline, as many facts as fit, and any warning.
func (v *view) status(width int) []string {
	t := v.c.Theme
	words, c := v.headline()
	line := " " + theme.Bold(c, t.Spell(words))
	for _, fact := range v.facts() {
		if longer := line + "  " + t.Spell(fact); ansi.StringWidth(longer) < width {
			line = longer
		}
	}
	lines := []string{line}
	if warning := v.warning(); warning != "" {
		lines = append(lines, t.Wrap(t.Warn, warning, width)...)
	}
	return lines
}
