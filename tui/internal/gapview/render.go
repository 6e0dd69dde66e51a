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
	// Below this size there is only the status and the chart.
	leastWidth, leastHeight = 44, 10
	// From this size on, the box lesson stands beside the other panes.
	roomyWidth, roomyHeight = 110, 26
	// fullBody is the height at which the chart has its ten rows.
	fullBody = 17
	// subjectFrom is the least height at which the compact layout shows the subject under the controls.
	subjectFrom = 15
	// The heights of the pane of terms, with its frame: as a sum on one line, and as a table.
	sumRows, tableRows = 3, 9
	// remarkCells is about the length of the longest remark, which gets mostRemarkRows at most.
	remarkCells, mostRemarkRows = 160, 3
)

// Panes implements [screen.View].
func (v *View) Panes() []screen.Pane {
	panes := []screen.Pane{v.chartPane()}
	if v.hasLesson() {
		panes = append(panes, v.lessonPane())
	}
	return append(panes, v.c.Subject.IteratePanes(v.c, v.now.X)[0], v.termPane(), v.controlPane())
}

// Render draws the view.
func (v *View) Render(width, height int) string {
	v.board.Clear()
	if width < leastWidth || height < leastHeight {
		status, c := v.status()
		return theme.Fit(theme.Stack(theme.Paint(c, status), v.gapChart(width, max(1, height-1))), width, height)
	}
	foot := v.foot(width, height)
	body := v.compactLayout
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
	rows := min(mostRemarkRows, (remarkCells+width-1)/width)
	lines := strings.Split(theme.Fit(theme.Stack(t.Wrap(c, words, width)...), width, rows), "\n")
	if height-rows <= fullBody {
		return lines
	}
	about := cmp.Or(in.Lesson, text.Plain(strings.Join(in.Notes, " · ")))
	if v.touched || about == "" {
		controls, at := v.controls()
		about = controls[at].name + ": " + controls[at].help
	}
	return append(lines, theme.Line(" "+theme.Paint(t.Muted, t.Spell(about)), width))
}

func (v *View) place(p screen.Pane, x, y, width, height int) string {
	return v.board.Place(v.c, p, image.Rect(x, y, x+width, y+height))
}

// compactLayout has the chart over the terms, beside the controls over the subject. While F*
// makes the gap infinite there is no line to draw, and the lesson takes the chart's place.
func (v *View) compactLayout(width, height int) string {
	side := min(44, max(27, width*3/8))
	left := width - side

	var right string
	if height < subjectFrom {
		right = v.place(v.controlPane(), left, 0, side, height)
	} else {
		controls, _ := v.controls()
		top := min(len(controls)+2, height*8/fullBody)
		right = theme.Stack(
			v.place(v.controlPane(), left, 0, side, top),
			v.place(v.c.Subject.IteratePanes(v.c, v.now.X)[0], left, top, side, height-top),
		)
	}

	main := v.chartPane()
	if s := v.now.Sample; v.hasLesson() && infinite(s.Dual) && s.Terms.BoxedConjugate.Outside > 0 {
		main = v.lessonPane()
	}
	terms := sumRows
	if height > fullBody+tableRows-sumRows {
		terms = tableRows
	}
	mainOverTerms := theme.Stack(
		v.place(main, 0, 0, left, height-terms),
		v.place(v.termPane(), 0, height-terms, left, terms),
	)
	return theme.Beside(mainOverTerms, right)
}

// roomyLayout has the chart and the controls over the lesson, the subject and the terms.
// If there is no lesson, the input and the iterate get a pane each.
func (v *View) roomyLayout(width, height int) string {
	side := min(64, max(36, width*3/10))
	left := width - side
	top := max(14, height*9/20)
	bottom := height - top

	subjects := v.c.Subject.IteratePanes(v.c, v.now.X)
	first, second := subjects[1], subjects[2]
	split := left / 2
	if v.hasLesson() {
		first, second = v.lessonPane(), subjects[0]
		split = left - min(left*2/5, 3*bottom)
	}
	lower := theme.Beside(
		v.place(first, 0, top, split, bottom),
		v.place(second, split, top, left-split, bottom),
		v.place(v.termPane(), left, top, side, bottom),
	)
	upper := theme.Beside(
		v.place(v.chartPane(), 0, 0, left, top),
		v.place(v.controlPane(), left, 0, side, top),
	)
	return theme.Stack(upper, lower)
}
