package raceview

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/tui/internal/theme"
	"gapscope/tui/internal/wording"
)

const (
	// leastMilestone is the smallest gap that is timed, so that a tolerance of 0 has a last one.
	leastMilestone = 1e-12
	// decadeSlack keeps the rounding of a logarithm from adding a decade to a tolerance such as 1e-6.
	decadeSlack = 1e-9
)

// block is a part of the results: a heading, and what stands after the name of each lane.
type block struct {
	heading string
	row     func(lane int) string
}

// table is the first block, with the outcome of each run.
func (v *view) table(lanes []job.Lane, width int) block {
	t, fastest := v.c.Theme, v.fastest(lanes)
	columns := func(status, took, iterations, gap, behind, notes string) string {
		// The longest status reaches into the column of times.
		row := fmt.Sprintf("%s %*s", status, 16-len(status), took)
		if width < notesFrom {
			return row + fmt.Sprintf("%11s%8s%7s", iterations, gap, behind)
		}
		return row + fmt.Sprintf("%12s%9s%8s  %s", iterations, gap, behind, notes)
	}
	row := func(i int) string {
		l := lanes[i]
		switch {
		case l.Err != nil:
			return theme.Paint(t.Bad, text.Plain(l.Err.Error()))
		case len(l.Curve.Gaps) == 0:
			return theme.Paint(t.Muted, "waiting")
		}
		return columns(
			status(l),
			text.Duration(l.Last.Elapsed),
			text.Count(l.Last.Iteration),
			t.Spell(text.Number(l.Last.RelativeGap(), 2)),
			v.behind(lanes, i, fastest),
			theme.Paint(t.Muted, t.Spell(v.notes(l))),
		)
	}
	return block{heading: columns("status", "time", "iterations", "gap", "behind", "notes"), row: row}
}

// milestoneGaps returns evenly spaced powers of ten and then the tolerance, at most count in all.
func milestoneGaps(tolerance float64, count int) []float64 {
	tolerance = max(leastMilestone, tolerance)
	decades := math.Ceil(-math.Log10(tolerance) - decadeSlack)
	step := max(1, math.Ceil(decades/float64(count)))
	gaps := []float64{tolerance}
	for power := decades - step; power >= 1; power -= step {
		gaps = slices.Insert(gaps, 0, math.Pow(10, -power))
	}
	return gaps
}

// milestones gives the time in which each lane passed some gaps on the way to the
// tolerance, since a solver that ends last may still be the first to a rough answer.
func (v *view) milestones(lanes []job.Lane, width int) block {
	const label, column = "time to a gap of", 10
	gaps := milestoneGaps(v.c.Instance.Tolerance(v.c.Settings), max(1, (width-nameWidth-len(label))/column))
	heading := label
	least := make([]float64, len(gaps))
	for k, gap := range gaps {
		heading += fmt.Sprintf("%*s", column, text.Number(gap, 2))
		least[k] = math.Inf(1)
		for _, l := range lanes {
			if !v.hasOtherGoal(l) {
				least[k] = min(least[k], l.Curve.TimeTo(gap))
			}
		}
	}
	cell := func(i, k int) string {
		seconds := lanes[i].Curve.TimeTo(gaps[k])
		if math.IsInf(seconds, 1) {
			return theme.Paint(v.c.Theme.Muted, fmt.Sprintf("%*s ", column-1, "-"))
		}
		took := fmt.Sprintf("%*s", column-1, text.Duration(time.Duration(math.Round(1e9*seconds))))
		if seconds == least[k] && !v.hasOtherGoal(lanes[i]) {
			return theme.Bold(v.colour(i), took+"*")
		}
		return took + " "
	}
	return block{heading: heading, row: func(i int) string {
		row := strings.Repeat(" ", len(label)+1)
		for k := range gaps {
			row += cell(i, k)
		}
		return row
	}}
}

func (v *view) solvers(lanes []job.Lane) block {
	return block{heading: "what it does", row: func(i int) string {
		solver := lanes[i].Solver()
		if lanes[i].Name != solver.Name {
			return "Runs " + solver.Name + " with the settings that you pinned."
		}
		return wording.Solver(solver, v.c.Instance.Kind)
	}}
}

// iterationCosts has a bar for the time of one iteration, which is why the two charts differ.
func (v *view) iterationCosts(lanes []job.Lane, width int) block {
	const numberWidth = 10
	costs := make([]time.Duration, len(lanes))
	for i, l := range lanes {
		costs[i] = l.Last.Elapsed / time.Duration(max(1, l.Last.Iteration))
	}
	longestBar := max(1, width-nameWidth-numberWidth-2)
	return block{heading: "time for one iteration", row: func(i int) string {
		if costs[i] <= 0 {
			return theme.Paint(v.c.Theme.Muted, fmt.Sprintf("%*s", numberWidth-1, "-"))
		}
		cells := math.Ceil(float64(longestBar) * float64(costs[i]) / float64(slices.Max(costs)))
		return fmt.Sprintf("%*s ", numberWidth-1, text.Duration(costs[i])) + theme.Paint(v.colour(i), strings.Repeat("■", int(cells)))
	}}
}
