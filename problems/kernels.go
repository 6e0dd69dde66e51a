package problems

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"gapscope/internal/data"
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/spec"
)

// readKernel makes the kernel that --kernel names, or reads its file.
func readKernel(name string, image *data.Image, source data.Source) (k *mat.Dense, notes []string, err error) {
	if spec.IsNamedKernel(name) {
		switch named, err := spec.ParseKernel(name); {
		case err != nil:
			return nil, nil, fmt.Errorf("--kernel %s: %w", name, err)
		case named.Length > 0:
			return motionKernel(named.Length, named.Degrees), nil, nil
		default:
			return gaussianKernel(named.Deviation), nil, nil
		}
	}
	// Read as a picture, an array of bytes would be scaled.
	a, err := source.Matrix(name)
	if err != nil || a.Dense == nil {
		drawn, err := source.Image(name)
		if err != nil {
			return nil, nil, fmt.Errorf("%w (--kernel takes gaussian:S, motion:LENGTH:DEGREES or a file)", err)
		} else if drawn.Planes > 1 {
			return nil, nil, errors.New(name + ": the kernel is in colour; save it as one grey plane, which blurs every channel")
		}
		a = &data.Matrix{Rows: drawn.Height, Cols: drawn.Width, Dense: drawn.Pix}
	}
	switch size := kernel.MaxAbs(a.Dense); {
	case size == 0:
		return nil, nil, errors.New(name + ": the kernel is all zero, so the input says nothing of the picture")
	case size > largestEntry || size < 1/largestEntry:
		return nil, nil, fmt.Errorf("%s: the kernel's largest entry is %g; rescale it to sum to 1", name, size)
	case a.Rows > image.Height && image.Height > 1 || a.Cols > image.Width && image.Width > 1:
		a.Notes = append(a.Notes, fmt.Sprintf("%s: the kernel (%d×%d) is larger than the picture (%d×%d), which is mirrored again and again", name, a.Rows, a.Cols, image.Height, image.Width))
	}
	// A list of numbers is read as a row, but is meant to run along a signal.
	if image.Width == 1 && a.Rows == 1 || image.Height == 1 && a.Cols == 1 {
		a.Rows, a.Cols = a.Cols, a.Rows
	}
	return mat.NewDense(a.Rows, a.Cols, a.Dense), a.Notes, nil
}

// gaussianKernel is cut at four deviations, as scipy.ndimage.gaussian_filter's is.
func gaussianKernel(deviation float64) *mat.Dense {
	reach := int(4*deviation + 0.5)
	line := mat.NewVecDense(2*reach+1, nil)
	for i := range line.Len() {
		t := float64(i-reach) / deviation
		line.SetVec(i, math.Exp(-t*t/2))
	}
	line.ScaleVec(1/mat.Sum(line), line)
	var k mat.Dense
	k.Outer(1, line, line)
	return &k
}

// motionKernel is a stroke through the middle, turned anticlockwise from the horizontal. A pixel's
// weight falls to zero at one pixel from the line between the centres of the stroke's two ends.
func motionKernel(length, degrees float64) *mat.Dense {
	const negligible = 1e-9
	half := (length - 1) / 2
	sin, cos := math.Sincos(math.Mod(degrees, 180) * math.Pi / 180)
	reach := func(share float64) int { return int(math.Ceil(half*math.Abs(share) - negligible)) }
	r, c := reach(sin), reach(cos)
	k := mat.NewDense(2*r+1, 2*c+1, nil)
	k.Apply(func(i, j int, _ float64) float64 {
		x, y := float64(j-c), float64(r-i)
		if weight := 1 - math.Hypot(max(0, math.Abs(x*cos+y*sin)-half), y*cos-x*sin); weight > negligible {
			return weight
		}
		return 0
	}, k)
	k.Scale(1/mat.Sum(k), k)
	return k
}
