package gapview

import (
	"cmp"
	"context"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// LessonPane names the pane that shows why the gap is infinite, and what the box does.
const LessonPane = "the box lesson"

const (
	// proseBesideFrom is the least width at which the lesson's words stand beside its figure.
	proseBesideFrom = 74
	// The words stand under the figure if that leaves it tallFigure rows.
	tallFigure = 13
	// spacedFrom is the least height at which an empty line parts the sections.
	spacedFrom = 15
)

// lesson holds the slopes ξ = −Aᵀy of the latest dual point. They are computed in the
// background, and during a run only as often as the pane is drawn.
type lesson struct {
	work   screen.Background[*job.Slopes]
	slopes *job.Slopes
	// lastY identifies, by its first entry's address, the y whose slopes were last asked for.
	lastY *float64
	// drawn is set if the pane has been drawn since then.
	drawn bool
	// none is set if there is no lesson, because F is not a sum of like terms.
	none bool
}

func (v *View) hasLesson() bool { return !v.lesson.none }

// lessonPending reports whether the view is in front, and slopes are being computed or are due.
func (v *View) lessonPending() bool {
	l, y := &v.lesson, v.now.Raw.Y
	if v.hidden || l.none {
		return false
	}
	outdated := len(y) > 0 && &y[0] != l.lastY
	wanted := l.drawn || l.slopes == nil || !v.busy
	return !l.work.Idle() || outdated && wanted
}

// tickLesson takes over the slopes that have been computed, and starts on the next if they are due.
func (v *View) tickLesson() {
	l := &v.lesson
	if l.work.Busy() {
		return
	}
	if !l.work.Idle() {
		slopes, _ := l.work.Latest()
		l.slopes = cmp.Or(slopes, l.slopes)
		l.none = l.slopes == nil
	}
	l.work.Drop()
	if !v.lessonPending() {
		return
	}
	in, budget := v.instance, v.c.Budget
	settings, y := v.now.Settings, v.now.Raw.Y
	l.lastY = &y[0]
	l.drawn = false
	l.work.Start(v.c.Tasks, func(ctx context.Context, publish func(*job.Slopes)) error {
		return budget.Turn(ctx, func() { publish(in.Slopes(settings, y)) })
	})
}

// bounds returns the interval that one entry of x is held to, and whether that is in
// force. If none is, it returns the one that the key b would turn on.
func (v *View) bounds() (lower, upper float64, on bool) {
	if r := v.now.Sample.Radius; r > 0 {
		return -r, r, true
	}
	if box := v.c.Instance.Box(v.now.Settings); box != nil {
		lower, upper = box.At(0)
		return lower, upper, true
	}
	box := v.defaultBox()
	if v.box.Mode == spec.BoxBounds {
		box = v.box
	}
	return box.Lower, box.Upper, false
}

func (v *View) lessonPane() screen.Pane {
	t, slopes := v.c.Theme, v.lesson.slopes
	pane := screen.Pane{Name: LessonPane, Title: "what the " + v.container() + " does to F*", Draw: v.drawLesson}
	if infinite(v.now.Sample.Dual) {
		status, _ := v.status()
		pane.Title = theme.Bold(t.Bad, t.Spell("gap = ∞")) + " · " + status
	} else if gap := v.now.Sample.RelativeGap(); v.now.X != nil && chart.Finite(gap) {
		pane.Title += " · " + theme.Bold(t.Good, "gap "+text.Number(gap, 2))
	}
	if slopes != nil {
		pane.Caption = theme.Paint(t.Muted, t.Spell(v.entries(slopes.Total)+" by their ξ"))
		if over := v.now.Sample.Terms.FConjugate.Outside; over > 0 {
			pane.Caption += ": " + theme.Bold(t.Bad, text.Count(over)+" past a wall")
		}
	}
	return pane
}

func (v *View) drawLesson(width, height int) string {
	v.lesson.drawn = true
	if v.lesson.slopes == nil {
		return ""
	}
	prose := func(width int) (lines []string) {
		for i, s := range v.lessonSections() {
			if i > 0 && height >= spacedFrom {
				lines = append(lines, "")
			}
			lines = append(lines, s.Lines(v.c.Theme, width)...)
		}
		return lines
	}
	if under := prose(width); height-len(under) >= tallFigure {
		return theme.Stack(v.lessonFigure(width, height-len(under)), theme.Stack(under...))
	}
	column := min(60, width*11/20)
	if beside := prose(column); width >= proseBesideFrom && len(beside) <= height {
		return theme.Beside(v.lessonFigure(width-column, height), theme.Fit(theme.Stack(beside...), column, height))
	}
	return v.lessonFigure(width, height)
}
