package model

import (
	"fmt"
	"math"

	"gapscope/internal/numeric/kernel"
)

// Shifted is f(x) = F(x − By).
type Shifted struct {
	F  Function
	By []float64
}

// Value returns F(x − By).
func (s Shifted) Value(x []float64) float64 {
	d := minus(x, s.By)
	if domain, _ := Domains(s.F); domain != nil {
		// Judge the point at its own scale: x − By may have lost digits.
		if count, _ := outside(movedSet{domain, s.By}, x); count > 0 {
			return infinity
		}
		domain.Project(d, d)
	}
	return s.F.Value(d)
}

// Prox returns By + prox_{tF}(v − By).
func (s Shifted) Prox(dst, v []float64, t float64) {
	kernel.Mix(dst, 1, v, -1, s.By)
	s.F.Prox(dst, dst, t)
	kernel.Axpy(dst, 1, s.By)
}

// Conjugate returns F*(y) + ⟨By, y⟩.
func (s Shifted) Conjugate(y []float64) float64 { return s.F.Conjugate(y) + kernel.Dot(s.By, y) }

// Summands returns those of F with their centres moved, or nil if F has none.
func (s Shifted) Summands() []Summand {
	summands := forEachEntry(Summands(s.F), len(s.By))
	for i := range summands {
		summands[i].Centre += s.By[i]
	}
	return summands
}

// Domains implements [Restricted].
func (s Shifted) Domains() (primal, conjugate Set) {
	primal, conjugate = Domains(s.F)
	if box, ok := primal.(Box); ok {
		return tabulate(len(s.By), func(i int) (float64, float64) {
			lower, upper := box.At(i)
			return lower + s.By[i], upper + s.By[i]
		}), conjugate
	}
	if primal != nil {
		primal = movedSet{primal, s.By}
	}
	return primal, conjugate
}

func (s Shifted) check(n int) error {
	if len(s.By) != n {
		return fmt.Errorf("the shift has %d entries where %d are needed", len(s.By), n)
	}
	if largest := kernel.MaxAbs(s.By); math.IsNaN(largest) || largest == infinity {
		return fmt.Errorf("the shift holds %g", largest)
	}
	return check(s.F, n)
}

func minus(x, y []float64) []float64 {
	d := make([]float64, len(x))
	kernel.Mix(d, 1, x, -1, y)
	return d
}

// movedSet is set + by.
type movedSet struct {
	set Set
	by  []float64
}

func (m movedSet) Project(dst, v []float64) {
	d := minus(v, m.by)
	m.set.Project(d, d)
	for i, vi := range v {
		// An entry that the projection leaves alone is spared the rounding of the shift and its reversal.
		dst[i] = vi
		if d[i] != vi-m.by[i] {
			dst[i] = d[i] + m.by[i]
		}
	}
}

func (m movedSet) Support(y []float64) float64 { return m.set.Support(y) + kernel.Dot(m.by, y) }

func (m movedSet) Reach(from, to []float64) float64 {
	return m.set.Reach(minus(from, m.by), minus(to, m.by))
}

func (m movedSet) Inner(share, scale float64) Set {
	if inner := m.set.Inner(share, scale); inner != nil {
		return movedSet{inner, m.by}
	}
	return nil
}
