package tiff

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"io"
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/array"
)

// Write writes a picture of img's shape and ICC profile as one little-endian strip, which is
// deflated if a sample is one byte. bits gives a value's bit pattern in the sample type. The
// largest picture that is read stays under the format's 4 GiB.
func Write(w io.Writer, img *data.Image, sample array.Type, bits func(v float64) uint64) error {
	if sample.Size > 1 {
		if _, err := w.Write(header(img, sample, uncompressed, len(img.Pix)*sample.Size)); err != nil {
			return err
		}
		return writeSamples(w, img, sample, bits)
	}
	// The header needs the strip's length. Writes to a buffer do not fail.
	var strip bytes.Buffer
	deflater := zlib.NewWriter(&strip)
	_ = writeSamples(deflater, img, sample, bits)
	_ = deflater.Close()
	_, err := io.Copy(w, io.MultiReader(bytes.NewReader(header(img, sample, deflated, strip.Len())), &strip))
	return err
}

func writeSamples(w io.Writer, img *data.Image, sample array.Type, bits func(v float64) uint64) error {
	out := bufio.NewWriter(w)
	n := img.Height * img.Width
	var number [8]byte
	for k := range n {
		for plane := range img.Planes {
			binary.LittleEndian.PutUint64(number[:], bits(img.Pix[plane*n+k]))
			// A failed write shows again at the flush.
			_, _ = out.Write(number[:sample.Size])
		}
	}
	return out.Flush()
}

// entry is a tag with count values, as they are written.
type entry struct {
	tag, kind, count int
	values           []byte
}

func shorts(tag, count, value int) entry {
	return entry{tag, typeShort, count, slices.Repeat(binary.LittleEndian.AppendUint16(nil, uint16(value)), count)}
}

func long(tag, value int) entry {
	return entry{tag, typeLong, 1, binary.LittleEndian.AppendUint32(nil, uint32(value))}
}

// resolution is the customary 72 pixels an inch. Baseline TIFF requires some value.
func resolution(tag int) entry { return entry{tag, typeRational, 1, []byte{72, 0, 0, 0, 1, 0, 0, 0}} }

// header returns all that precedes a strip of some length.
func header(img *data.Image, sample array.Type, compression, length int) []byte {
	photometric := blackIsZero
	if img.Planes == 3 {
		photometric = rgb
	}
	withStripAt := func(offset int) []byte {
		entries := []entry{
			long(tagWidth, img.Width),
			long(tagHeight, img.Height),
			shorts(tagBits, img.Planes, 8*sample.Size),
			shorts(tagCompression, 1, compression),
			shorts(tagPhotometric, 1, photometric),
			long(tagStripOffsets, offset),
			shorts(tagSamples, 1, img.Planes),
			long(tagRowsPerStrip, img.Height),
			long(tagStripLengths, length),
			resolution(tagResolutionX),
			resolution(tagResolutionY),
			shorts(tagPlanar, 1, 1),
			shorts(tagSampleFormat, img.Planes, slices.Index(sampleFormats, sample.Kind)),
		}
		icc := img.Profile.ICC
		if icc != nil {
			entries = append(entries, entry{tagProfile, typeUndefined, len(icc), icc})
		}
		return encodeDirectory(entries)
	}
	return withStripAt(len(withStripAt(0)))
}

// encodeDirectory returns the start of a file: the directory, and then the values that are too long for their entries.
func encodeDirectory(entries []entry) []byte {
	const (
		directoryAt  = 8
		entryBytes   = 12
		word         = 4
		widestSample = 8
	)
	le := binary.LittleEndian
	h := le.AppendUint32([]byte("II*\x00"), directoryAt)
	h = le.AppendUint16(h, uint16(len(entries)))
	listsAt := len(h) + entryBytes*len(entries) + word
	var lists []byte
	for _, e := range entries {
		h = le.AppendUint16(h, uint16(e.tag))
		h = le.AppendUint16(h, uint16(e.kind))
		h = le.AppendUint32(h, uint32(e.count))
		if len(e.values) <= word {
			h = append(h, padded(e.values, word)...)
			continue
		}
		h = le.AppendUint32(h, uint32(listsAt+len(lists)))
		lists = append(lists, e.values...)
	}
	// Aligned samples can be mapped into memory.
	return padded(append(le.AppendUint32(h, 0), lists...), widestSample)
}

// padded adds zeros up to a multiple of size.
func padded(b []byte, size int) []byte {
	return slices.Concat(b, make([]byte, (size-len(b)%size)%size))
}
