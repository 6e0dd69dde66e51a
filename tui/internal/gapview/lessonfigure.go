package gapview

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/job"
	"gapscope/tui/internal/chart"
	"gapscope/tui/internal/theme"
)

const (
	// curvePoints is how many values of ξ each conjugate is drawn at.
	curvePoints = 129
	// histogramFrom is the least height at which the figure has its legend and its histogram.
	histogramFrom = 8
)

// lessonFigure draws f* with its walls and the boxed conjugate beyond them, over the
// histogram of ξ = −Aᵀy on the same axis.
func (v *View) lessonFigure(width, height int) string {
	t := v.c.Theme
	figure, legend := v.conjugateChart()
	if height < histogramFrom {
		return figure.Render(t, width, height)
	}
	barRows := max(2, height/4)
	chartRows := height - barRows - 1
	return theme.Stack(
		theme.Line(legend, width),
		figure.Render(t, width, chartRows),
		slopeHistogram(t, v.lesson.slopes, figure.Column(width, chartRows), width, barRows),
	)
}

func (v *View) conjugateChart() (figure chart.Chart, legend string) {
	t, slopes := v.c.Theme, v.lesson.slopes
	colourF, _, _ := t.Parts()
	figure.XLabel = "ξ"
	legend = " " + theme.Bold(colourF, "f*")

	for _, wall := range slices.Compact([]float64{slopes.Low, slopes.High}) {
		if chart.Finite(wall) {
			figure.Posts = append(figure.Posts, chart.Post{X: wall, Color: t.Bad, Tag: '∞'})
		}
	}
	if figure.Posts != nil {
		legend += theme.Paint(t.Bad, t.Spell(" ┊ ∞ beyond"))
	}

	xi := floats.Span(make([]float64, curvePoints), -slopes.Reach, slopes.Reach)
	lower, upper, on := v.bounds()
	boxed := curve(xi, slopes.Conjugate(lower, upper), t.Good)
	raw := curve(xi, slopes.Conjugate(math.Inf(-1), math.Inf(1)), colourF)
	if on {
		legend += "  " + theme.Bold(t.Good, "f* in the "+v.container())
	} else {
		boxed.Dashed = true
		boxed.Color = t.Muted
		legend += "  " + theme.Paint(t.Muted, "··· f* in a box")
	}
	figure.Series = []chart.Series{boxed, raw}
	return figure, legend
}

// curve returns the graph of f at the points xs. Of a nil f nothing is drawn.
func curve(xs []float64, f func(float64) float64, c color.Color) chart.Series {
	s := chart.Series{X: xs, Y: make([]float64, len(xs)), Color: c}
	for i, x := range xs {
		s.Y[i] = math.NaN()
		if f != nil {
			s.Y[i] = f(x)
		}
	}
	return s
}

// countByColumn gathers the bins of s into the columns of a chart. Entries past a wall
// get columns beyond the wall's, however near it they are.
func countByColumn(s *job.Slopes, column func(xi float64) int, width int) (inside, outside []int) {
	inside, outside = make([]int, width), make([]int, width)
	for bin := range s.Inside {
		xi := s.Reach * (2*(float64(bin)+0.5)/float64(len(s.Inside)) - 1)
		inside[column(min(max(xi, s.Low), s.High))] += s.Inside[bin]
		beyond := max(column(xi), column(s.High)+1)
		if xi-s.Low < s.High-xi {
			beyond = min(column(xi), column(s.Low)-1)
		}
		outside[min(max(beyond, 0), width-1)] += s.Outside[bin]
	}
	return inside, outside
}

// slopeHistogram draws the counts under a chart, on a log scale so that a few entries show.
func slopeHistogram(t theme.Theme, s *job.Slopes, column func(xi float64) int, width, height int) string {
	inside, outside := countByColumn(s, column, width)
	most := math.Log1p(float64(max(slices.Max(inside), slices.Max(outside))))
	blocks := []rune(" ▁▂▃▄▅▆▇█")
	rows := make([]string, height)
	for y := range rows {
		var line strings.Builder
		for x := range width {
			count, c := inside[x], t.Muted
			if outside[x] > 0 {
				count, c = outside[x], t.Bad
			}
			// Lengths are in eighths of a cell.
			length := int(math.Ceil(math.Log1p(float64(count)) / most * float64(8*height)))
			inCell := min(8, length-8*(height-1-y))
			switch {
			case inCell <= 0:
				line.WriteByte(' ')
			case t.Plain && outside[x] > 0:
				line.WriteByte('!')
			default:
				line.WriteString(theme.Paint(c, string(blocks[inCell])))
			}
		}
		rows[y] = line.String()
	}
	return theme.Stack(rows...)
}
