// Package farkas checks certificates of infeasibility.
package farkas

import (
	"math"

	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

// rounding is the share of its terms by which a margin must exceed zero.
const rounding = 1e-12

// Proves checks Farkas' certificate: ⟨y, Ax − z⟩ > 0 for every x in
// domain and every z in image. A nil domain is the whole space.
//
// Where x is unbounded that needs (Aᵀy)ⱼ = 0, which floating point seldom gives.
// The entry must then vanish up to the rounding of A itself; see [linalg.Rank].
func Proves(a model.Operator, rank *linalg.Rank, domain, image model.Set, y []float64) bool {
	_, n := a.Dims()
	xi := make([]float64, n)
	linalg.NegatedAdjoint{Operator: a}.Apply(xi, y)
	if box, ok := domain.(model.Box); ok || domain == nil {
		domain = box
		vanishes := rank.Vanishing(y)
		for j, slope := range xi {
			if Unbounded(box, j, slope) && vanishes(j, slope) {
				xi[j] = 0
			}
		}
	}
	// The margin must stand clear of the rounding in the image's support function.
	nearest := make([]float64, len(y))
	image.Project(nearest, nearest)
	support := image.Support(y)
	return -support-domain.Support(xi) > rounding*(math.Abs(support)+linalg.AbsDot(y, nearest))
}

// Unbounded reports whether slope·xⱼ has no maximum in the box.
func Unbounded(box model.Box, j int, slope float64) bool {
	lower, upper := box.At(j)
	return slope < 0 && math.IsInf(lower, -1) || slope > 0 && math.IsInf(upper, 1)
}

// Tube returns the set ‖z − b‖∞ ≤ δ.
func Tube(b []float64, delta float64) model.Set {
	set, _ := model.Shifted{F: model.LinfBall(delta), By: b}.Domains()
	return set
}
