package tiff

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"gapscope/internal/files/formats/array"
	"gapscope/internal/files/formats/input"
)

// Values of the photometric tag.
const (
	whiteIsZero = 0
	blackIsZero = 1
	rgb         = 2
	paletted    = 3
)

// Values of the extra samples tag.
const (
	associatedAlpha   = 1
	unassociatedAlpha = 2
)

// sampleFormats gives the kind for each value of that tag. The last is "undefined".
var sampleFormats = []array.Kind{1: array.Unsigned, 2: array.Signed, 3: array.Float, 4: array.Unsigned}

// imageJStack matches the description of a stack, which may have only one directory.
var imageJStack = regexp.MustCompile(`^ImageJ=.*\nimages=([2-9]|\d\d)`)

// Page is a file's first picture. Its channels are its colours, then alpha if
// it has that, then any others.
type Page struct {
	Width, Height, Orientation int
	// Colours is 1 or 3.
	Colours int
	// Premultiplied is set if the colours are stored times alpha.
	Alpha, Premultiplied bool
	// Others counts the channels that are neither colour nor alpha.
	Others int
	// More is set if the file has further pictures.
	More bool
	// Sample is the stored type, rounded up to whole bytes.
	Sample array.Type
	// Profile is the ICC profile, or nil.
	Profile *io.SectionReader

	bits, samples, photometric int
	// palette lists all reds, then all greens, then all blues.
	palette []int
	storage
}

// Open reads a page's header, and checks that the file can hold what it claims.
func Open(file *io.SectionReader) (*Page, error) {
	d := readDirectory(file)
	p := &Page{
		Width:       d.value(tagWidth, 0),
		Height:      d.value(tagHeight, 0),
		Orientation: d.value(tagOrientation, 0),
		More:        d.more || d.value(tagSlices, 1) > 1 || imageJStack.Match(d.text(tagDescription)),
		Profile:     d.section(tagProfile),
	}
	for _, step := range []func(*directory) error{p.readCompression, p.readSamples, p.readColours, p.readBlocks} {
		err := step(d)
		// A tag that could not be read is the cause of whatever else seems wrong.
		if d.err != nil {
			return nil, d.err
		}
		if err != nil {
			return nil, err
		}
	}
	return p, p.checkBlocks()
}

func unsupported(what string) error {
	return errors.New("this TIFF file " + what + "; save it again as grey or RGB, plain or with LZW or deflate, or as .npy")
}

func (p *Page) readSamples(d *directory) error {
	const complexInteger, complexFloat = 5, 6
	format := d.value(tagSampleFormat, 1)
	p.bits = d.value(tagBits, 1)
	p.samples = d.value(tagSamples, max(1, d.fields[tagBits].count))
	switch {
	case format == complexInteger, format == complexFloat:
		return input.ErrComplex
	case format >= len(sampleFormats), p.samples < 1:
		return input.ErrCutShort
	case len(slices.Compact(d.values(tagBits))) > 1, len(slices.Compact(d.values(tagSampleFormat))) > 1:
		return unsupported("has channels of different types")
	}
	p.Sample = array.Type{Kind: sampleFormats[format], Size: (p.bits + 7) / 8, BigEndian: d.order == binary.BigEndian}
	switch {
	case !p.Sample.Valid(), p.Sample.Size > 8, p.packed() && p.Sample.White() == 0:
		return unsupported(fmt.Sprintf("has an unusual kind of %d-bit samples", p.bits))
	case p.predictor != noPredictor && p.packed(), p.predictor == floatingPoint && p.Sample.Kind != array.Float:
		return unsupported("names a predictor that does not fit its samples")
	case p.fax() && p.bits*p.samples != 1:
		return input.ErrCutShort
	}
	return nil
}

// packed reports whether samples do not fill whole bytes.
func (p *Page) packed() bool { return p.bits%8 != 0 }

func (p *Page) readColours(d *directory) error {
	stored := 1
	p.photometric = d.value(tagPhotometric, whiteIsZero)
	switch p.photometric {
	case whiteIsZero, blackIsZero:
		p.Colours = 1
	case rgb:
		p.Colours = 3
		stored = 3
	case paletted:
		p.Colours = 3
		p.palette = d.values(tagColourMap)
		if p.Sample.White() == 0 || len(p.palette) == 0 || len(p.palette)%3 != 0 {
			return input.ErrCutShort
		}
	default:
		return unsupported("has colours such as CMYK, YCbCr or Lab")
	}
	p.Others = p.samples - stored
	if p.Others < 0 {
		return input.ErrCutShort
	}
	// OpenCV writes RGBA without saying what the fourth channel is.
	unnamed := 0
	if p.photometric == rgb {
		unnamed = unassociatedAlpha
	}
	extra := d.value(tagExtraSamples, unnamed)
	if p.Others > 0 && (extra == associatedAlpha || extra == unassociatedAlpha) {
		p.Alpha = true
		p.Premultiplied = extra == associatedAlpha
		p.Others--
	}
	return nil
}
