package picture

import (
	"math"
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/array"
)

// leastOpacity is that of a pixel that is no gap.
const leastOpacity = 0.5

// orGap returns a pixel's value, or NaN if it is transparent.
func orGap(value, opacity float64) float64 {
	if opacity >= leastOpacity {
		return value
	}
	return math.NaN()
}

// check refuses an empty array, infinities and, unless there may be gaps, NaN.
func check(a *array.Array, gaps bool) error {
	if gaps && slices.ContainsFunc(a.Values, math.IsNaN) {
		filled := *a
		filled.Values = slices.Clone(a.Values)
		for k, v := range a.Values {
			if math.IsNaN(v) {
				filled.Values[k] = 0
			}
		}
		a = &filled
	}
	return a.Check(false)
}

// removeAlpha makes gaps of the transparent pixels, sets alpha aside, or else lays the picture on white.
func (d *decoder) removeAlpha(img *data.Image, alpha func(k int) float64, premultiplied bool) {
	if d.keepsAlpha {
		d.alpha = make([]float64, img.Height*img.Width)
		for k := range d.alpha {
			d.alpha[k] = min(1, alpha(k))
		}
		return
	}
	if !d.gaps {
		layOnWhite(img, alpha, premultiplied)
		return
	}
	for at, v := range img.Pix {
		opacity := min(1, alpha(at%(img.Height*img.Width)))
		if premultiplied {
			v /= opacity
			if img.Depth <= data.Uint16 {
				v = min(1, v)
			}
		}
		img.Pix[at] = orGap(v, opacity)
	}
}

// extent is the range of the values that are no gaps, or zero if there is none.
func extent(values []float64) data.Range {
	r := data.Range{Low: math.Inf(1), High: math.Inf(-1)}
	for _, v := range values {
		if v < r.Low {
			r.Low = v
		}
		if v > r.High {
			r.High = v
		}
	}
	if r.Low > r.High {
		return data.Range{}
	}
	return r
}
