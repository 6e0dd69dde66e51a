package tiff

import (
	"io"
	"math"
	"slices"

	"gapscope/internal/files/formats/input"
)

// ScanBytes is the memory that [Page.Scan] takes for its rows.
func (p *Page) ScanBytes() int {
	return 2*p.rowBytes() + input.NumberBytes*min(p.Width, p.blockWidth)*(p.interleaved+1)
}

// Scan hands put each stretch of a row of each colour and of alpha, starting at
// the stored pixel (x, y). Unsigned samples of up to 16 bits are scaled to
// [0, 1], and all others are as stored.
func (p *Page) Scan(put func(channel, x, y int, values []float64)) error {
	width := min(p.Width, p.blockWidth)
	raw := make([]byte, p.rowBytes())
	mixed := make([]float64, width*p.interleaved)
	single := make([]float64, width)
	var spare []byte
	if p.predictor == floatingPoint {
		spare = make([]byte, len(raw))
	}
	// With a palette, the first sample gives three channels.
	fromPalette := p.Colours + p.Others - p.samples
	if p.Alpha {
		fromPalette++
	}
	return p.eachBlock(func(b block, r io.Reader) error {
		values := single[:min(width, p.Width-b.x)]
		for y := b.y; y < b.y+b.rows; y++ {
			if _, err := io.ReadFull(r, raw); err != nil {
				return err
			}
			p.decode(mixed, raw, spare)
			for channel := range p.samples - p.Others + fromPalette {
				at := max(0, channel-fromPalette) - b.firstSample
				if at < 0 || at >= p.interleaved {
					continue
				}
				for k := range values {
					values[k] = mixed[k*p.interleaved+at]
				}
				p.scale(values, channel)
				put(channel, b.x, y, values)
			}
		}
		return nil
	})
}

// decode fills dst from the start of a block's row, which it overwrites.
func (p *Page) decode(dst []float64, row, spare []byte) {
	sample := p.Sample
	switch {
	case p.packed():
		unpack(dst, row, p.bits)
		return
	case p.predictor == horizontal:
		if sample.BigEndian {
			for number := range slices.Chunk(row, sample.Size) {
				slices.Reverse(number)
			}
		}
		accumulate(row, sample.Size, p.interleaved)
		sample.BigEndian = false
	case p.predictor == floatingPoint:
		// The row has every number's highest byte, then every next byte, and so on.
		accumulate(row, 1, p.interleaved)
		count := len(row) / sample.Size
		for place := range sample.Size {
			for k, b := range row[place*count:][:count] {
				spare[(k+1)*sample.Size-1-place] = b
			}
		}
		row = spare
		sample.BigEndian = false
	}
	sample.Decode(dst, row)
}

// accumulate adds to each little-endian integer of size bytes the one that lies
// stride integers before it, with wrap-around.
func accumulate(row []byte, size, stride int) {
	back := size * stride
	for start := back; start < len(row); start += size {
		sum := 0
		for k := start; k < start+size; k++ {
			sum = sum>>8 + int(row[k]) + int(row[k-back])
			row[k] = byte(sum)
		}
	}
}

// unpack reads unsigned numbers of so many bits, the highest bit first.
func unpack(dst []float64, row []byte, bits int) {
	var window uint32
	held := 0
	for k := range dst {
		for ; held < bits; held += 8 {
			window = window<<8 | uint32(row[0])
			row = row[1:]
		}
		held -= bits
		dst[k] = float64(window >> held & (1<<bits - 1))
	}
}

// scale turns stored levels into shares of white.
func (p *Page) scale(values []float64, channel int) {
	if p.Sample.White() == 0 {
		return
	}
	white := float64(int(1)<<p.bits - 1)
	colours := len(p.palette) / 3
	for k, v := range values {
		switch {
		case channel < p.Colours && p.photometric == paletted:
			values[k] = math.NaN() // for a colour that the palette lacks
			if int(v) < colours {
				values[k] = float64(p.palette[channel*colours+int(v)]) / math.MaxUint16
			}
		case channel < p.Colours && p.photometric == whiteIsZero:
			values[k] = (white - v) / white
		default:
			values[k] = v / white
		}
	}
}
