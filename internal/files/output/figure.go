package output

import (
	"image/color"
	"io"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
)

const (
	// A figure is as wide as the text of a one-column paper.
	figureWidth, figureHeight = 6 * vg.Inch, 3.75 * vg.Inch
	figureDPI                 = 300
	margin                    = vg.Length(8)
	// hues is the number of colours that [hue] has.
	hues = 7
)

// PlotExtensions lists the formats of figures.
func PlotExtensions() []string { return []string{".svg", ".png", ".pdf"} }

// figure is a plot with its legend beside it, where it hides no data.
type figure struct {
	*plot.Plot
	legend plot.Legend
}

func newFigure(in *job.Instance, subject, xLabel, yLabel string) *figure {
	f := &figure{Plot: plot.New(), legend: plot.NewLegend()}
	f.Title.Text = in.Kind.Name + " on " + shorten(in.Name, 32) + ": " + subject
	f.Title.TextStyle.Font.Size = 11
	f.Title.Padding = margin
	f.X.Label.Text, f.Y.Label.Text = xLabel, yLabel
	for _, axis := range []*plot.Axis{&f.X, &f.Y} {
		axis.Label.TextStyle.Font.Size = 11
		axis.Label.Padding = 4
		axis.Tick.Label.Font.Size = 9
		axis.Tick.Length = 4
		axis.Padding = 3
	}
	f.legend.TextStyle.Font.Size = 9
	f.legend.Top = true
	f.legend.Left = true
	f.legend.ThumbnailWidth = 16
	f.legend.Padding = 3
	return f
}

// shorten makes a user's text fit for a label.
func shorten(s string, most int) string {
	runes := []rune(text.Plain(s))
	if len(runes) > most {
		runes = append(runes[:most-1], '…')
	}
	return string(runes)
}

// hue returns a colour of Okabe and Ito's palette, whose colours can be told
// apart with the common kinds of colour blindness.
func hue(k int) color.Color {
	palette := [hues]uint32{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000}
	rgb := palette[k%hues]
	return color.RGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 0xff}
}

func (f *figure) save(path string) error {
	return write(path, PlotExtensions(), func(w io.Writer, extension string) error {
		var page vg.CanvasWriterTo
		switch extension {
		case ".png":
			page = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(figureWidth, figureHeight), vgimg.UseDPI(figureDPI))}
		case ".pdf":
			page = outlined{vgpdf.New(figureWidth, figureHeight)}
		default:
			page = vgsvg.New(figureWidth, figureHeight)
		}
		f.draw(draw.New(page))
		_, err := page.WriteTo(w)
		return err
	})
}

func (f *figure) draw(c draw.Canvas) {
	c.SetColor(color.White)
	c.Fill(c.Path())
	c = draw.Crop(c, margin, -margin, margin, -margin)
	area := c
	if width := f.legend.Rectangle(c).Size().X; width > 0 {
		area = draw.Crop(c, 0, -width-margin, 0, 0)
		f.legend.Draw(draw.Crop(c, c.Size().X-width, 0, 0, -3*margin))
	}
	f.Draw(area)
}

// outlined draws text as shapes, because gonum's PDF text is limited to code
// page 1252, which has no Greek.
type outlined struct{ *vgpdf.Canvas }

func (c outlined) FillString(face font.Face, at vg.Point, s string) {
	// At this size the outlines come in font units.
	em := fixed.Int26_6(face.Face.UnitsPerEm())
	scale := face.Font.Size / vg.Length(em)
	point := func(p fixed.Point26_6) vg.Point {
		return vg.Point{X: at.X + scale*vg.Length(p.X), Y: at.Y - scale*vg.Length(p.Y)}
	}
	var shape vg.Path
	var buffer sfnt.Buffer
	for _, r := range s {
		// A glyph that cannot be had is drawn as the font's box, or left blank.
		glyph, _ := face.Face.GlyphIndex(&buffer, r)
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, em, nil)
		var pen vg.Point
		for _, segment := range segments {
			p, q := point(segment.Args[0]), point(segment.Args[1])
			switch segment.Op {
			case sfnt.SegmentOpMoveTo:
				shape.Move(p)
				pen = p
			case sfnt.SegmentOpLineTo:
				shape.Line(p)
				pen = p
			case sfnt.SegmentOpQuadTo:
				// PDF has cubic curves only.
				shape.CubeTo(pen.Add(p.Scale(2)).Scale(1.0/3), q.Add(p.Scale(2)).Scale(1.0/3), q)
				pen = q
			case sfnt.SegmentOpCubeTo:
				pen = point(segment.Args[2])
				shape.CubeTo(p, q, pen)
			}
		}
		at.X += face.Width(string(r))
	}
	if len(shape) > 0 {
		c.Fill(shape)
	}
}
