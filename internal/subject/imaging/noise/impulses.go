package noise

import (
	"math"
	"slices"

	"gapscope/internal/data"
	"gapscope/model"
)

const (
	// A median is taken over the smallest window with this many known pixels, or a third as
	// many in a signal, but none wider than twice widestReach.
	windowPixels, widestReach = 24, 8
	// outlying is how many median distances from the median make a pixel an impulse. For
	// Gaussian noise that is 2.7 deviations.
	outlying = 4
	// faintest, as a share of the range, keeps the detail of a calm picture from passing for impulses.
	faintest = 0.06
	// While under the share sparse of the pixels lie grossly times as far out, only those count.
	grossly, sparse = 1.75, 0.06
	// The noise is salt and pepper unless the pixels far from their median are farPerStray times as many
	// as the stray black and white ones, and farPerFarStray times as many as those that are both.
	farPerStray, farPerFarStray = 3, 20
	// fillSteps suffice for the few pixels across that impulses cover.
	fillSteps = 100
)

// Impulses lists the pixels that say nothing about a picture that has known ones, and gives
// a median around every pixel. They are those far from their median, unless stray black and
// white pixels are common: then the noise is salt and pepper, and no other is suspect.
func Impulses(img *data.Image) (impulses []int, medians []float64) {
	near := localMedians(img, img.Pix)
	distances := make([]float64, len(near))
	for k, v := range img.Pix {
		distances[k] = math.Abs(v - near[k])
	}
	// In dense noise a cluster of impulses can be its own median, but hardly that of the medians.
	medians = localMedians(img, near)
	ends := data.RangeOf(known(img.Pix))
	usual := median(known(distances))
	var far, gross, stray []int
	var both int
	for k, local := range localMedians(img, distances) {
		limit := max(outlying*local, outlying*usual, faintest*ends.Span())
		isFar := distances[k] > limit
		if distances[k] > grossly*limit {
			gross = append(gross, k)
		}
		if isFar {
			far = append(far, k)
		}
		if v := img.Pix[k]; v != medians[k] && (v == ends.Low || v == ends.High) {
			stray = append(stray, k)
			if isFar {
				both++
			}
		}
	}
	// Dense salt and pepper hides itself from the median; sparse is outnumbered by fine detail.
	if farPerStray*len(stray) > len(far) || farPerFarStray*both > len(far) {
		return stray, medians
	}
	// The fewer the impulses, the more of the doubtful pixels are detail.
	if float64(len(gross)) < sparse*float64(len(known(img.Pix))) {
		return gross, medians
	}
	return far, medians
}

// localMedians returns the median of the known values around each pixel, or of all of them
// where there is none.
func localMedians(img *data.Image, values []float64) []float64 {
	all := known(values)
	pixels := windowPixels * float64(len(values)) / float64(len(all))
	side := math.Sqrt(pixels)
	if img.IsSignal() {
		side = pixels / 3
	}
	reach := min(widestReach, int(side/2+0.25))
	overall := median(all)
	medians := make([]float64, len(values))
	var near []float64
	for k := range medians {
		top := k / img.Width / img.Height * img.Height
		row := k / img.Width % img.Height
		column := k % img.Width
		near = near[:0]
		for i := top + max(0, row-reach); i <= top+min(img.Height-1, row+reach); i++ {
			near = append(near, values[i*img.Width+max(0, column-reach):i*img.Width+min(img.Width, column+reach+1)]...)
		}
		near = slices.DeleteFunc(near, math.IsNaN)
		medians[k] = overall
		if len(near) > 0 {
			medians[k] = median(near)
		}
	}
	return medians
}

// median sorts values.
func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

// Fill moves some pixels towards the smoothest surface through the others, the one of least
// ‖Δu‖. All must be finite. The result is linear in them.
func Fill(img *data.Image, pix []float64, holes []int) {
	if len(holes) == 0 {
		return
	}
	grid := model.Gradient{Planes: img.Planes, Height: img.Height, Width: img.Width}
	slopes, bent := make([]float64, 2*len(pix)), make([]float64, len(pix))
	// Gradient descent converges for steps below 2/‖Δ‖².
	step := 1.9 / math.Pow(grid.Norm(), 4)
	for range fillSteps {
		copy(bent, pix)
		for range 2 {
			grid.Apply(slopes, bent)
			grid.Adjoint(bent, slopes)
		}
		for _, k := range holes {
			pix[k] -= step * bent[k]
		}
	}
}
