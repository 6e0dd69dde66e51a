package systemui

import "math"

// fewestShown is how many entries stay in view at the deepest zoom.
const fewestShown = 4

// Window is the part of a vector that is in view: a share of it, around a centre.
type Window struct {
	Share, Centre float64
}

func (w *Window) zoom(direction, length int) {
	if share := math.Ldexp(w.Share, -direction); share <= 1 && (direction < 0 || share*float64(length) >= fewestShown) {
		w.Share = share
	}
	w.move(0)
}

func (w *Window) move(direction int) {
	w.Centre = min(max(w.Centre+float64(direction)*w.Share/4, w.Share/2), 1-w.Share/2)
}

// Span returns the positions in view, of n. There is at least one.
func (w Window) Span(n int) (from, to int) {
	count := max(1, int(math.Round(w.Share*float64(n))))
	from = min(n-count, int(math.Round((w.Centre-w.Share/2)*float64(n))))
	return from, from + count
}
