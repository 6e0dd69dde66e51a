package pathview

import (
	"image"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const (
	// From wide columns and tall rows on, every pane is shown. Below narrow, one is.
	narrow, wide, tall = 56, 120, 32
	// chartHeight is that of a pane with ten rows of plot, which the sets fill too.
	// A second row of panes needs secondHeight, and below smallestPane none is drawn.
	chartHeight, secondHeight, smallestPane = 14, 9, 6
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
	t := v.c.Theme
	v.board.Clear()
	switch {
	case v.stream == nil:
		return v.offer(width, height)
	case v.hasPath():
		return theme.Fit(v.arrange(width, height).draw(image.Rect(0, 0, width, height)), width, height)
	case v.path.err != nil:
		return centred([]string{theme.Paint(t.Bad, "No path: "+v.whyNoPath())}, width, height)
	}
	return centred([]string{theme.Paint(t.Muted, "tracing the path…")}, width, height)
}

// block is a part of the screen. Along its row or column it takes size cells or, with size
// 0, an equal share of what is left. A block that has no draw takes none.
type block struct {
	size int
	draw func(area image.Rectangle) string
}

func (b block) sized(size int) block { return block{size, b.draw} }

// split parts an area among blocks, side by side if across is set.
func split(across bool, blocks ...block) block {
	blocks = slices.DeleteFunc(blocks, func(b block) bool { return b.draw == nil })
	return block{draw: func(area image.Rectangle) string {
		free, sharing, join := area.Dy(), 0, theme.Stack
		from, to := &area.Min.Y, &area.Max.Y
		if across {
			free, join, from, to = area.Dx(), theme.Beside, &area.Min.X, &area.Max.X
		}
		for _, b := range blocks {
			free -= b.size
			if b.size == 0 {
				sharing++
			}
		}
		var parts []string
		for _, b := range blocks {
			if b.size == 0 {
				b.size = free / sharing
				free, sharing = free-b.size, sharing-1
			}
			if b.size > 0 {
				*to = *from + b.size
				parts, *from = append(parts, b.draw(area)), *to
			}
		}
		return join(parts...)
	}}
}

func row(blocks ...block) block    { return split(true, blocks...) }
func column(blocks ...block) block { return split(false, blocks...) }

// arrange chooses the panes for a size, and their places.
func (v *view) arrange(width, height int) block {
	panes := map[string]block{}
	for _, pane := range v.Panes() {
		panes[pane.Name] = block{draw: func(area image.Rectangle) string { return v.board.Place(v.c, pane, area) }}
	}
	controls := block{1, func(image.Rectangle) string { return v.controlLine(width) }}
	most := mostWords
	if !v.hasDual() {
		most -= dualWords
	}
	words := block{min(max(height-1-chartHeight, fewestWords), most), func(area image.Rectangle) string { return v.narration(width, area.Dy()) }}
	if width >= wide && height >= tall {
		return v.arrangeAll(panes, controls, words, width, height-1-words.size)
	}

	first, second := v.leadingPanes()
	// Alone, the chart of x gives way to that of y while y jumps.
	main, free := panes[first], height-1-words.size
	if first == "x" && v.phase == jumped {
		main = panes[second]
	}
	switch {
	case free < smallestPane:
		return column(controls, words.sized(0))
	case width < narrow:
		return column(controls, main, words)
	}
	side, sideWidth := panes["sets"], min(setsWidth, width/2)
	switch sets := len(v.sets()); {
	case v.inSteps() && free >= chartHeight-2 && width < wide && free < chartHeight+secondHeight:
		// The rows are what such a problem is about, so they take the place of the events.
		side, sideWidth = column(panes[second], side.sized(2+sets)), width/2
	case !v.hasDual() && free >= chartHeight:
		side = column(side.sized(min(v.setsHeight(), free-smallestPane)), panes["events"])
	}
	side = side.sized(sideWidth)
	switch {
	case width >= wide:
		return column(controls, row(panes[first], panes[second], side), words)
	case free >= chartHeight+secondHeight:
		return column(controls, row(panes[first], side).sized(max(chartHeight, free/2)), words, row(panes[second], panes["coefficients"].sized(sideWidth)))
	}
	return column(controls, row(main, side), words)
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
func (v *view) setsHeight() int { return 2 + 3*len(v.sets()) }

// arrangeAll shows every pane, in so many rows.
func (v *view) arrangeAll(panes map[string]block, controls, words block, width, height int) block {
	upper, sideWidth := max(chartHeight, height*5/8), width*2/7
	charts, pull := row(panes["x"], panes["y"]), panes[pullName]
	if v.hasGeometry() {
		charts = row(panes["geometry"], panes["dual geometry"], column(panes["x"], panes["y"]).sized(width*2/7))
	} else if pull.draw != nil {
		charts, pull = row(panes["x"], column(panes["y"], pull)), block{}
	}
	// The coefficients stand under the sets if those are two, or if all have room there.
	side, coefficients := panes["sets"], panes["coefficients"].sized(width/5)
	if !v.hasDual() || len(v.path.x.order.Indices)+len(v.solution().figures)+2 <= upper-v.setsHeight() {
		side, coefficients = column(side.sized(v.setsHeight()), panes["coefficients"]), block{}
	}
	return column(controls, row(charts, side.sized(sideWidth)).sized(upper), words,
		row(panes["value"], panes["residual"], pull, coefficients, panes["events"].sized(sideWidth)))
}

func (v *view) offer(width, height int) string {
	t, kinds := v.c.Theme, withPath()
	var names []string
	for _, kind := range kinds {
		names = append(names, kind.Name)
	}
	return centred([]string{
		theme.Bold(t.Accent, v.instance.Kind.Name+" has no path to step through"),
		"",
		"In " + text.List(names, "and") + " the solution is made of straight pieces",
		"in δ or λ, so a homotopy finds all of it exactly, corner by corner.",
		"",
		theme.Bold(t.Accent, "enter") + " opens " + kinds[0].Name + ":  min " + kinds[0].Formula,
	}, width, height)
}

func centred(paragraphs []string, width, height int) string {
	lines := strings.Split(ansi.Wrap(strings.Join(paragraphs, "\n"), max(1, width), ""), "\n")
	for i, line := range lines {
		lines[i] = strings.Repeat(" ", max(0, width-ansi.StringWidth(line))/2) + line
	}
	return theme.Fit(strings.Repeat("\n", max(0, height-len(lines))/2)+strings.Join(lines, "\n"), width, height)
}

// spread puts one text at the left of so many cells and another at their right.
func spread(left, right string, width int) string {
	return left + strings.Repeat(" ", max(1, width-ansi.StringWidth(left)-ansi.StringWidth(right))) + right
}
