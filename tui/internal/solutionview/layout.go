package solutionview

import (
	"image"

	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const (
	// From this size on there is room for every pane, and below shortBody for one row of them.
	roomyWidth, roomyHeight = 120, 28
	shortBody               = 16
)

// block is a pane, or blocks that share a row or a column by weight.
type block struct {
	weight  int
	pane    screen.Pane
	parts   []block
	stacked bool
	// rows, if not nil, takes the place of the weight in a column. It is the height that the block
	// needs at a width, of which it gets up to half of the column, or if it is minor a quarter.
	rows  func(width int) int
	minor bool
}

// fixed returns the rows that a block without a weight gets in a column's area.
func (b block) fixed(area image.Rectangle) int {
	switch {
	case b.rows == nil:
		return 0
	case b.minor:
		return min(b.rows(area.Dx()), (area.Dy()+2)/4)
	}
	return min(b.rows(area.Dx()), area.Dy()/2)
}

func one(weight int, pane screen.Pane) block { return block{weight: weight, pane: pane} }
func row(weight int, parts ...block) block   { return block{weight: weight, parts: parts} }
func column(weight int, parts ...block) block {
	return block{weight: weight, parts: parts, stacked: true}
}

// layout is a subject's panes, the main one first, and their places on small,
// ordinary and large screens.
type layout struct {
	panes                  []screen.Pane
	short, ordinary, roomy block
}

func (v *view) layout() layout {
	switch p := v.shown(); {
	case v.hasGraph():
		return v.graphLayout()
	case v.showsModel():
		return v.modelLayout()
	case p.X == nil || p.overflowed:
		empty := one(1, screen.Pane{Name: "solution", Draw: func(int, int) string { return "" }})
		return layout{[]screen.Pane{empty.pane}, empty, empty, empty}
	case v.lens != nil:
		return v.pictureLayout()
	case v.image != nil:
		return v.signalLayout()
	case v.sound != nil:
		return v.soundLayout()
	}
	return v.systemLayout()
}

// Panes implements [screen.View].
func (v *view) Panes() []screen.Pane {
	panes := v.layout().panes
	// An enlarged pane covers the headline.
	words, c := v.headline()
	for i, p := range panes {
		if p.Title == "" {
			p.Title = p.Name
		}
		panes[i].Title = p.Title + " · " + theme.Bold(c, words)
	}
	return panes
}

func (v *view) Render(width, height int) string {
	v.board.Clear()
	status := v.status(width)
	if width < 24 || height-len(status) < 6 {
		return theme.Fit(theme.Stack(status...), width, height)
	}
	l := v.layout()
	blocks := l.ordinary
	if width >= roomyWidth && height >= roomyHeight {
		blocks = l.roomy
	} else if height < shortBody {
		blocks = l.short
	}
	return theme.Stack(theme.Fit(theme.Stack(status...), width, len(status)), v.place(blocks, image.Rect(0, len(status), width, height)))
}

func (v *view) place(b block, area image.Rectangle) string {
	if b.parts == nil {
		return v.board.Place(v.c, b.pane, area)
	}
	var total, before, taken int
	free := area.Size()
	for _, part := range b.parts {
		total, free.Y = total+part.weight, free.Y-part.fixed(area)
	}
	var drawn []string
	for _, part := range b.parts {
		from := area.Min.Add(free.Mul(before).Div(total))
		to := area.Min.Add(free.Mul(before + part.weight).Div(total))
		share := image.Rect(from.X, area.Min.Y, to.X, area.Max.Y)
		if b.stacked {
			share = image.Rect(area.Min.X, from.Y+taken, area.Max.X, to.Y+taken+part.fixed(area))
		}
		before, taken = before+part.weight, taken+part.fixed(area)
		if !share.Empty() {
			drawn = append(drawn, v.place(part, share))
		}
	}
	if b.stacked {
		return theme.Stack(drawn...)
	}
	return theme.Beside(drawn...)
}

// muted colours a caption.
func (v *view) muted(words string) string {
	if words == "" {
		return ""
	}
	return theme.Paint(v.c.Theme.Muted, words)
}

// prose is a pane that has only words to show.
func (v *view) prose(name, words string) screen.Pane {
	t := v.c.Theme
	return screen.Pane{Name: name, Draw: func(width, _ int) string { return theme.Stack(t.Wrap(t.Muted, words, width)...) }}
}
