package model

import "math"

// rounding is the relative distance by which a point may miss a set and still
// count as inside: a projected point can land a few ulps out.
const rounding = 1e-12

// Set is a closed convex set that is not empty.
type Set interface {
	// Project sets dst to the point of the set nearest to v. dst may be v.
	Project(dst, v []float64)
	// Support returns the supremum of ⟨y,x⟩ over the set.
	Support(y []float64) float64
	// Reach returns the largest t in [0, 1] for which from + t·(to − from)
	// lies in the set, given that from does.
	Reach(from, to []float64) float64
	// Inner returns the set with its boundary moved inwards by a share, in
	// [0, 1), of its radius, or of scale where it is unbounded. It returns nil
	// if the set has no interior.
	Inner(share, scale float64) Set
}

// outside counts the entries of x that miss s, and gives the largest miss.
func outside(s Set, x []float64) (count int, excess float64) {
	nearest := make([]float64, len(x))
	s.Project(nearest, x)
	for i, p := range nearest {
		if miss := math.Abs(x[i] - p); !(miss <= rounding*math.Abs(p)) {
			count++
			excess = max(excess, miss)
		}
	}
	return count, excess
}

// indicator is 0 on s and +Inf elsewhere.
func indicator(s Set, x []float64) float64 {
	if count, _ := outside(s, x); count > 0 {
		return math.Inf(1)
	}
	return 0
}

// sphereReach solves ‖p + t·d‖ = radius for t in [0, 1], from ‖p‖², ⟨p,d⟩
// and ‖d‖².
func sphereReach(pp, pd, dd, radius float64) float64 {
	room := max(0, radius*radius-pp)
	if dd+2*pd <= room {
		return 1
	}
	root := math.Sqrt(pd*pd + dd*room)
	if pd > 0 {
		return room / (pd + root)
	}
	return (root - pd) / dd
}
