package output

import (
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"gapscope/internal/job"
	"gapscope/solvers"
)

// darkShade is the share of the scale up to which a cell is so dark that its label is white.
const darkShade = 0.35

// PlotSweep draws the iterations to the tolerance over σ/τ and στ‖A‖².
func PlotSweep(path string, in *job.Instance, w *job.Sweep) error {
	f := newFigure(in, "iterations to a gap of "+typeset(w.Settings.Tol.Value, 3), "σ/τ", "στ ||A||²")
	gridAxis(&f.X, w.Ratios)
	gridAxis(&f.Y, w.Products)
	fewest, most := math.MaxInt, 0
	for _, cell := range w.Cells {
		if cell.Status == solvers.Optimal {
			fewest, most = min(fewest, cell.Iterations), max(most, cell.Iterations)
		}
	}
	if fewest <= most {
		f.legend.Add("fewest", swatch{shade(0)})
		f.legend.Add("most", swatch{shade(1)})
	}
	looks := make([]look, len(w.Cells))
	var listed []string
	for k, cell := range w.Cells {
		looks[k] = lookOf(cell, fewest, most)
		if meaning := looks[k].meaning; meaning != "" && !slices.Contains(listed, meaning) {
			listed = append(listed, meaning)
			f.legend.Add(meaning, swatch{looks[k].fill})
		}
	}
	f.Add(layer(func(c draw.Canvas, p *plot.Plot) {
		toX, toY := p.Transforms(&c)
		for k, l := range looks {
			column, row := float64(k%len(w.Ratios)), float64(k/len(w.Ratios))
			cell := vg.Rectangle{
				Min: vg.Point{X: toX(column - 0.5), Y: toY(row - 0.5)},
				Max: vg.Point{X: toX(column + 0.5), Y: toY(row + 0.5)},
			}
			tile := draw.Crop(draw.Canvas{Canvas: c.Canvas, Rectangle: cell}, 0.5, -0.5, 0.5, -0.5)
			swatch{l.fill}.Thumbnail(&tile)
			c.FillText(centred(p, 7.5, l.ink), tile.Center(), l.label)
			if k == w.Best {
				tile = draw.Crop(tile, 1, -1, 1, -1)
				frame{}.Thumbnail(&tile)
			}
		}
	}))
	if w.Best >= 0 && len(w.Cells) > 0 {
		f.legend.Add("best", frame{})
	}
	// The limits of convergence go between the rows that they separate.
	mark := func(name string, limit float64, dashes []vg.Length) {
		above, _ := slices.BinarySearch(w.Products, limit)
		if above > 0 && above < len(w.Products) {
			style := solid(color.Black)
			style.Dashes = dashes
			f.level(name, float64(above)-0.5, style)
		}
	}
	mark("limit 1", 1, []vg.Length{4, 2})
	mark("limit 4/3", 4.0/3, nil)
	return f.save(path)
}

// gridAxis gives each value a column or row of width one.
func gridAxis(axis *plot.Axis, values []float64) {
	var ticks plot.ConstantTicks
	for k, v := range values {
		ticks = append(ticks, plot.Tick{Value: float64(k), Label: typeset(v, 2)})
	}
	axis.Min = -0.5
	axis.Max = float64(max(1, len(values))) - 0.5
	axis.Tick.Marker = ticks
}

// look is how a cell is drawn, and what the legend says of it.
type look struct {
	fill, ink      color.Color
	label, meaning string
}

func lookOf(cell job.Cell, fewest, most int) look {
	count := strconv.Itoa(cell.Iterations)
	switch {
	case cell.Status == solvers.Optimal:
		var share float64
		if most > fewest {
			low := math.Log1p(float64(fewest))
			share = (math.Log1p(float64(cell.Iterations)) - low) / (math.Log1p(float64(most)) - low)
		}
		if share < darkShade {
			return look{shade(share), color.White, count, ""}
		}
		return look{shade(share), color.Black, count, ""}
	case cell.Status == solvers.Running:
		return look{color.White, color.Black, "·", "· not run"}
	case cell.Status == solvers.Limit && cell.Hopeless:
		return look{color.Gray{Y: 0xee}, color.Gray{Y: 0x55}, ">" + count, "stopped early"}
	case cell.Status == solvers.Limit:
		return look{color.Gray{Y: 0xcc}, color.Black, ">" + count, "limit reached"}
	}
	return look{color.RGBA{R: 0xf4, G: 0xc2, B: 0xa0, A: 0xff}, color.Black, "×", cell.Status.String()}
}

// shade runs from dark blue at 0 to pale blue at 1.
func shade(share float64) color.Color {
	mix := func(from, to float64) uint8 { return uint8(from + share*(to-from)) }
	return color.RGBA{R: mix(0x08, 0xc0), G: mix(0x58, 0xdf), B: mix(0x9e, 0xf2), A: 0xff}
}

// frame marks the best cell.
type frame struct{}

func (frame) Thumbnail(c *draw.Canvas) {
	c.SetLineStyle(draw.LineStyle{Color: hue(4), Width: 2})
	c.Stroke(c.Path())
}
