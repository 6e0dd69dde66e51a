package problems

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"gapscope/internal/data"
	"gapscope/internal/spec"
)

// readKernel makes the kernel that --kernel names, or reads its file.
func readKernel(in spec.Input, image *data.Image, source data.Source) (k *mat.Dense, notes []string, err error) {
	if !spec.IsNamedKernel(in.Kernel) {
		return kernelFromFile(in, image, source)
	}
	named, err := spec.ParseKernel(in.Kernel)
	switch {
	case err != nil:
		return nil, nil, fmt.Errorf("--kernel %s: %w", in.Kernel, err)
	case named.Length > 0:
		return motionKernel(named.Length, named.Degrees), nil, nil
	}
	return gaussianKernel(named.Deviation), nil, nil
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
	// negligible keeps the rounding of a sine or cosine from adding a weight, or a row of zeros.
	const negligible = 1e-9
	half := (length - 1) / 2
	sin, cos := math.Sincos(math.Mod(degrees, 180) * math.Pi / 180)
	reach := func(share float64) int { return int(math.Ceil(half*math.Abs(share) - negligible)) }
	r, c := reach(sin), reach(cos)
	k := mat.NewDense(2*r+1, 2*c+1, nil)
	k.Apply(func(i, j int, _ float64) float64 {
		x, y := float64(j-c), float64(r-i)
		pastEnd := max(0, math.Abs(x*cos+y*sin)-half)
		aside := y*cos - x*sin
		if weight := 1 - math.Hypot(pastEnd, aside); weight > negligible {
			return weight
		}
		return 0
	}, k)
	k.Scale(1/mat.Sum(k), k)
	return k
}
