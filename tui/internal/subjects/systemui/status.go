package systemui

import (
	"errors"
	"image/color"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/internal/spec"
	"gapscope/solvers"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// The signs for where the box is active, and where the raw dual is infeasible.
const onBox, infeasible = '◆', '!'

// Status implements [screen.Solution].
func (v *Answer) Status() screen.Status {
	s := screen.Status{Facts: append(v.PointFacts(), v.figureFacts()...), Warning: v.warning()}
	s.Headline, s.Color = v.headline()
	return s
}

// headline says which point is shown.
func (v *Answer) headline() (string, color.Color) {
	t, p := v.C.Theme, v.Shown()
	var at string
	if p.Settings.Param.Set {
		at = " at " + v.Setting(p.Param())
	}
	if v.ShowsExact() {
		return "Exact answer" + at, t.Good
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
	case v.C.Latest().Paused:
		state, c = "paused", t.Warn
	default:
		c = t.Accent
	}
	return "Iterate " + text.Count(p.Sample.Iteration) + at + ", " + state, c
}

// warning says what keeps the point from being the answer that was asked for, or is "".
func (v *Answer) warning() string {
	if v.WantsExact() {
		if warning := v.exactWarning(); warning != "" || !v.showsIterate() {
			return warning
		}
	}
	return v.iterateWarning()
}

func (v *Answer) exactWarning() string {
	if !v.PathEnded() {
		return ""
	}
	wanted := v.Setting(v.exact.asked.Param.Value)
	dividesByParam := v.Instance.Kind.Positive && v.Instance.Kind.LossTraits().LeastSquares
	switch err := v.exact.now.err; {
	case errors.Is(err, solvers.ErrInfeasible) && v.exact.now.X == nil:
		return wanted + " is infeasible: no x within the box keeps every row that near b."
	case errors.Is(err, solvers.ErrInfeasible):
		return wanted + " is infeasible: no x keeps every row that near b. " +
			"Shown is the answer at the smallest feasible " + v.Instance.Kind.Letter() + "."
	case err != nil:
		return "The path ends before " + wanted + ": " + text.Plain(err.Error()) + "."
	case v.Shown().X != nil && dividesByParam && v.C.Param() == spec.Of(0):
		return "At " + wanted + " the objective divides by zero. " +
			"Shown is the end of the path: the least-squares fit with the smallest ‖x‖₁."
	}
	return ""
}

func (v *Answer) iterateWarning() string {
	p := v.Shown()
	switch message := text.Plain(v.C.Latest().Message); {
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

// PointFacts are those of the status without the figures.
func (v *Answer) PointFacts() (facts []string) {
	t, p := v.C.Theme, v.Shown()
	if v.WantsExact() && !v.exact.work.Idle() {
		facts = append(facts, theme.Paint(t.Warn, "following the path to "+v.Setting(v.exact.asked.Param.Value)+"…"))
	}
	if len(p.OnBox) > 0 {
		facts = append(facts, theme.Paint(t.Warn, string(onBox)+" on the box: "+text.Count(len(p.OnBox))))
	}
	if len(p.Infeasible) > 0 {
		facts = append(facts, theme.Paint(t.Bad, string(infeasible)+" raw dual infeasible: "+text.Count(len(p.Infeasible))))
	}
	isIterate := p.X != nil && !v.ShowsExact()
	if gap := p.Sample.RelativeGap(); isIterate && gap >= 0 && p.Sample.Status != solvers.Diverged {
		facts = append(facts, theme.Paint(t.Muted, "gap ")+text.Number(gap, 2))
	}
	return facts
}

func (v *Answer) figureFacts() (facts []string) {
	for _, leading := range []bool{true, false} {
		for _, f := range v.Shown().Figures {
			if chart.Finite(f.Value) && slices.Contains(v.LeadingFigures, f.Key) == leading {
				facts = append(facts, v.Figure(f))
			}
		}
	}
	return facts
}
