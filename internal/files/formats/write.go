package formats

import (
	"io"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/numpy"
	"gapscope/internal/files/formats/picture"
	"gapscope/internal/files/formats/wave"
)

// WriteNPY writes values, in C order, as a NumPy array of float64.
func WriteNPY(w io.Writer, shape []int, values []float64) error {
	return numpy.Write(w, shape, values)
}

// WriteImage writes a grey or colour picture as .png, .jpg, .jpeg, .tif, .tiff
// or .bmp, at its own depth as far as the format allows.
func WriteImage(w io.Writer, extension string, img *data.Image) error {
	return picture.Write(w, extension, img)
}

// ImageLoss says what [WriteImage] does not keep of img, as the rest of a
// sentence that starts with the file's name. It is empty if nothing is lost.
func ImageLoss(extension string, img *data.Image) string { return picture.Loss(extension, img) }

// ClampedInWAV counts the samples that [WriteWAV] clamps.
func ClampedInWAV(s *data.Sound) int { return wave.Clamped(s) }

// WriteWAV writes integer PCM with s.Bits = 16, 24 or 32, rounded and clamped.
func WriteWAV(w io.Writer, s *data.Sound) error {
	return wave.Write(w, s)
}
