package gapview

import (
	"cmp"
	"context"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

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
	// curvePoints is how many values of ξ each conjugate is drawn at.
	curvePoints = 129
	// proseFrom is the least width at which the lesson's words stand beside its figure.
	proseFrom = 74
)

// lesson is the study of the latest dual point, made off the screen's goroutine and
// only while the pane is drawn.
type lesson struct {
	work   screen.Background[*job.Slopes]
	slopes *job.Slopes
	// studied is the y of the last study that was begun. wanted is set by drawing.
	studied *float64
	wanted  bool
	// none is set once a study has found that F is not a sum of like terms.
	none bool
}

func (v *View) hasLesson() bool { return !v.lesson.none }

// lessonBehind reports whether the pane is in view and a study is under way or due.
func (v *View) lessonBehind() bool {
	l, y := &v.lesson, v.now.Raw.Y
	return !v.hidden && !l.none && (!l.work.Idle() || len(y) > 0 && &y[0] != l.studied && (l.wanted || l.slopes == nil || !v.busy))
}

func (v *View) tickLesson() {
	l := &v.lesson
	if l.work.Busy() {
		return
	}
	if slopes, _ := l.work.Latest(); !l.work.Idle() {
		l.none, l.slopes = slopes == nil && l.slopes == nil, cmp.Or(slopes, l.slopes)
	}
	l.work.Drop()
	if !v.lessonBehind() {
		return
	}
	in := v.instance
	budget := v.c.Budget
	settings := v.now.Settings
	y := v.now.Raw.Y
	l.studied, l.wanted = &y[0], false
	l.work.Start(v.c.Tasks, func(ctx context.Context, publish func(*job.Slopes)) error {
		return budget.Turn(ctx, func() { publish(in.Slopes(settings, y)) })
	})
}

// bounds returns the interval that one entry of x is held to, and whether that is in
// force. If it is not, it is the one that b would bring.
func (v *View) bounds() (lower, upper float64, on bool) {
	if r := v.now.Sample.Radius; r > 0 {
		return -r, r, true
	}
	if box := v.c.Instance.Box(v.now.Settings); box != nil {
		lower, upper = box.At(0)
		return lower, upper, true
	}
	box := v.roomy()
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
	v.lesson.wanted = true
	if v.lesson.slopes == nil {
		return ""
	}
	t := v.c.Theme
	words := func(width int) (lines []string) {
		for i, s := range v.lessonSections() {
			if i > 0 && height > 14 {
				lines = append(lines, "")
			}
			lines = append(lines, s.Lines(t, width)...)
		}
		return lines
	}
	if under := words(width); height-len(under) >= 13 {
		return theme.Stack(v.lessonFigure(width, height-len(under)), theme.Stack(under...))
	}
	if column := min(60, width*11/20); width >= proseFrom && len(words(column)) <= height {
		return theme.Beside(v.lessonFigure(width-column, height), theme.Fit(theme.Stack(words(column)...), column, height))
	}
	return v.lessonFigure(width, height)
}

// lessonFigure draws f* with its walls and the boxed conjugate beyond them, over the
// histogram of ξ = −Aᵀy on the same axis.
func (v *View) lessonFigure(width, height int) string {
	t, slopes := v.c.Theme, v.lesson.slopes
	colourF, _, _ := t.Parts()
	lower, upper, on := v.bounds()
	xi := floats.Span(make([]float64, curvePoints), -slopes.Reach, slopes.Reach)
	curve := func(f func(float64) float64, c color.Color) chart.Series {
		s := chart.Series{X: xi, Y: make([]float64, len(xi)), Color: c}
		for i := range xi {
			s.Y[i] = math.NaN()
			if f != nil {
				s.Y[i] = f(xi[i])
			}
		}
		return s
	}
	boxed := curve(slopes.Conjugate(lower, upper), t.Good)
	raw := curve(slopes.Conjugate(math.Inf(-1), math.Inf(1)), colourF)
	legend := " " + theme.Bold(colourF, "f*")
	figure := chart.Chart{XLabel: "ξ"}
	for _, wall := range slices.Compact([]float64{slopes.Low, slopes.High}) {
		if chart.Finite(wall) {
			figure.Posts = append(figure.Posts, chart.Post{X: wall, Color: t.Bad, Tag: '∞'})
		}
	}
	if figure.Posts != nil {
		legend += theme.Paint(t.Bad, t.Spell(" ┊ ∞ beyond"))
	}
	boxed.Dashed = !on
	if on {
		legend += "  " + theme.Bold(t.Good, "f* in the "+v.container())
	} else {
		boxed.Color, legend = t.Muted, legend+"  "+theme.Paint(t.Muted, "··· f* in a box")
	}
	figure.Series = []chart.Series{boxed, raw}
	if height < 8 {
		return figure.Render(t, width, height)
	}
	bars := max(2, height/4)
	plot := height - bars - 1
	return theme.Stack(theme.Line(legend, width), figure.Render(t, width, plot), histogram(t, slopes, figure.Column(width, plot), width, bars))
}

// histogram draws the counts under a chart, on a log scale so that a few entries show.
// Those past a wall get columns of their own, however near it they are.
func histogram(t theme.Theme, s *job.Slopes, column func(xi float64) int, width, height int) string {
	inside, outside := make([]int, width), make([]int, width)
	for bin := range s.Inside {
		xi := s.Reach * (2*(float64(bin)+0.5)/float64(len(s.Inside)) - 1)
		at := column(min(max(xi, s.Low), s.High))
		inside[at] += s.Inside[bin]
		if xi-s.Low < s.High-xi {
			at = min(column(xi), column(s.Low)-1)
		} else {
			at = max(column(xi), column(s.High)+1)
		}
		outside[min(max(at, 0), width-1)] += s.Outside[bin]
	}
	most := math.Log1p(float64(max(slices.Max(inside), slices.Max(outside))))
	eighths, rows := []rune(" ▁▂▃▄▅▆▇█"), make([]string, height)
	for y := range rows {
		var line strings.Builder
		for x := range width {
			count, c := inside[x], t.Muted
			if outside[x] > 0 {
				count, c = outside[x], t.Bad
			}
			level := min(8, int(math.Ceil(math.Log1p(float64(count))/most*float64(8*height)))-8*(height-1-y))
			switch {
			case level <= 0:
				line.WriteByte(' ')
			case t.Plain && outside[x] > 0:
				line.WriteByte('!')
			default:
				line.WriteString(theme.Paint(c, string(eighths[level])))
			}
		}
		rows[y] = line.String()
	}
	return theme.Stack(rows...)
}
