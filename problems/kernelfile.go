package problems

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/spec"
)

const (
	// peakShare of the largest weight counts as the peak too, since a measured one may be flat and noisy.
	peakShare = 0.9
	// hollowShare of the largest weight is the most that the middle has if the peak is elsewhere. A diagonal
	// stroke is as strong in its corners as in its middle, and is no mistake.
	hollowShare = 0.5
)

// kernelFromFile reads the kernel that blurred an image. Its sides are odd.
func kernelFromFile(in spec.Input, image *data.Image, source data.Source) (k *mat.Dense, notes []string, err error) {
	name := in.Kernel
	a, err := readWeights(name, source)
	if err != nil {
		return nil, nil, err
	}
	size := kernel.MaxAbs(a.Dense)
	switch {
	case size == 0:
		return nil, nil, errors.New(name + ": the kernel is all zero, so the input says nothing of the picture")
	case isExtreme(size):
		return nil, nil, fmt.Errorf("%s: the kernel's largest entry is %g; rescale it to sum to 1", name, size)
	}
	// A list of numbers is read as a row, but is meant to run along a signal.
	alongColumn := image.Width == 1 && a.Rows == 1
	alongRow := image.Height == 1 && a.Cols == 1
	if alongColumn || alongRow {
		a.Rows, a.Cols = a.Cols, a.Rows
	}
	k = mat.NewDense(a.Rows, a.Cols, a.Dense)
	notes = a.Notes
	taller := a.Rows > image.Height && image.Height > 1
	wider := a.Cols > image.Width && image.Width > 1
	if taller || wider {
		consequence := "which is mirrored again and again"
		if in.Edges == spec.FreeEdges {
			consequence = "so most of what it reaches lies beyond the frame"
		}
		notes = append(notes, fmt.Sprintf("%s: the kernel (%d×%d) is larger than the picture (%d×%d), %s",
			name, a.Rows, a.Cols, image.Height, image.Width, consequence))
	}
	if peaksInCorner(k) {
		notes = append(notes, name+": the kernel peaks in a corner, and not in its middle, which shifts or garbles the result; "+
			"if it was made for a Fourier transform, centre it with numpy.fft.fftshift, and if it is dark on white, invert it")
	}
	if a.Rows%2 == 0 || a.Cols%2 == 0 {
		notes = append(notes, fmt.Sprintf("%s: the kernel is %d×%d; as in SciPy, its centre is row %d, column %d, counted from 0",
			name, a.Rows, a.Cols, a.Rows/2, a.Cols/2))
	}
	return withOddSides(k), notes, nil
}

// readWeights reads an array as it is given, and a picture so that it sums to 1: its brightness is only how it was drawn.
func readWeights(name string, source data.Source) (*data.Matrix, error) {
	// Read as a picture, an array of bytes would be scaled.
	a, err := source.Matrix(name)
	isArray := err == nil
	if isArray && a.Dense != nil {
		return a, nil
	}
	drawn, err := source.Image(name)
	if err != nil {
		return nil, fmt.Errorf("%w (--kernel takes gaussian:S, motion:LENGTH:DEGREES or a file)", err)
	}
	if drawn.Planes > 1 {
		return nil, errors.New(name + ": the kernel is in colour; save it as one grey plane, which blurs every channel")
	}
	a = &data.Matrix{Rows: drawn.Height, Cols: drawn.Width, Dense: drawn.Pix}
	sum := floats.Sum(a.Dense)
	// Weights that cancel take differences, and have no sum to scale by.
	if isArray || !(math.Abs(sum) > sumSlack*kernel.SumAbs(a.Dense)) {
		return a, nil
	}
	for i := range a.Dense {
		a.Dense[i] /= sum
	}
	if math.Abs(sum-1) > sumSlack {
		a.Notes = []string{name + ": the kernel is a picture that sums to " + text.Number(sum, 4) + ", and is scaled to sum to 1"}
	}
	return a, nil
}

// peaksInCorner reports whether k looks as if its centre were stored in a corner.
func peaksInCorner(k *mat.Dense) bool {
	rows, columns := k.Dims()
	peak := kernel.MaxAbs(k.RawMatrix().Data)
	corner := kernel.MaxAbs([]float64{k.At(0, 0), k.At(0, columns-1), k.At(rows-1, 0), k.At(rows-1, columns-1)})
	return corner >= peakShare*peak && math.Abs(k.At(rows/2, columns/2)) <= hollowShare*peak
}

// withOddSides adds zeros after an even side, which makes entry n/2 of n the middle, as in scipy.ndimage.convolve.
func withOddSides(k *mat.Dense) *mat.Dense {
	rows, columns := k.Dims()
	odd := mat.NewDense(rows/2*2+1, columns/2*2+1, nil)
	odd.Copy(k)
	return odd
}
