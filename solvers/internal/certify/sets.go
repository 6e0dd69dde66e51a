package certify

import (
	"math"

	"gapscope/internal/numeric/kernel"
	"gapscope/model"
)

// indicator is 0 on a set and +Inf elsewhere.
type indicator struct{ model.Set }

func (w indicator) Value(x []float64) float64 {
	if distance(w).Value(x) > 0 {
		return math.Inf(1)
	}
	return 0
}

func (w indicator) Prox(dst, v []float64, _ float64) { w.Project(dst, v) }
func (w indicator) Conjugate(y []float64) float64    { return w.Support(y) }

// distance is half the squared distance from a set.
type distance struct{ model.Set }

func (d distance) Value(x []float64) float64 {
	p := make([]float64, len(x))
	d.Project(p, x)
	kernel.Axpy(p, -1, x)
	return kernel.Dot(p, p) / 2
}

// Prox needs dst and v apart, as [model.ConjugateProx] has them.
func (d distance) Prox(dst, v []float64, t float64) {
	d.Project(dst, v)
	kernel.Axpy(dst, -1, v)
	kernel.Mix(dst, t/(1+t), dst, 1, v)
}

func (d distance) Conjugate(y []float64) float64 { return d.Support(y) + kernel.Dot(y, y)/2 }
