package raceview

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/job"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
	"gapscope/tui/internal/wording"
)

const (
	resultsPane = "results"
	// The results are so many blocks. They stand two side by side if the width is twice blockWidth.
	blocks, blockWidth = 4, 78
	// nameWidth is that of a row's pointer, tag and name.
	nameWidth = 14
	// From the width notesFrom on, the table has notes, which start at notesColumn.
	notesFrom, notesColumn = 70, nameWidth + 48
)

// blocksAcross is how many blocks stand side by side in a width.
func blocksAcross(width int) int { return min(2, max(1, width/blockWidth)) }

// blockPitch is the height of a block with the empty row after it.
func blockPitch(lanes int) int { return lanes + 2 }

// resultRows is the height of as many rows of blocks as fit in room, and of one at least.
func resultRows(lanes, width, room int) int {
	pitch := blockPitch(lanes)
	return pitch*min(blocks/blocksAcross(width), max(1, (room+1)/pitch)) - 1
}

// results is the table and, as room allows, more about each lane. Its caption suits a width; 0 is any.
func (v *view) results(lanes []job.Lane, width int) screen.Pane {
	return screen.Pane{
		Name:    resultsPane,
		Title:   v.resultsTitle(lanes),
		Caption: v.caption(lanes, width-2),
		Draw:    func(width, height int) string { return v.drawResults(lanes, width, height) },
		Click:   func(_, y int, _ bool) { v.pickAt(y) },
	}
}

func (v *view) resultsTitle(lanes []job.Lane) string {
	t, fastest := v.c.Theme, v.fastest(lanes)
	switch {
	case !v.Busy() && fastest >= 0:
		return theme.Bold(v.colour(fastest), lanes[fastest].Name+" is fastest") + " to the tolerance · each ran alone"
	case v.infeasible(lanes):
		return theme.Bold(t.Warn, "infeasible") + ": no x meets the constraints · each ran alone"
	case !v.Busy():
		return theme.Bold(t.Warn, "none reached the tolerance") + " · each ran alone"
	}
	return "one at a time, so that none waits for a core"
}

func (v *view) drawResults(lanes []job.Lane, width, height int) string {
	across := blocksAcross(width)
	widths := [2]int{width, width}
	if across == 2 {
		// On the left, the notes can use more room.
		widths = [2]int{width - width*4/9, width * 4 / 9}
	}
	all := [blocks]block{
		v.table(lanes, widths[0]),
		v.milestones(lanes, widths[1]),
		v.solvers(lanes),
		v.iterationCosts(lanes, widths[1]),
	}
	shown := across * (resultRows(len(lanes), width, height) + 1) / blockPitch(len(lanes))
	v.skipped = max(0, v.picked+2-height)
	var bands []string
	for band := range slices.Chunk(all[:shown], across) {
		var drawn []string
		for k, b := range band {
			drawn = append(drawn, v.drawBlock(b, lanes, widths[k]))
		}
		bands = append(bands, theme.Beside(drawn...))
	}
	return strings.Join(bands, "\n\n")
}

// caption says why there is no lower bound. Otherwise it tells of the picked lane what the
// blocks have no room for: its notes, or else what its solver does.
func (v *view) caption(lanes []job.Lane, width int) string {
	t := v.c.Theme
	if why := v.noLowerBound(lanes); why != "" {
		return theme.Paint(t.Warn, t.Spell(why))
	}
	if width <= 0 || blocksAcross(width) > 1 {
		return ""
	}
	l := lanes[v.picked]
	name := theme.Paint(v.colour(v.picked), l.Name+": ")
	if len(l.Curve.Gaps) > 0 {
		if notes := t.Spell(v.notes(l)); ansi.StringWidth(notes) > width-notesColumn {
			return name + notes
		}
	}
	about := name + t.Spell(wording.Solver(l.Solver(), v.c.Instance.Kind))
	if ansi.StringWidth(about) > width-2 {
		return ""
	}
	return about
}

func (v *view) drawBlock(b block, lanes []job.Lane, width int) string {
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
	belowHeading := y%blockPitch(len(v.entered)) - 1
	if lane := belowHeading + v.skipped; belowHeading >= 0 && lane < len(v.entered) {
		v.picked = lane
	}
}
