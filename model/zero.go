package model

// Zero is f(x) = 0. Its conjugate is finite at the origin alone, so with
// F = 0 only a box gives a finite gap.
type Zero struct{}

// Value returns 0.
func (Zero) Value([]float64) float64 { return 0 }

// Prox copies v.
func (Zero) Prox(dst, v []float64, _ float64) { copy(dst, v) }

// Conjugate is the indicator of the origin.
func (Zero) Conjugate(y []float64) float64 { return indicator(LinfBall(0), y) }

// ValueAt implements [Separable].
func (Zero) ValueAt(int, float64) float64 { return 0 }

// Maximiser implements [Separable].
func (Zero) Maximiser(_ int, slope float64) float64 { return kinkMaximiser(slope, 0) }

// Summands implements [PiecewiseQuadratic].
func (Zero) Summands() []Summand { return []Summand{{}} }

// Domains implements [Restricted].
func (Zero) Domains() (primal, conjugate Set) { return nil, LinfBall(0) }
