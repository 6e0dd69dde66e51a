// Package noise tells from a picture alone what has spoilt it. A pixel that is NaN is
// not known, and each plane stands for itself.
package noise

import (
	"iter"
	"math"
	"slices"

	"gapscope/internal/data"
)

const (
	// patchPixels is about how many known pixels give one estimate of the variance.
	patchPixels = 64
	// calmShare is the share of the patches that is taken to hold nothing but noise.
	calmShare = 0.15
	// calmScore is the quantile of the standard normal distribution at that share.
	calmScore = -1.036
	// residualsPerDegree is how many residuals are worth one independent one, for each direction
	// in which they were taken: neighbours share their pixels.
	residualsPerDegree = 1.94
)

// Deviation estimates that of white noise on a picture. It removes what is linear along the
// rows and down the columns, and measures the rest in the calmest patches, where detail adds
// least. Pixels at the ends of the range are left out, since their noise was cut off.
// It is 0 if there are too few pixels to tell.
func Deviation(img *data.Image) float64 {
	residuals := slices.Clone(img.Pix)
	perDegree := 1.0
	if img.Width > 2 {
		for row := range slices.Chunk(residuals, img.Width) {
			bend(row, 1)
		}
		perDegree *= residualsPerDegree
	}
	if img.Height > 2 {
		for plane := range slices.Chunk(residuals, img.Height*img.Width) {
			for j := range img.Width {
				bend(plane[j:], img.Width)
			}
		}
		perDegree *= residualsPerDegree
	}
	count := len(known(residuals))
	if perDegree == 1 || count == 0 {
		return 0
	}
	ends := data.RangeOf(known(img.Pix))
	var variances []float64
	var degrees float64
	for patch := range patches(img, count) {
		var sum, count, clipped float64
		for _, k := range patch {
			if r := residuals[k]; !math.IsNaN(r) {
				sum += r * r
				count++
				if img.Pix[k] == ends.Low || img.Pix[k] == ends.High {
					clipped++
				}
			}
		}
		if count > 0 && clipped <= max(2, count/4) && sum > 0 {
			variances = append(variances, sum/count)
			degrees += count / perDegree
		}
	}
	if len(variances) == 0 {
		return 0
	}
	slices.Sort(variances)
	// The same quantile of χ²/ν, by Wilson and Hilferty, is what pure noise would give.
	spread := 2 / (9 * max(4, degrees/float64(len(variances))))
	expected := math.Pow(1-spread+calmScore*math.Sqrt(spread), 3)
	return math.Sqrt(variances[int(calmShare*float64(len(variances)))] / expected)
}

// bend replaces every stride-th value by its distance from the line through its known
// neighbours, scaled so that white noise keeps its variance (Gasser, Sroka and
// Jennen-Steinmetz, 1986). The first and the last become NaN.
func bend(v []float64, stride int) {
	// before and here are the last two known places, and left is the value that before had.
	before, here := -1, -1
	var left float64
	for after := 0; after < len(v); after += stride {
		if math.IsNaN(v[after]) {
			continue
		}
		if here >= 0 {
			value := v[here]
			v[here] = math.NaN()
			if before >= 0 {
				w := float64(after-here) / float64(after-before)
				v[here] = (value - w*left - (1-w)*v[after]) / math.Sqrt(1+w*w+(1-w)*(1-w))
			}
			left = value
		}
		before, here = here, after
	}
	if here >= 0 {
		v[here] = math.NaN()
	}
}

// patches yields the indices of blocks that cover a picture with so many known pixels.
func patches(img *data.Image, known int) iter.Seq[[]int] {
	area := patchPixels * float64(len(img.Pix)) / float64(known)
	side := math.Sqrt(area)
	if img.IsSignal() {
		side = area / 2
	}
	down, across := max(1, img.Height/int(side)), max(1, img.Width/int(side))
	return func(yield func([]int) bool) {
		var patch []int
		for k := range img.Planes * down * across {
			plane := k / (down * across)
			i, j := k/across%down, k%across
			patch = patch[:0]
			for row := i * img.Height / down; row < (i+1)*img.Height/down; row++ {
				for column := j * img.Width / across; column < (j+1)*img.Width/across; column++ {
					patch = append(patch, (plane*img.Height+row)*img.Width+column)
				}
			}
			if !yield(patch) {
				return
			}
		}
	}
}

func known(values []float64) []float64 { return slices.DeleteFunc(slices.Clone(values), math.IsNaN) }
