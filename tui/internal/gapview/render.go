package gapview

import (
	"cmp"
	"image"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const (
	// From this size on, the box lesson stands beside the other panes.
	roomyWidth, roomyHeight = 110, 26
	// fullBody is the height at which the chart has its ten rows.
	fullBody = 17
)

// Panes implements [screen.View].
func (v *View) Panes() []screen.Pane {
	panes := []screen.Pane{v.chartPane()}
	if v.hasLesson() {
		panes = append(panes, v.lessonPane())
	}
	return append(panes, v.subjectPanes()[0], v.termPane(), v.controlPane())
}

// Render draws the view.
func (v *View) Render(width, height int) string {
	v.board.Clear()
	if width < 44 || height < 10 {
		status, c := v.status()
		return theme.Fit(theme.Stack(theme.Paint(c, status), v.gapChart(width, max(1, height-1))), width, height)
	}
	foot := v.foot(width, height)
	body := v.compact
	if width >= roomyWidth && height-len(foot) >= roomyHeight {
		body = v.roomyLayout
	}
	return theme.Stack(append([]string{body(width, height-len(foot))}, foot...)...)
}

// foot says what matters most about the run and, given room, what the picked control
// does or what the instance teaches.
func (v *View) foot(width, height int) []string {
	t, in := v.c.Theme, v.c.Instance
	if v.c.Touring {
		return nil
	}
	words, c := v.remark()
	rows := min(3, 159/width+1)
	lines := strings.Split(theme.Fit(theme.Stack(t.Wrap(c, words, width)...), width, rows), "\n")
	if height-rows <= fullBody {
		return lines
	}
	about := cmp.Or(in.Lesson, text.Plain(strings.Join(in.Notes, " · ")))
	if controls, at := v.controls(); v.touched || about == "" {
		about = controls[at].name + ": " + controls[at].help
	}
	return append(lines, theme.Line(" "+theme.Paint(t.Muted, t.Spell(about)), width))
}

func (v *View) place(p screen.Pane, x, y, width, height int) string {
	return v.board.Place(v.c, p, image.Rect(x, y, x+width, y+height))
}

// compact has the chart over the terms, beside the controls over the picture. While F*
// is to blame for an infinite gap there is no line to draw, and the lesson takes the
// chart's place.
func (v *View) compact(width, height int) string {
	side, main := min(44, max(27, width*3/8)), v.chartPane()
	if v.hasLesson() && infinite(v.now.Sample.Dual) && v.now.Sample.Terms.BoxedConjugate.Outside > 0 {
		main = v.lessonPane()
	}
	left, terms := width-side, 3
	if height >= fullBody+7 {
		terms = 9
	}
	controls, _ := v.controls()
	top := min(len(controls)+2, height*8/fullBody)
	right := v.place(v.controlPane(), left, 0, side, height)
	if height >= 15 {
		right = theme.Stack(v.place(v.controlPane(), left, 0, side, top), v.place(v.subjectPanes()[0], left, top, side, height-top))
	}
	return theme.Beside(theme.Stack(v.place(main, 0, 0, left, height-terms), v.place(v.termPane(), 0, height-terms, left, terms)), right)
}

// roomyLayout has the chart and the controls over the lesson, the picture and the terms.
func (v *View) roomyLayout(width, height int) string {
	side, top := min(64, max(36, width*3/10)), max(14, height*9/20)
	left, bottom, subjects := width-side, height-top, v.subjectPanes()
	first, second, split := subjects[1], subjects[2], left/2
	if v.hasLesson() {
		first = v.lessonPane()
		second = subjects[0]
		split = left - min(left*2/5, 3*bottom)
	}
	lower := theme.Beside(v.place(first, 0, top, split, bottom), v.place(second, split, top, left-split, bottom), v.place(v.termPane(), left, top, side, bottom))
	return theme.Stack(theme.Beside(v.place(v.chartPane(), 0, 0, left, top), v.place(v.controlPane(), left, 0, side, top)), lower)
}
