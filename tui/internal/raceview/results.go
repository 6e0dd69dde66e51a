package raceview

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
	"gapscope/tui/internal/wording"
)

const (
	resultsPane = "results"
	// The results are so many blocks, each a heading and a row for every lane. They stand
	// two abreast if the width is twice blockWidth.
	blocks, blockWidth = 4, 78
	// nameWidth is that of a row's pointer, tag and name.
	nameWidth = 14
	// From roomy on, the table has notes, which start at notesColumn.
	roomy, notesColumn = 70, nameWidth + 48
)

// block is a heading, and what stands after the name of each lane.
type block struct {
	heading string
	row     func(i int) string
}

func abreast(width int) int { return min(2, max(1, width/blockWidth)) }

// resultRows is the height of as many blocks as fit in most rows, and of one at least.
func resultRows(lanes, width, most int) int {
	pitch := lanes + 2
	return pitch*min(blocks/abreast(width), max(1, (most+1)/pitch)) - 1
}

// results is the table and, as room allows, more about each lane. Its caption suits a width.
func (v *view) results(lanes []job.Lane, width int) screen.Pane {
	t := v.c.Theme
	pane := screen.Pane{Name: resultsPane, Title: "one at a time, so that none waits for a core", Click: func(_, y int, _ bool) { v.pickAt(y) }}
	if fastest := v.fastest(lanes); !v.Busy() && fastest >= 0 {
		pane.Title = theme.Bold(v.colour(fastest), lanes[fastest].Name+" is fastest") + " to the tolerance · each ran alone"
	} else if v.infeasible(lanes) {
		pane.Title = theme.Bold(t.Warn, "infeasible") + ": no x meets the constraints · each ran alone"
	} else if !v.Busy() {
		pane.Title = theme.Bold(t.Warn, "none reached the tolerance") + " · each ran alone"
	}
	pane.Caption = v.caption(lanes[v.picked], width-2)
	if why := wording.NoLowerBound(v.c.Instance, v.c.Settings); why != "" && slices.ContainsFunc(lanes, unbounded) {
		pane.Caption = theme.Paint(t.Warn, t.Spell(why))
	}
	pane.Draw = func(width, height int) string {
		columns := abreast(width)
		// On the left, the notes can use more room.
		widths := [2]int{width, width}
		if columns == 2 {
			widths = [2]int{width - width*4/9, width * 4 / 9}
		}
		all := [blocks]block{v.table(lanes, widths[0]), v.milestones(lanes, widths[1]), v.solvers(lanes), v.bars(lanes, widths[1])}
		v.skipped = max(0, v.picked+2-height)
		var bands []string
		for band := range slices.Chunk(all[:columns*(resultRows(len(lanes), width, height)+1)/(len(lanes)+2)], columns) {
			var drawn []string
			for k, b := range band {
				drawn = append(drawn, v.draw(b, lanes, widths[k]))
			}
			bands = append(bands, theme.Beside(drawn...))
		}
		return strings.Join(bands, "\n\n")
	}
	return pane
}

// caption gives the picked lane's notes if the table has no room for them, and else says
// what its solver is, unless the results do.
func (v *view) caption(l job.Lane, width int) string {
	t, name := v.c.Theme, theme.Paint(v.colour(v.picked), l.Name+": ")
	about := name + t.Spell(wording.Solver(l.Solver(), v.c.Instance.Kind))
	switch {
	case width <= 0 || abreast(width) > 1:
	case len(l.Curve.Gaps) > 0 && ansi.StringWidth(t.Spell(v.describe(l))) > width-notesColumn:
		return name + t.Spell(v.describe(l))
	case ansi.StringWidth(about) <= width-2:
		return about
	}
	return ""
}

func (v *view) draw(b block, lanes []job.Lane, width int) string {
	t := v.c.Theme
	rows := []string{theme.Paint(t.Muted, theme.Line("    solver", nameWidth)+b.heading)}
	for i := v.skipped; i < len(lanes); i++ {
		pointer := "  "
		if i == v.picked {
			pointer = theme.Bold(t.Accent, "▸ ")
		}
		name := theme.Bold(v.colour(i), string(v.marks[i].tag)) + theme.Paint(v.colour(i), " "+lanes[i].Name)
		rows = append(rows, theme.Line(pointer+name, nameWidth)+b.row(i))
	}
	return theme.Fit(theme.Stack(rows...), width, len(rows))
}

// pickAt picks the lane in a row of the results.
func (v *view) pickAt(y int) {
	if lane := y%(len(v.entered)+2) - 1; lane >= 0 && lane+v.skipped < len(v.entered) {
		v.picked = lane + v.skipped
	}
}

func (v *view) table(lanes []job.Lane, width int) block {
	t, fastest := v.c.Theme, v.fastest(lanes)
	columns := func(status, took, iterations, gap, behind, notes string) string {
		// The longest status reaches into the column of times.
		row := fmt.Sprintf("%s %*s", status, 16-len(status), took)
		if width < roomy {
			return row + fmt.Sprintf("%11s%8s%7s", iterations, gap, behind)
		}
		return row + fmt.Sprintf("%12s%9s%8s  %s", iterations, gap, behind, notes)
	}
	return block{columns("status", "time", "iterations", "gap", "behind", "notes"), func(i int) string {
		l := lanes[i]
		switch {
		case l.Err != nil:
			return theme.Paint(t.Bad, text.Plain(l.Err.Error()))
		case len(l.Curve.Gaps) == 0:
			return theme.Paint(t.Muted, "waiting")
		}
		return columns(status(l), text.Duration(l.Last.Elapsed), text.Count(l.Last.Iteration), t.Spell(text.Number(l.Last.RelativeGap(), 2)),
			v.behind(lanes, i, fastest), theme.Paint(t.Muted, t.Spell(v.describe(l))))
	}}
}

// milestones gives the time in which each lane passed some gaps on the way to the
// tolerance, since a solver that ends last may still be the first to a rough answer.
func (v *view) milestones(lanes []job.Lane, width int) block {
	const label, column = "time to a gap of", 10
	t, tolerance := v.c.Theme, max(1e-12, v.c.Instance.Tolerance(v.c.Settings))
	decades := math.Ceil(-math.Log10(tolerance) - 1e-9)
	step := max(1, math.Ceil(decades/float64(max(1, (width-nameWidth-len(label))/column))))
	gaps := []float64{tolerance}
	for power := decades - step; power >= 1; power -= step {
		gaps = slices.Insert(gaps, 0, math.Pow(10, -power))
	}
	heading, least := label, make([]float64, len(gaps))
	for k, gap := range gaps {
		heading, least[k] = heading+fmt.Sprintf("%*s", column, text.Number(gap, 2)), math.Inf(1)
		for _, l := range lanes {
			if !v.elsewhere(l) {
				least[k] = min(least[k], l.Curve.TimeTo(gap))
			}
		}
	}
	return block{heading, func(i int) string {
		row := strings.Repeat(" ", len(label))
		for k, gap := range gaps {
			seconds := lanes[i].Curve.TimeTo(gap)
			if math.IsInf(seconds, 1) {
				row += theme.Paint(t.Muted, fmt.Sprintf("%*s ", column-1, "-"))
				continue
			}
			took := fmt.Sprintf("%*s", column-1, text.Duration(time.Duration(math.Round(1e9*seconds))))
			if seconds == least[k] && !v.elsewhere(lanes[i]) {
				row += theme.Bold(v.colour(i), took+"*")
			} else {
				row += took + " "
			}
		}
		return " " + row
	}}
}

func (v *view) solvers(lanes []job.Lane) block {
	return block{"what it does", func(i int) string {
		if l := lanes[i]; l.Name != l.Solver().Name {
			return "Runs " + l.Solver().Name + " with the settings that you pinned."
		}
		return wording.Solver(lanes[i].Solver(), v.c.Instance.Kind)
	}}
}

// bars shows the cost of one iteration, which is why the two charts differ.
func (v *view) bars(lanes []job.Lane, width int) block {
	const number = 10
	each := func(l job.Lane) time.Duration { return l.Last.Elapsed / time.Duration(max(1, l.Last.Iteration)) }
	var longest time.Duration
	for _, l := range lanes {
		longest = max(longest, each(l))
	}
	return block{"time for one iteration", func(i int) string {
		if each(lanes[i]) <= 0 {
			return theme.Paint(v.c.Theme.Muted, fmt.Sprintf("%*s", number-1, "-"))
		}
		cells := math.Ceil(float64(max(1, width-nameWidth-number-2)) * float64(each(lanes[i])) / float64(longest))
		return fmt.Sprintf("%*s ", number-1, text.Duration(each(lanes[i]))) + theme.Paint(v.colour(i), strings.Repeat("■", int(cells)))
	}}
}
