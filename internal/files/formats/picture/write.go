package picture

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"io"
	"math"
	"strings"

	"golang.org/x/image/bmp"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/files/formats/array"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/picture/tiff"
)

// jpegQuality keeps the edges that denoising is meant to preserve.
const jpegQuality = 95

// overshoot is how far beyond black and white noise may take an ordinary picture.
// Such a picture is clamped, which keeps its brightness; any other is scaled.
const overshoot = 0.5

// form is how a picture is written.
type form struct {
	format string
	depth  data.Depth
	// shades are the values that become black and white in unsigned samples.
	shades data.Range
}

func plan(extension string, img *data.Image) (form, error) {
	f := form{format: strings.ToLower(strings.TrimPrefix(extension, ".")), shades: data.UnitRange}
	if r := img.Range(); r.Span() < overshoot || r.Low < -overshoot || r.High > 1+overshoot {
		f.shades = r
	}
	switch f.format {
	case "tif", "tiff":
		f.depth = img.Depth
	case "png":
		if img.Depth == data.Uint16 || f.shades != data.UnitRange {
			f.depth = data.Uint16
		}
	case "jpg", "jpeg", "bmp":
	default:
		return f, text.Unknown("picture format", extension, []string{".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp"})
	}
	return f, nil
}

func (f form) isTIFF() bool { return strings.HasPrefix(f.format, "tif") }

func (f form) holdsProfile() bool { return f.format != "bmp" }

// bits, white and level describe unsigned samples.
func (f form) bits() int {
	if f.depth == data.Uint16 {
		return 16
	}
	return 8
}

func (f form) white() float64 { return float64(int(1)<<f.bits() - 1) }

func (f form) level(v float64) uint64 {
	if share := f.shades.Share(v); share > 0 { // False for NaN too.
		return uint64(math.Round(f.white() * min(share, 1)))
	}
	return 0
}

// Write encodes img at its own depth and with its profile, as far as the format allows; see [Loss].
func Write(w io.Writer, extension string, img *data.Image) error {
	isGreyOrColour := img.Planes == 1 || img.Planes == 3
	isFilled := min(img.Height, img.Width) > 0 && len(img.Pix) == img.Planes*img.Height*img.Width
	if !isGreyOrColour || !isFilled {
		shape := input.Shape(img.Planes, img.Height, img.Width)
		return fmt.Errorf("%d numbers do not make a grey or colour picture of %s", len(img.Pix), shape)
	}
	f, err := plan(extension, img)
	if err != nil {
		return err
	}
	if f.holdsProfile() {
		img, err = inProfileChannels(img)
		if err != nil {
			return err
		}
	}
	// A TIFF file of more than 8 bits is written without a copy.
	if !f.isTIFF() || f.depth == data.Uint8 {
		if err := f.checkWriting(img.Width, img.Height, img.Planes); err != nil {
			return err
		}
	}
	switch f.format {
	case "png":
		w = &inserter{w, pngHeaderEnd, pngProfile(img.Profile)}
		return png.Encode(w, f.quantise(img))
	case "jpg", "jpeg":
		w = &inserter{w, jpegStartBytes, jpegProfile(img.Profile.ICC)}
		return jpeg.Encode(w, f.quantise(img), &jpeg.Options{Quality: jpegQuality})
	case "bmp":
		return bmp.Encode(w, f.quantise(img))
	}
	return f.writeTIFF(w, img)
}

func (f form) writeTIFF(w io.Writer, img *data.Image) error {
	switch {
	case f.depth == data.Uint8:
		return tiff.Write(w, img, array.Type{Kind: array.Unsigned, Size: 1}, f.level)
	case f.depth == data.Uint16:
		return tiff.Write(w, img, array.Type{Kind: array.Unsigned, Size: 2}, f.level)
	case f.depth == data.Float32 && data.Range{Low: -math.MaxFloat32, High: math.MaxFloat32}.Holds(data.RangeOf(img.Pix)):
		singleBits := func(v float64) uint64 { return uint64(math.Float32bits(float32(v))) }
		return tiff.Write(w, img, array.Type{Kind: array.Float, Size: 4}, singleBits)
	}
	return tiff.Write(w, img, array.Type{Kind: array.Float, Size: 8}, math.Float64bits)
}

func (f form) quantise(img *data.Image) image.Image {
	bounds := image.Rect(0, 0, img.Width, img.Height)
	n := img.Width * img.Height
	deep := f.depth == data.Uint16
	var out draw.RGBA64Image
	switch {
	case img.Planes == 1 && deep:
		out = image.NewGray16(bounds)
	case img.Planes == 1:
		out = image.NewGray(bounds)
	case deep:
		out = image.NewRGBA64(bounds)
	default:
		out = image.NewRGBA(bounds)
	}
	// An 8-bit level v is set as 257·v.
	widen := math.MaxUint16 / uint64(f.white())
	level := func(k int) uint16 { return uint16(widen * f.level(img.Pix[k])) }
	for k := range n {
		first := level(k)
		c := color.RGBA64{R: first, G: first, B: first, A: math.MaxUint16}
		if img.Planes == 3 {
			c.G, c.B = level(n+k), level(2*n+k)
		}
		out.SetRGBA64(k%img.Width, k/img.Width, c)
	}
	return out
}
