package noise

import (
	"cmp"
	"math"
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/numeric/dct"
)

const (
	// A block is small enough to fit between a picture's edges.
	blockSide = 8
	blockArea = blockSide * blockSide
	// blockStep is how far apart blocks start. It is prime to the side, so that they lie in every way across those of a JPEG.
	blockStep = 3
	// An end of the range has cut the noise off if the share piled of the pixels lie on it.
	piled = 0.002
	// headroom is how many deviations of a calm block a mean must lie from such an end, for the noise to be whole.
	headroom = 2
	// leastWhole is the share of the blocks that must have that room for the others to be left out.
	leastWhole = 0.3
	// parities counts the ways to be even or odd, down and across.
	parities = 4
)

// block is a square of known pixels.
type block struct {
	channel int
	mean    float64
	// cosines has the coefficients of the DCT, with 0 for the mean's.
	cosines [blockArea]float64
	// energies has their sums of squares, by parity.
	energies [parities]float64
	// clipped is set if the block lies so near an end of the range that its noise was cut off.
	clipped bool
}

var blockPlan = dct.New(blockSide)

func parityOf(cosine int) int { return cosine/blockSide%2*2 + cosine%2 }

func (b *block) energy() float64 {
	return b.energies[0] + b.energies[1] + b.energies[2] + b.energies[3]
}

// blocksOf returns the overlapping blocks in which noise can be seen. Plane p belongs to channel p mod channels.
func blocksOf(img *data.Image, channels int) (blocks []*block) {
	values := known(img.Pix)
	if len(values) == 0 {
		return nil
	}
	ends := data.RangeOf(values)
	for plane := range img.Planes {
		for row := 0; row+blockSide <= img.Height; row += blockStep {
			for column := 0; column+blockSide <= img.Width; column += blockStep {
				b := blockAt(img.Pix[(plane*img.Height+row)*img.Width+column:], img.Width, ends)
				if b != nil {
					b.channel = plane % channels
					blocks = append(blocks, b)
				}
			}
		}
	}
	if len(blocks) == 0 {
		return nil
	}
	markClipped(blocks, values, ends)
	whole := slices.DeleteFunc(slices.Clone(blocks), func(b *block) bool { return b.clipped })
	if float64(len(whole)) > leastWhole*float64(len(blocks)) {
		return whole
	}
	return blocks
}

// blockAt returns the block at the start of pix, or nil if it has a missing pixel, is flat, or lies much on the ends.
func blockAt(pix []float64, width int, ends data.Range) *block {
	b := new(block)
	values := b.cosines[:]
	for row := range blockSide {
		copy(values[row*blockSide:][:blockSide], pix[row*width:])
	}
	onEnds := occurrences(values, ends.Low) + occurrences(values, ends.High)
	if slices.ContainsFunc(values, math.IsNaN) || occurrences(values, values[0]) == blockArea || onEnds > blockArea/4 {
		return nil
	}
	transform(values, blockSide, blockPlan.Forward, blockPlan.Forward)
	b.mean = values[0] / blockSide
	values[0] = 0
	for k, c := range values {
		b.energies[parityOf(k)] += c * c
	}
	return b
}

// markClipped goes by a block's mean, since resizing and compression move clipped pixels off the ends.
func markClipped(blocks []*block, values []float64, ends data.Range) {
	energies := make([]float64, len(blocks))
	for k, b := range blocks {
		energies[k] = b.energy()
	}
	slices.Sort(energies)
	room := headroom * math.Sqrt(energies[len(energies)/3]/blockArea)
	for _, end := range []float64{ends.Low, ends.High} {
		if float64(occurrences(values, end)) <= piled*float64(len(values)) {
			continue
		}
		for _, b := range blocks {
			b.clipped = b.clipped || math.Abs(b.mean-end) < room
		}
	}
}

func occurrences(values []float64, value float64) (count int) {
	for _, v := range values {
		if v == value {
			count++
		}
	}
	return count
}

// ranking has the blocks of each channel, from the calmest on. Channels are ranked apart because
// their noise differs: a camera measures twice as many green pixels as red or blue.
type ranking [][]*block

func rank(blocks []*block, channels int, energy func(*block) float64) ranking {
	r := make(ranking, channels)
	for _, b := range blocks {
		r[b.channel] = append(r[b.channel], b)
	}
	for _, channel := range r {
		slices.SortStableFunc(channel, func(a, b *block) int { return cmp.Compare(energy(a), energy(b)) })
	}
	return r
}

// between returns the blocks between two quantiles.
func (r ranking) between(from, to float64) (blocks []*block) {
	for _, channel := range r {
		count := float64(len(channel))
		blocks = append(blocks, channel[int(from*count):int(to*count)]...)
	}
	return blocks
}
