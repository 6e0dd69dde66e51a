// Package picture draws images in terminal cells.
package picture

import (
	"strconv"
	"strings"

	"gapscope/tui/internal/theme"
)

// Picture is a grey (one plane) or RGB (three planes) image with values in 0..1.
type Picture struct {
	Planes, Height, Width int
	Pix                   []float64
}

// taps bounds the samples averaged along each side of a pixel, so that the cost
// depends on the result's size and not on the source's.
const taps = 4

func (p Picture) empty() bool {
	return p.Planes < 1 || p.Height < 1 || p.Width < 1 || len(p.Pix) < p.Planes*p.Height*p.Width
}

// within returns the largest size of p's aspect inside height × width.
func (p Picture) within(height, width int) (int, int) {
	if p.Height*width > p.Width*height {
		return height, max(1, p.Width*height/p.Height)
	}
	return max(1, p.Height*width/p.Width), width
}

func (p Picture) resized(height, width int) Picture {
	out := Picture{p.Planes, height, width, make([]float64, p.Planes*height*width)}
	down, across := min(taps, (p.Height+height-1)/height), min(taps, (p.Width+width-1)/width)
	columns := make([]int, width*across)
	for j := range columns {
		columns[j] = (2*j + 1) * p.Width / (2 * len(columns))
	}
	weight := 1 / float64(down*across)
	for plane := range p.Planes {
		for i := range height * down {
			source := p.Pix[(plane*p.Height+(2*i+1)*p.Height/(2*height*down))*p.Width:]
			row := out.Pix[(plane*height+i/down)*width:]
			for j, column := range columns {
				row[j/across] += weight * source[column]
			}
		}
	}
	return out
}

// Shrink returns a copy of p that fits height × width pixels, with its aspect kept.
func Shrink(p Picture, height, width int) Picture {
	if p.empty() || height < 1 || width < 1 {
		return Picture{}
	}
	return p.resized(p.within(min(height, p.Height), min(width, p.Width)))
}

// Render draws p centred in exactly width × height cells, two pixels to a cell.
func Render(t theme.Theme, p Picture, width, height int) string {
	if p.empty() || width < 1 || height < 1 {
		return theme.Fit("", width, height)
	}
	h, w := p.within(2*height, width)
	rows := max(1, h/2)
	p = p.resized(2*rows, w)
	top, left := (height-rows)/2, (width-w)/2
	blank := strings.Repeat(" ", width)
	out := make([]byte, 0, height*(width+1)+rows*w*24)
	for line := range height {
		if line > 0 {
			out = append(out, '\n')
		}
		if line < top || line >= top+rows {
			out = append(out, blank...)
			continue
		}
		out = append(out, blank[:left]...)
		if t.Plain {
			out = p.appendShades(out, 2*(line-top))
		} else {
			out = p.appendBlocks(out, 2*(line-top))
		}
		out = append(out, blank[left+w:]...)
	}
	return string(out)
}

type rgb [3]int

func (p Picture) at(i, j int) (c rgb) {
	for k := range c {
		if v := p.Pix[(min(k, p.Planes-1)*p.Height+i)*p.Width+j]; v > 0 {
			c[k] = int(min(v, 1)*255 + 0.5)
		}
	}
	return c
}

func (p Picture) appendShades(out []byte, i int) []byte {
	const shades = " .:-=+*#%@"
	for j := range p.Width {
		a, b := p.at(i, j), p.at(i+1, j)
		luma := (3*(a[0]+b[0]) + 6*(a[1]+b[1]) + a[2] + b[2]) / 20
		out = append(out, shades[luma*len(shades)/256])
	}
	return out
}

// appendBlocks sends a colour only where it differs from the last cell's.
func (p Picture) appendBlocks(out []byte, i int) []byte {
	front, back := rgb{-1}, rgb{-1}
	for j := range p.Width {
		upper, lower := p.at(i, j), p.at(i+1, j)
		if lower != back {
			out, back = appendColour(out, "\x1b[48;2", lower), lower
		}
		if upper == lower {
			out = append(out, ' ')
			continue
		}
		if upper != front {
			out, front = appendColour(out, "\x1b[38;2", upper), upper
		}
		out = append(out, "▀"...)
	}
	return append(out, "\x1b[m"...)
}

func appendColour(out []byte, prefix string, c rgb) []byte {
	out = append(out, prefix...)
	for _, v := range c {
		out = strconv.AppendInt(append(out, ';'), int64(v), 10)
	}
	return append(out, 'm')
}
