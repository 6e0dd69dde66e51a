// Package picture reads and writes PNG, JPEG, GIF, TIFF and BMP, and turns
// arrays into images.
package picture

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"slices"

	"golang.org/x/image/bmp"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/picture/tiff"
)

const noteMore = "read the first of several pictures in the file"

// bmpAlphaMask is where a long BMP header says which bits of a pixel are alpha.
const bmpAlphaMask = 66

// codec is a format, with what its header says beyond the picture's size.
type codec struct {
	name   string
	config func(io.Reader) (image.Config, error)
	decode func(io.Reader) (image.Image, error)
	// density is the most pixels that one byte of the file can stand for.
	density   int64
	footprint footprint
}

// Recognise reports whether a file starts like a picture.
func Recognise(head []byte) bool { return tiff.Recognise(head) || identify(head) != nil }

// identify returns the codec for a file's first bytes, or nil.
func identify(head []byte) *codec {
	const pngBitsAt, bmpBitsAt = 24, 28
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case starts("\x89PNG\r\n\x1a\n") && len(head) > pngBitsAt:
		density := input.DeflateRatio * 8 / int64(max(head[pngBitsAt], 1))
		return &codec{"PNG", png.DecodeConfig, png.Decode, density, pngFootprint}
	case starts("\xff\xd8\xff"):
		const density = 64 * 8 // A block of 64 pixels takes at least one bit.
		return &codec{"JPEG", jpeg.DecodeConfig, jpeg.Decode, density, jpegFootprint}
	case starts("GIF87a"), starts("GIF89a"):
		return &codec{"GIF", gif.DecodeConfig, gif.Decode, input.LZWRatio, gifFootprint}
	// A table may start with "BMI", so the header's own length has to fit too.
	case starts("BM") && len(head) >= bmpBitsAt+2 && hasBMPLength(head):
		density := 8/int64(max(head[bmpBitsAt], 1)) + 1
		return &codec{"BMP", bmp.DecodeConfig, bmp.Decode, density, bmpFootprint}
	}
	return nil
}

// hasBMPLength reports whether a header gives its length as that of some version of BMP.
func hasBMPLength(head []byte) bool {
	const lengthAt = 14
	return slices.Contains([]uint32{12, 40, 52, 56, 64, 108, 124}, binary.LittleEndian.Uint32(head[lengthAt:]))
}

// decoder turns a file or an array into planes. Unless it is told otherwise, it lays transparent parts on white.
type decoder struct {
	// gaps allows NaN, and makes transparent pixels NaN.
	gaps bool
	// keepsAlpha leaves the colours as they are, perhaps times alpha, and sets alpha if the picture may have that.
	keepsAlpha bool
	alpha      []float64
	// lossy is set once a JPEG file is read.
	lossy bool
}

// Read decodes a picture, turned the way that its orientation tag asks. With gaps, it
// may hold NaN, and its transparent pixels become NaN.
func Read(file *io.SectionReader, gaps bool) (*data.Image, error) {
	d := decoder{gaps: gaps}
	img, m, err := d.read(file)
	if err != nil {
		return nil, err
	}
	m.keepProfile(finish(img))
	return img, nil
}

func (d *decoder) read(file *io.SectionReader) (img *data.Image, m metadata, err error) {
	defer input.Recover(&err)
	head := make([]byte, bmpAlphaMask+4)
	n, _ := file.ReadAt(head, 0)
	c := identify(head[:n])
	switch {
	case tiff.Recognise(head[:n]):
		img, m, err = d.readTIFF(file)
	case c != nil:
		img, m, err = d.readWith(c, file, head)
	default:
		err = input.ErrCutShort
	}
	if err != nil {
		return nil, m, err
	}
	if m.orientation > upright && m.orientation <= lastOrientation {
		img.Orientation = m.orientation
	}
	if m.more {
		img.Notes = append(img.Notes, noteMore)
	}
	return img, m, nil
}

func (d *decoder) readWith(c *codec, file *io.SectionReader, head []byte) (img *data.Image, m metadata, err error) {
	if err := c.checkSize(file); err != nil {
		return nil, m, err
	}
	buffered := bufio.NewReaderSize(io.NewSectionReader(file, 0, file.Size()), 1<<16)
	decoded, err := c.decode(buffered)
	if err != nil {
		return nil, m, c.explain(err)
	}
	switch {
	case c.name == "BMP" && binary.LittleEndian.Uint32(head[bmpAlphaMask:]) == 0:
		makeOpaque(decoded)
	case c.name == "PNG":
		m = pngMetadata(file)
	case c.name == "JPEG":
		m = jpegMetadata(file, decoded)
		d.lossy = true
	case c.name == "GIF": // Another frame starts with its descriptor or its timing.
		const descriptor, timing = "\x2c", "\x21\xf9"
		next, _ := buffered.Peek(len(timing))
		m.more = bytes.HasPrefix(next, []byte(descriptor)) || string(next) == timing
	}
	img, err = d.planes(decoded, m.orientation)
	return img, m, err
}

// makeOpaque discards the padding byte of a 32-bit BMP, which the decoder takes
// for alpha under any long header.
func makeOpaque(decoded image.Image) {
	if padded, ok := decoded.(*image.NRGBA); ok {
		for k := 3; k < len(padded.Pix); k += 4 {
			padded.Pix[k] = 0xff
		}
	}
}

func (c *codec) checkSize(file *io.SectionReader) error {
	config, err := c.config(io.NewSectionReader(file, 0, file.Size()))
	if err != nil {
		return c.explain(err)
	}
	if err := input.CheckPixels(config.Width, config.Height); err != nil {
		return err
	}
	if int64(config.Width*config.Height)/c.density > file.Size() {
		return input.Overclaim("pixels", config.Width, config.Height)
	}
	decoding, planes := c.footprint(file, config)
	return checkMemory(config.Width, config.Height, planes, decoding)
}

func (c *codec) explain(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return input.ErrCutShort
	}
	return fmt.Errorf("this %s file cannot be read (%w); save it again as PNG", c.name, err)
}
