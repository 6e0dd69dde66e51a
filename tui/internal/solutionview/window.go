package solutionview

import "math"

// fewestShown is how many entries stay in view at the deepest zoom.
const fewestShown = 4

// window is the part of a vector that is in view: a share of it, around a centre.
type window struct {
	share, centre float64
}

func (w *window) zoom(direction, length int) {
	if share := math.Ldexp(w.share, -direction); share <= 1 && (direction < 0 || share*float64(length) >= fewestShown) {
		w.share = share
	}
	w.move(0)
}

func (w *window) move(direction int) {
	w.centre = min(max(w.centre+float64(direction)*w.share/4, w.share/2), 1-w.share/2)
}

// span returns the positions in view, of n. There is at least one.
func (w window) span(n int) (from, to int) {
	count := max(1, int(math.Round(w.share*float64(n))))
	from = min(n-count, int(math.Round((w.centre-w.share/2)*float64(n))))
	return from, from + count
}
