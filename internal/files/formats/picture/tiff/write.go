package tiff

import (
	"bufio"
	"encoding/binary"
	"io"
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/array"
)

// Write writes a picture of img's shape as one plain, little-endian strip.
// bits gives a value's bit pattern in the sample type. The largest picture that
// is read stays under the format's 4 GiB.
func Write(w io.Writer, img *data.Image, sample array.Type, bits func(v float64) uint64) error {
	out := bufio.NewWriter(w)
	// A failed write shows again at the flush.
	_, _ = out.Write(header(img, sample))
	n := img.Height * img.Width
	var number [8]byte
	for k := range n {
		for plane := range img.Planes {
			binary.LittleEndian.PutUint64(number[:], bits(img.Pix[plane*n+k]))
			_, _ = out.Write(number[:sample.Size])
		}
	}
	return out.Flush()
}

// header returns all that precedes the samples: the directory, and then the
// values that are too long for their entries.
func header(img *data.Image, sample array.Type) []byte {
	const directoryAt, samplesAt = 8, 256
	photometric := blackIsZero
	if img.Planes == 3 {
		photometric = rgb
	}
	entries := []struct{ tag, kind, count, value int }{
		{tagWidth, typeLong, 1, img.Width},
		{tagHeight, typeLong, 1, img.Height},
		{tagBits, typeShort, img.Planes, 8 * sample.Size},
		{tagCompression, typeShort, 1, uncompressed},
		{tagPhotometric, typeShort, 1, photometric},
		{tagStripOffsets, typeLong, 1, samplesAt},
		{tagSamples, typeShort, 1, img.Planes},
		{tagRowsPerStrip, typeLong, 1, img.Height},
		{tagStripLengths, typeLong, 1, len(img.Pix) * sample.Size},
		{tagPlanar, typeShort, 1, 1},
		{tagSampleFormat, typeShort, img.Planes, slices.Index(sampleFormats, sample.Kind)},
	}
	le := binary.LittleEndian
	h := le.AppendUint16(le.AppendUint32([]byte("II*\x00"), directoryAt), uint16(len(entries)))
	listsAt := len(h) + 12*len(entries) + 4
	var lists []byte
	for _, e := range entries {
		if e.count > 1 {
			list := slices.Repeat(le.AppendUint16(nil, uint16(e.value)), e.count)
			e.value, lists = listsAt+len(lists), append(lists, list...)
		}
		h = le.AppendUint16(le.AppendUint16(h, uint16(e.tag)), uint16(e.kind))
		h = le.AppendUint32(le.AppendUint32(h, uint32(e.count)), uint32(e.value))
	}
	h = append(le.AppendUint32(h, 0), lists...)
	return append(h, make([]byte, samplesAt-len(h))...)
}
