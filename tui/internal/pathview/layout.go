package pathview

import (
	"image"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const (
	// From wide columns and tall rows on, every pane is shown. Below narrow, one is.
	narrow, wide, tall = 56, 120, 32
	// chartHeight is that of a pane with ten rows of plot, which the sets fill too.
	// A second row of panes needs secondHeight, and below smallestPane none is drawn.
	chartHeight, secondHeight, smallestPane = 14, 9, 6
	// frameHeight is what the edges of a pane take.
	frameHeight = 2
	// setsWidth has room for the meaning of each set.
	setsWidth = 32
	// The step in words takes from fewestWords rows to mostWords, of which a dual half has dualWords.
	fewestWords, mostWords, dualWords = 4, 7, 2
)

func (v *view) Panes() []screen.Pane {
	if !v.hasPath() {
		return nil
	}
	var panes []screen.Pane
	if v.path.strips.x != nil {
		panes = append(panes, v.geometryPane())
	}
	panes = append(panes, v.xPane())
	if v.hasDual() {
		panes = append(panes, v.yPane())
	}
	if v.path.strips.y != nil {
		panes = append(panes, v.dualGeometryPane())
	}
	panes = append(panes, v.valuePane(), v.eventsPane(), v.coefficientsPane(), v.setsPane(), v.residualPane())
	if v.hasDual() && (v.hasBox() || v.penalty != nil) {
		panes = append(panes, v.pullPane())
	}
	for k, pane := range panes {
		panes[k].Click = func(x, y int, dragged bool) { v.clickPane(pane.Name, x, y, dragged) }
	}
	return panes
}

func (v *view) Render(width, height int) string {
	v.board.Clear()
	if !v.hasPath() {
		return v.placeholder(width, height)
	}
	return theme.Fit(v.board.Draw(v.c, v.arrange(width, height), image.Rect(0, 0, width, height)), width, height)
}

// blocks has the panes by their names. One that the path lacks is absent, and takes no room.
type blocks map[string]screen.Block

// arrange chooses the panes for a size, and their places.
func (v *view) arrange(width, height int) screen.Block {
	panes := blocks{}
	for _, pane := range v.Panes() {
		panes[pane.Name] = screen.Framed(pane)
	}
	controls := screen.Unframed(func(width, _ int) string { return v.controlLine(width) }).Fixed(1)
	wordsHeight := v.wordsHeight(height)
	words := screen.Unframed(v.narration).Fixed(wordsHeight)
	free := height - 1 - wordsHeight
	if width >= wide && height >= tall {
		upper, lower := v.arrangeAll(panes, width, free)
		return screen.Column(controls, upper, words, lower)
	}

	first, second := v.leadingPanes()
	// Alone, the chart of x gives way to that of y while y jumps.
	main := panes[first]
	if first == "x" && v.phase == jumped {
		main = panes[second]
	}
	switch {
	case free < smallestPane:
		return screen.Column(controls, words.Weighted(1))
	case width < narrow:
		return screen.Column(controls, main, words)
	}

	hasSecondRow := free >= chartHeight+secondHeight
	hasOneChart := width < wide && !hasSecondRow
	side, sideWidth := panes["sets"], min(setsWidth, width/2)
	switch {
	case v.inSteps() && hasOneChart && free >= chartHeight-frameHeight:
		// The rows are what such a problem is about, so they take the place of the events.
		side = screen.Column(panes[second], side.Fixed(frameHeight+len(v.sets())))
		sideWidth = width / 2
	case !v.hasDual() && free >= chartHeight:
		side = screen.Column(side.Fixed(min(v.setsHeight(), free-smallestPane)), panes["events"])
	}
	side = side.Fixed(sideWidth)
	switch {
	case width >= wide:
		return screen.Column(controls, screen.Row(panes[first], panes[second], side), words)
	case hasSecondRow:
		upper := screen.Row(panes[first], side).Fixed(max(chartHeight, free/2))
		lower := screen.Row(panes[second], panes["coefficients"].Fixed(sideWidth))
		return screen.Column(controls, upper, words, lower)
	}
	return screen.Column(controls, screen.Row(main, side), words)
}

// wordsHeight gives the step in words what the controls and a chart leave of a height, within limits.
func (v *view) wordsHeight(height int) int {
	most := mostWords
	if !v.hasDual() {
		most -= dualWords
	}
	return min(max(height-1-chartHeight, fewestWords), most)
}

// leadingPanes names the two charts to show if there is no room for all.
func (v *view) leadingPanes() (first, second string) {
	switch {
	case v.path.strips.x != nil:
		return "geometry", "x"
	case v.path.strips.y != nil:
		return "x", "dual geometry"
	case v.hasDual():
		return "x", "y"
	}
	return "x", "residual"
}

// setsHeight gives each set three rows.
func (v *view) setsHeight() int { return frameHeight + 3*len(v.sets()) }

// arrangeAll places every pane above the words or below them, in so many rows together.
func (v *view) arrangeAll(panes blocks, width, height int) (upper, lower screen.Block) {
	upperHeight := max(chartHeight, height*5/8)
	sideWidth := width * 2 / 7
	charts := screen.Row(panes["x"], panes["y"])
	pull := panes[pullName]
	if v.hasGeometry() {
		charts = screen.Row(panes["geometry"], panes["dual geometry"], screen.Column(panes["x"], panes["y"]).Fixed(sideWidth))
	} else if !pull.Absent() {
		charts = screen.Row(panes["x"], screen.Column(panes["y"], pull))
		pull = screen.Block{}
	}

	// The coefficients stand under the sets if a step has no dual half, or if all have room there.
	side := panes["sets"]
	coefficients := panes["coefficients"].Fixed(width / 5)
	listHeight := frameHeight + len(v.path.x.order.Indices) + len(v.solution().figures)
	if !v.hasDual() || listHeight <= upperHeight-v.setsHeight() {
		side = screen.Column(side.Fixed(v.setsHeight()), panes["coefficients"])
		coefficients = screen.Block{}
	}
	upper = screen.Row(charts, side.Fixed(sideWidth)).Fixed(upperHeight)
	lower = screen.Row(panes["value"], panes["residual"], pull, coefficients, panes["events"].Fixed(sideWidth))
	return upper, lower
}

// spread puts one text at the left of so many cells and another at their right.
func spread(left, right string, width int) string {
	return left + strings.Repeat(" ", max(1, width-ansi.StringWidth(left)-ansi.StringWidth(right))) + right
}
