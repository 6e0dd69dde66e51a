package picture

import (
	"fmt"
	"image"
	"image/jpeg"
	"image/png"
	"io"
	"math"
	"strings"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"

	"gapscope/internal/data"
	"gapscope/internal/formats/input"
	"gapscope/internal/text"
)

// jpegQuality keeps the edges that denoising is meant to preserve.
const jpegQuality = 95

// Write encodes img with 8 bits a channel, clamped to [0, 1].
func Write(w io.Writer, extension string, img *data.Image) error {
	if img.Planes != 1 && img.Planes != 3 || min(img.Height, img.Width) < 1 || len(img.Pix) != img.Planes*img.Height*img.Width {
		return fmt.Errorf("%d numbers do not make a grey or colour picture of %s", len(img.Pix), input.Shape(img.Planes, img.Height, img.Width))
	}
	switch strings.ToLower(strings.TrimPrefix(extension, ".")) {
	case "png":
		return png.Encode(w, quantise(img))
	case "jpg", "jpeg":
		return jpeg.Encode(w, quantise(img), &jpeg.Options{Quality: jpegQuality})
	case "tif", "tiff":
		return tiff.Encode(w, quantise(img), &tiff.Options{Compression: tiff.Deflate})
	case "bmp":
		return bmp.Encode(w, quantise(img))
	}
	return text.Unknown("picture format", extension, []string{".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp"})
}

func quantise(img *data.Image) image.Image {
	bounds, n := image.Rect(0, 0, img.Width, img.Height), img.Width*img.Height
	if img.Planes == 1 {
		grey := image.NewGray(bounds)
		for k, v := range img.Pix {
			grey.Pix[k] = level(v)
		}
		return grey
	}
	colour := image.NewRGBA(bounds)
	for k := range n {
		copy(colour.Pix[4*k:], []uint8{level(img.Pix[k]), level(img.Pix[n+k]), level(img.Pix[2*n+k]), 0xff})
	}
	return colour
}

func level(v float64) uint8 {
	if v > 0 { // False for NaN too.
		return uint8(math.Round(0xff * min(v, 1)))
	}
	return 0
}
