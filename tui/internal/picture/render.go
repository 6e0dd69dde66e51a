package picture

import (
	"image"
	"image/color"
	"strconv"

	"gapscope/tui/internal/theme"
)

// appendCells draws some columns of a row of cells, two pixels to a cell.
func (p Picture) appendCells(out []byte, t theme.Theme, row, from, to int) []byte {
	if t.Plain {
		return p.appendShades(out, 2*row, from, to, t.Light)
	}
	return p.appendBlocks(out, 2*row, from, to, t.Basic())
}

// paint fills some columns of an image with p, enlarged to the whole of that image.
func (p Picture) paint(into *image.NRGBA, from, to int) {
	size := into.Rect.Size()
	for y := range size.Y {
		for x := from; x < to; x++ {
			c := p.at(y*p.height/size.Y, x*p.width/size.X)
			into.SetNRGBA(x, y, color.NRGBA{R: uint8(c[0]), G: uint8(c[1]), B: uint8(c[2]), A: 255})
		}
	}
}

type rgb [3]int

func (p Picture) at(i, j int) (c rgb) {
	for k := range c {
		if v := p.pix[3*(i*p.width+j)+k]; v > 0 {
			c[k] = int(min(v, 1)*255 + 0.5)
		}
	}
	return c
}

func (c rgb) luma() int { return (3*c[0] + 6*c[1] + c[2]) / 10 }

// appendShades puts much ink where the picture is far from the background.
func (p Picture) appendShades(out []byte, i, from, to int, light bool) []byte {
	const shades = " .:-=+*#%@"
	for j := from; j < to; j++ {
		ink := (p.at(i, j).luma() + p.at(i+1, j).luma()) / 2
		if light {
			ink = 255 - ink
		}
		out = append(out, shades[ink*len(shades)/256])
	}
	return out
}

// appendBlocks sends a colour only where it differs from the last cell's.
func (p Picture) appendBlocks(out []byte, i, from, to int, basic bool) []byte {
	const foreground, background = 30, 40
	front, back := rgb{-1}, rgb{-1}
	for j := from; j < to; j++ {
		upper, lower := p.at(i, j), p.at(i+1, j)
		if lower != back {
			out = lower.append(out, background, basic)
			back = lower
		}
		if upper == lower {
			out = append(out, ' ')
			continue
		}
		if upper != front {
			out = upper.append(out, foreground, basic)
			front = upper
		}
		out = append(out, "▀"...)
	}
	return append(out, "\x1b[m"...)
}

// append adds the escape sequence that sets the foreground or the background to c.
// layer says which, by the SGR code that would set it to black.
func (c rgb) append(out []byte, layer int, basic bool) []byte {
	codes := []int{layer + 8, 2, c[0], c[1], c[2]}
	if basic {
		codes = append(codes[:0], layer+c.basic())
	}
	separator := "\x1b["
	for _, code := range codes {
		out = append(out, separator...)
		out = strconv.AppendInt(out, int64(code), 10)
		separator = ";"
	}
	return append(out, 'm')
}

// basic returns the offset from black's SGR code to the nearest of 16 colours.
// A weak tint becomes a grey, so that shading does not turn into false colour.
func (c rgb) basic() int {
	const (
		// These are offsets.
		bright        = 60
		black, silver = 0, 7
		grey, white   = black + bright, silver + bright
		// A tint is weak if its channels differ by less than leastTint, and bright if one is above brightAbove.
		leastTint, brightAbove = 48, 200
	)
	low, high := min(c[0], c[1], c[2]), max(c[0], c[1], c[2])
	if high-low < leastTint {
		return []int{black, black, black, grey, grey, grey, silver, silver, white, white}[c.luma()*10/256]
	}
	offset := 0
	for k, v := range c {
		if 2*v > low+high {
			offset |= 1 << k
		}
	}
	if high > brightAbove {
		offset += bright
	}
	return offset
}
