package gapview

import (
	"gapscope/internal/job"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/picture"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// subject is what the panes of an instance's data keep between frames.
type subject struct {
	instance *job.Instance
	lens     *picture.Lens
}

// subjectPanes returns three panes: the one to show if there is room for only one, then
// the input alone and the iterate alone.
func (v *View) subjectPanes() []screen.Pane {
	in := v.c.Instance
	if v.subject.instance != in {
		v.subject = subject{instance: in}
	}
	switch s := in.Subject.(type) {
	case *job.Picture:
		if s.IsSignal() {
			n := s.Height * s.Width
			return v.curvePanes("signal", func(int) (input, iterate []float64) {
				return in.B[:n], v.now.X[:min(n, len(v.now.X))]
			})
		}
		return v.picturePanes(s)
	case *job.Sound:
		return v.curvePanes("sound", v.soundStretch)
	}
	x := v.barPane("x", "iterate x", chart.Bars{Values: v.now.X, Name: in.ColumnName})
	_, b := in.System(v.c.Settings)
	if len(b) > mostBars {
		return []screen.Pane{x, v.histogramPane(b), x}
	}
	return []screen.Pane{x, v.barPane("b", "data b", chart.Bars{Values: b, Name: in.RowName}), x}
}

// mostBars is how many entries of b can be told apart as bars.
const mostBars = 64

func (v *View) histogramPane(b []float64) screen.Pane {
	t := v.c.Theme
	return screen.Pane{
		Name:    "b",
		Title:   "data b",
		Caption: theme.Paint(t.Muted, "rows counted by value"),
		Draw:    func(width, height int) string { return chart.Histogram{Values: b}.Render(t, width, height) },
	}
}

func (v *View) barPane(name, title string, bars chart.Bars) screen.Pane {
	return screen.Pane{Name: name, Title: title, Draw: func(width, height int) string { return bars.Render(v.c.Theme, width, height) }}
}

func (v *View) picturePanes(s *job.Picture) []screen.Pane {
	if v.subject.lens == nil {
		v.subject.lens = picture.NewLens(s.Image)
	}
	b, x := v.c.Instance.B, v.now.X
	if x == nil {
		x = b
	}
	lens := v.subject.lens
	input := picture.Input(s)
	iterate := picture.Shown("iterate", s.Image, x)
	return []screen.Pane{lens.Wipe(v.c, input, iterate), lens.Pane(v.c, input), lens.Pane(v.c, iterate)}
}

// soundStretch returns the middle of the frame: only a short stretch shows the quantiser's steps.
func (v *View) soundStretch(width int) (input, iterate []float64) {
	in := v.c.Instance
	_, b := in.System(v.c.Settings)
	length := min(len(b), 4*width)
	from := (len(b) - length) / 2
	if v.now.X != nil {
		iterate = make([]float64, len(b))
		in.A.Apply(iterate, v.now.X)
		iterate = iterate[from:][:length]
	}
	return b[from:][:length], iterate
}

// curvePanes is subjectPanes for two curves. curves returns the stretches of them that suit a width.
func (v *View) curvePanes(name string, curves func(width int) (input, iterate []float64)) []screen.Pane {
	t := v.c.Theme
	// draw shows the lines from one index up to another, where 0 is the input and 1 the iterate.
	draw := func(from, to int) func(width, height int) string {
		return func(width, height int) string {
			input, iterate := curves(width)
			both := []chart.Series{{Y: input, Color: t.Border}, {Y: iterate, Color: t.Accent, Opaque: true}}
			return chart.Chart{WholeX: true, Series: both[from:to]}.Render(t, width, height)
		}
	}
	title := theme.Paint(t.Accent, "iterate") + " over " + theme.Paint(t.Muted, "input")
	return []screen.Pane{
		{Name: name, Title: title, Draw: draw(0, 2)},
		{Name: "input", Draw: draw(0, 1)},
		{Name: "iterate", Draw: draw(1, 2)},
	}
}
