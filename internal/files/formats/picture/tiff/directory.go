// Package tiff reads the first page of a TIFF or BigTIFF file, and writes
// a file of one page.
//
// It stands in for golang.org/x/image/tiff, which knows neither signed nor floating-point
// samples, separate planes, BigTIFF or profiles, and writes colour only with alpha.
package tiff

import (
	"encoding/binary"
	"io"
	"math"
	"slices"

	"gapscope/internal/files/formats/input"
)

// Numbers of tags.
const (
	tagWidth        = 256
	tagHeight       = 257
	tagBits         = 258
	tagCompression  = 259
	tagPhotometric  = 262
	tagFillOrder    = 266
	tagDescription  = 270
	tagStripOffsets = 273
	tagOrientation  = 274
	tagSamples      = 277
	tagRowsPerStrip = 278
	tagStripLengths = 279
	tagResolutionX  = 282
	tagResolutionY  = 283
	tagPlanar       = 284
	tagGroup3       = 292
	tagPredictor    = 317
	tagColourMap    = 320
	tagTileWidth    = 322
	tagTileHeight   = 323
	tagTileOffsets  = 324
	tagTileLengths  = 325
	tagExtraSamples = 338
	tagSampleFormat = 339
	tagSlices       = 32997
	tagProfile      = 34675
)

// Types of a tag's values.
const (
	typeByte      = 1
	typeASCII     = 2
	typeShort     = 3
	typeLong      = 4
	typeRational  = 5
	typeUndefined = 7
	typeLong8     = 16
)

var typeSizes = map[int]int{typeByte: 1, typeASCII: 1, typeShort: 2, typeLong: 4, typeUndefined: 1, typeLong8: 8}

// Recognise reports whether a file starts like TIFF or BigTIFF.
func Recognise(head []byte) bool {
	return len(head) >= 4 && slices.Contains([]string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, string(head[:4]))
}

// Orientation returns that tag of a TIFF structure, such as EXIF data, or 0.
func Orientation(file *io.SectionReader) int {
	return readDirectory(file).value(tagOrientation, 0)
}

// field is where a tag's values lie: count numbers of size bytes each.
type field struct{ at, count, size int }

// directory is the first image file directory.
type directory struct {
	file   *io.SectionReader
	order  binary.ByteOrder
	fields map[int]field
	// more is set if another directory follows.
	more bool
	// err is set once a read has left the file, or the memory. Such a read gives zero.
	err error
}

// readDirectory reads the entries as far as they are sound.
func readDirectory(file *io.SectionReader) *directory {
	const bigEndianMark, bigTIFF = 'M', 43
	d := &directory{file: file, order: binary.LittleEndian, fields: map[int]field{}}
	if d.number(0, 1) == bigEndianMark {
		d.order = binary.BigEndian
	}
	// BigTIFF widens the number of entries, and the words that hold counts and offsets.
	countSize, word := 2, 4
	if d.number(2, 2) == bigTIFF {
		countSize, word = 8, 8
	}
	at := d.number(word, word)
	entries := min(d.number(at, countSize), math.MaxUint16)
	at += countSize
	for ; entries > 0 && d.err == nil; entries-- {
		// An entry is two bytes each for the tag and the type, a word for the count, and one for the values or their offset.
		f := field{at: at + 4 + word, count: d.number(at+4, word), size: typeSizes[d.number(at+2, 2)]}
		if f.count*f.size > word {
			f.at = d.number(f.at, word)
		}
		if f.count*f.size > 0 {
			d.fields[d.number(at, 2)] = f
		}
		at += 4 + 2*word
	}
	d.more = d.holds(at, word) && d.number(at, word) != 0
	return d
}

func (d *directory) holds(at, length int) bool { return int64(at+length) <= d.file.Size() }

func (d *directory) bytes(at, length int) []byte {
	if d.holds(at, length) {
		raw := make([]byte, length)
		if n, _ := d.file.ReadAt(raw, int64(at)); n == length {
			return raw
		}
	}
	d.err = input.ErrCutShort
	return nil
}

func (d *directory) number(at, size int) int {
	return int(min(unsigned(d.bytes(at, size), d.order), beyondAnyFile))
}

// beyondAnyFile caps a header's numbers, so that sums of them cannot overflow.
const beyondAnyFile = 1 << 48

// value returns a tag's first value, or otherwise if there is no such tag.
func (d *directory) value(tag, otherwise int) int {
	if f, ok := d.fields[tag]; ok {
		return d.number(f.at, f.size)
	}
	return otherwise
}

// values returns all of a tag's values.
func (d *directory) values(tag int) []int {
	f, ok := d.fields[tag]
	if !ok {
		return nil
	}
	if d.holds(f.at, f.count*f.size) {
		if err := input.CheckMemory(f.count*(f.size+input.NumberBytes), f.count, "values of a tag"); err != nil {
			d.err = err
			return nil
		}
	}
	raw := d.bytes(f.at, f.count*f.size)
	list := make([]int, 0, len(raw)/f.size)
	for number := range slices.Chunk(raw, f.size) {
		list = append(list, int(min(unsigned(number, d.order), beyondAnyFile)))
	}
	return list
}

// text returns the start of a tag's text, or nothing if that lies outside the file.
func (d *directory) text(tag int) []byte {
	const longest = 256
	f := d.fields[tag]
	if length := min(f.count, longest); d.holds(f.at, length) {
		return d.bytes(f.at, length)
	}
	return nil
}

// section returns a tag's bytes, or nil if there is no such tag.
func (d *directory) section(tag int) *io.SectionReader {
	f, ok := d.fields[tag]
	if !ok {
		return nil
	}
	return io.NewSectionReader(d.file, int64(f.at), int64(f.count*f.size))
}

// unsigned decodes a number of up to eight bytes.
func unsigned(raw []byte, order binary.ByteOrder) (v uint64) {
	if order == binary.BigEndian {
		for _, b := range raw {
			v = v<<8 | uint64(b)
		}
		return v
	}
	for _, b := range slices.Backward(raw) {
		v = v<<8 | uint64(b)
	}
	return v
}
