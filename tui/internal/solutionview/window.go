package solutionview

import (
	"math"
)

// fewestShown is how many entries along a side stay in view at the deepest zoom.
const fewestShown = 4

// window is the part in view: a share of each side, around a centre.
type window struct {
	share, x, y float64
}

func (w *window) zoom(direction, length int) {
	if share := math.Ldexp(w.share, -direction); share <= 1 && (direction < 0 || share*float64(length) >= fewestShown) {
		w.share = share
	}
	w.move(0, 0)
}

func (w *window) move(across, down int) {
	inside := func(centre float64, direction int) float64 {
		return min(max(centre+float64(direction)*w.share/4, w.share/2), 1-w.share/2)
	}
	w.x, w.y = inside(w.x, across), inside(w.y, down)
}

// span returns the positions in view, of n, around a centre. There is at least one.
func (w window) span(centre float64, n int) (from, to int) {
	count := max(1, int(math.Round(w.share*float64(n))))
	from = min(n-count, int(math.Round((centre-w.share/2)*float64(n))))
	return from, from + count
}
