package formats

import (
	"io"

	"gapscope/internal/data"
	"gapscope/internal/formats/numpy"
	"gapscope/internal/formats/picture"
	"gapscope/internal/formats/wave"
)

// WriteNPY writes values, in C order, as a NumPy array of float64.
func WriteNPY(w io.Writer, shape []int, values []float64) error {
	return numpy.Write(w, shape, values)
}

// WriteImage writes an 8-bit grey or colour picture, clamped to [0, 1], as
// .png, .jpg, .jpeg, .tif, .tiff or .bmp.
func WriteImage(w io.Writer, extension string, img *data.Image) error {
	return picture.Write(w, extension, img)
}

// WriteWAV writes integer PCM with s.Bits = 16, 24 or 32, rounded and clamped.
func WriteWAV(w io.Writer, s *data.Sound) error {
	return wave.Write(w, s)
}
