package main

import (
	"fmt"
	"html"
	"image/color"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/vt"
)

const (
	cellWidth, cellHeight = 9, 18
	secondsEach           = 4
	// baseline is where letters stand, below the top of their cell.
	baseline   = 14
	fonts      = "DejaVu Sans Mono,Menlo,Consolas,monospace"
	paper, ink = "#0d1117", "#e6edf3"
)

// animate shows the frames in turn. A viewer without animation shows the first.
func animate(out io.Writer, frames []string, width, height int) {
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" font-family="%s" font-size="15">`+"\n",
		width*cellWidth, height*cellHeight, fonts)
	fmt.Fprintf(out, "<style>g{animation:turn %ds step-end infinite}@keyframes turn{0%%{opacity:1}%.3f%%,100%%{opacity:0}}</style>\n",
		secondsEach*len(frames), 100/float64(len(frames)))
	fmt.Fprintf(out, `<rect width="100%%" height="100%%" fill="%s"/>`+"\n", paper)
	for k, frame := range frames {
		fmt.Fprintf(out, `<g opacity="%d" style="animation-delay:%ds">`+"\n%s</g>\n", 1-min(k, 1), k*secondsEach, frame)
	}
	fmt.Fprintln(out, "</svg>")
}

// draw returns the screen's shapes, with those of one kind and colour in one path.
func draw(screen *vt.SafeEmulator, width, height int) string {
	backs, fronts := layer{}, layer{}
	lines, dots := layer{}, layer{}
	var letters strings.Builder
	for row := range height {
		for column := range width {
			cell := screen.CellAt(column, row)
			if cell == nil {
				continue
			}
			x := column * cellWidth
			y := row * cellHeight
			front := hex(cell.Style.Fg, ink)
			back := hex(cell.Style.Bg, paper)
			if cell.Style.Attrs&uv.AttrReverse != 0 {
				front, back = back, front
			}
			if back != paper {
				backs[back] += blocks('█', x, y)
			}
			glyph, _ := utf8.DecodeRuneInString(cell.Content)
			switch {
			case cell.Content == "" || glyph == ' ':
			case blocks(glyph, x, y) != "":
				fronts[front] += blocks(glyph, x, y)
			case strokes[glyph] != "":
				lines[front] += fmt.Sprintf("M%d %d%s", x, y, strokes[glyph])
			case braille(glyph, x, y) != "":
				dots[front] += braille(glyph, x, y)
			default:
				fmt.Fprintf(&letters, `<text x="%d" y="%d" fill="%s">%s</text>`, x, y+baseline, front, html.EscapeString(cell.Content))
			}
		}
		letters.WriteByte('\n')
	}
	const filled = `shape-rendering="crispEdges" fill`
	return backs.paths(filled) + fronts.paths(filled) + lines.paths(`fill="none" stroke`) +
		dots.paths(`stroke-width="2.8" stroke-linecap="round" stroke`) + "\n" + letters.String()
}

// layer has the path data of each colour.
type layer map[string]string

// paths returns one path for each colour, which is the value of the last of the attributes.
func (l layer) paths(attributes string) string {
	var out strings.Builder
	for _, colour := range slices.Sorted(maps.Keys(l)) {
		fmt.Fprintf(&out, `<path %s="%s" d="%s"/>`, attributes, colour, l[colour])
	}
	return out.String()
}

func hex(c color.Color, otherwise string) string {
	if c == nil {
		return otherwise
	}
	r, g, b, _ := c.RGBA()
	return fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8)
}
