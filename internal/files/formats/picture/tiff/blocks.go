package tiff

import (
	"io"
	"iter"

	"gapscope/internal/files/formats/input"
)

// trustedDensity is the pixels to a byte of the file up to which memory is
// allocated on the header's word. A denser file is unpacked once beforehand.
const trustedDensity = 8

// storage is how a page is cut into blocks, which are strips or tiles, and how
// those are compressed.
type storage struct {
	file                    *io.SectionReader
	compression, predictor  int
	lowBitFirst             bool
	blockWidth, blockHeight int
	// A block holds interleaved samples of each pixel: one, or all of them.
	interleaved      int
	offsets, lengths []int
}

// block is a strip or a tile, without the rows that lie below the picture.
type block struct {
	index, firstSample int
	x, y, rows         int
}

func (p *Page) readBlocks(d *directory) error {
	const separatePlanes = 2
	if err := input.CheckPixels(p.Width, p.Height); err != nil {
		return err
	}
	p.file = d.file
	p.interleaved = p.samples
	if d.value(tagPlanar, 1) == separatePlanes {
		p.interleaved = 1
	}
	offsets, lengths := tagTileOffsets, tagTileLengths
	p.blockWidth, p.blockHeight = d.value(tagTileWidth, 0), d.value(tagTileHeight, 0)
	if p.blockWidth == 0 {
		offsets, lengths = tagStripOffsets, tagStripLengths
		p.blockWidth, p.blockHeight = p.Width, d.value(tagRowsPerStrip, 0)
		if p.blockHeight == 0 || p.blockHeight > p.Height {
			p.blockHeight = p.Height
		}
	}
	if p.blockHeight == 0 {
		return input.ErrCutShort
	}
	if _, err := input.Count(4*input.MaxPixels, "samples", p.blockWidth, p.blockHeight, p.samples); err != nil {
		return err
	}
	p.offsets, p.lengths = d.values(offsets), d.values(lengths)
	return nil
}

// rowBytes is the length of one row of a block, unpacked.
func (p *Page) rowBytes() int { return (p.blockWidth*p.interleaved*p.bits + 7) / 8 }

// blocksPerPlane counts the offsets of each plane. In a volume, those of its
// further slices follow the first slice's.
func (p *Page) blocksPerPlane() int { return len(p.offsets) / (p.samples / p.interleaved) }

// blocks lists those that hold colours or alpha, in the order of their offsets.
func (p *Page) blocks() iter.Seq[block] {
	return func(yield func(block) bool) {
		for sample := 0; sample < p.samples-p.Others; sample += p.interleaved {
			index := sample * p.blocksPerPlane()
			for y := 0; y < p.Height; y += p.blockHeight {
				for x := 0; x < p.Width; x += p.blockWidth {
					rows := min(p.blockHeight, p.Height-y)
					if !yield(block{index: index, firstSample: sample, x: x, y: y, rows: rows}) {
						return
					}
					index++
				}
			}
		}
	}
}

// stored returns a block's bytes. Without a length, it may reach to the file's end.
func (s *storage) stored(b block) *io.SectionReader {
	at := min(int64(s.offsets[b.index]), s.file.Size())
	length := s.file.Size() - at
	if b.index < len(s.lengths) {
		length = min(length, int64(s.lengths[b.index]))
	}
	return io.NewSectionReader(s.file, at, length)
}

// checkBlocks refuses a page whose blocks cannot fill it.
func (p *Page) checkBlocks() error {
	overclaim := input.Overclaim("pixels", p.Width, p.Height)
	across := (p.Width-1)/p.blockWidth + 1
	down := (p.Height-1)/p.blockHeight + 1
	if p.blocksPerPlane() < across*down {
		return overclaim
	}
	// Blocks may share their bytes, so the file's size bounds the total.
	var total int64
	for b := range p.blocks() {
		least := int64(b.rows*p.rowBytes()) / expansions[p.compression]
		total += least
		if least > p.stored(b).Size() || total > p.file.Size() {
			return overclaim
		}
	}
	if int64(max(p.Width, p.blockWidth*p.interleaved)*p.Height) <= trustedDensity*p.file.Size() {
		return nil
	}
	return p.eachBlock(func(b block, r io.Reader) error {
		_, err := io.CopyN(io.Discard, r, int64(b.rows*p.rowBytes()))
		return err
	})
}
