package main

import (
	"fmt"
	"html"
	"image/color"
	"io"
	"maps"
	"slices"
	"strings"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/vt"
)

const (
	cellWidth, cellHeight = 9, 18
	secondsEach           = 4
	paper, ink            = "#0d1117", "#e6edf3"
)

// animate shows the frames in turn. A viewer without animation shows the first.
func animate(out io.Writer, frames []string, width, height int) {
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" font-family="DejaVu Sans Mono,Menlo,Consolas,monospace" font-size="15">`+"\n",
		width*cellWidth, height*cellHeight)
	fmt.Fprintf(out, "<style>g{animation:turn %ds step-end infinite}@keyframes turn{0%%{opacity:1}%.3f%%,100%%{opacity:0}}</style>\n",
		secondsEach*len(frames), 100/float64(len(frames)))
	fmt.Fprintf(out, `<rect width="100%%" height="100%%" fill="%s"/>`+"\n", paper)
	for k, frame := range frames {
		fmt.Fprintf(out, `<g opacity="%d" style="animation-delay:%ds">`+"\n%s</g>\n", 1-min(k, 1), k*secondsEach, frame)
	}
	fmt.Fprintln(out, "</svg>")
}

// draw returns the screen's shapes, with the blocks of one colour in one path.
func draw(screen *vt.SafeEmulator, width, height int) string {
	backs, fronts := map[string]string{}, map[string]string{}
	var letters strings.Builder
	for row := range height {
		for column := range width {
			cell := screen.CellAt(column, row)
			if cell == nil {
				continue
			}
			x, y, front, back := column*cellWidth, row*cellHeight, hex(cell.Style.Fg, ink), hex(cell.Style.Bg, paper)
			if cell.Style.Attrs&uv.AttrReverse != 0 {
				front, back = back, front
			}
			if back != paper {
				backs[back] += block(x, y, cellHeight)
			}
			switch cell.Content {
			case "", " ":
			case "▀":
				fronts[front] += block(x, y, cellHeight/2)
			case "▄":
				fronts[front] += block(x, y+cellHeight/2, cellHeight/2)
			case "█":
				fronts[front] += block(x, y, cellHeight)
			case "─":
				fronts[front] += block(x, y+cellHeight/2, 1)
			default:
				fmt.Fprintf(&letters, `<text x="%d" y="%d" fill="%s">%s</text>`, x, y+14, front, html.EscapeString(cell.Content))
			}
		}
		letters.WriteByte('\n')
	}
	var out strings.Builder
	for _, layer := range []map[string]string{backs, fronts} {
		for _, fill := range slices.Sorted(maps.Keys(layer)) {
			fmt.Fprintf(&out, `<path shape-rendering="crispEdges" fill="%s" d="%s"/>`, fill, layer[fill])
		}
	}
	return out.String() + "\n" + letters.String()
}

func block(x, y, height int) string {
	return fmt.Sprintf("M%d %dh%dv%dH%dz", x, y, cellWidth, height, x)
}

func hex(c color.Color, otherwise string) string {
	if c == nil {
		return otherwise
	}
	r, g, b, _ := c.RGBA()
	return fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8)
}
