package dct

import "math"

// Poisson solves (shift·I + ∇ᵀ∇)u = x exactly on one image plane, where ∇ takes
// forward differences that are zero on the last row and column. It keeps one
// float64 per pixel and is safe for concurrent use.
//
// The cosine transform of the rows leaves, for each frequency k, a tridiagonal
// system down the column with μₖ = shift + 4sin²(πk/2·width) added to its diagonal.
type Poisson struct {
	plan        *Plan
	reciprocals []float64 // of the pivots of those systems, laid out as the image
}

// NewPoisson factorises the system for positive sizes and shift.
func NewPoisson(height, width int, shift float64) *Poisson {
	if height < 1 || !(shift > 0) {
		panic("dct: the height and the shift must be positive")
	}
	p := &Poisson{plan: New(width), reciprocals: make([]float64, height*width)}
	mu := make([]float64, width)
	for k := range mu {
		sin := math.Sin(math.Pi * float64(k) / float64(2*width))
		mu[k] = shift + 4*sin*sin
	}
	// The pivots are 1 + eᵢ, and the last is eᵢ alone, with e₀ = μ and
	// eᵢ₊₁ = μ + eᵢ/(1 + eᵢ). Nothing cancels, however small the shift.
	e := append([]float64(nil), mu...)
	for i := range height - 1 {
		row := p.reciprocals[i*width:][:width]
		for k := range row {
			row[k] = 1 / (1 + e[k])
			e[k] = mu[k] + e[k]*row[k]
		}
	}
	for k := range e {
		p.reciprocals[(height-1)*width+k] = 1 / e[k]
	}
	return p
}

// Solve overwrites the row-major plane x with u.
func (p *Poisson) Solve(x []float64) {
	if len(x) != len(p.reciprocals) {
		panic("dct: the plane does not fit the system")
	}
	n := p.plan.n
	w := p.plan.scratch.Get().(*workspace)
	// Downwards, each row is transformed and eliminated.
	for at := 0; at < len(x); at += n {
		row, reciprocals := x[at:][:n], p.reciprocals[at:][:n]
		p.plan.forward(row, row, w)
		if at == 0 {
			for k := range row {
				row[k] *= reciprocals[k]
			}
			continue
		}
		for k, above := range x[at-n:][:n] {
			row[k] = (row[k] + above) * reciprocals[k]
		}
	}
	// Upwards, each is substituted into the one above and transformed back.
	for at := len(x) - n; at >= 0; at -= n {
		row := x[at:][:n]
		if at > 0 {
			above, reciprocals := x[at-n:][:n], p.reciprocals[at-n:][:n]
			for k := range above {
				above[k] += reciprocals[k] * row[k]
			}
		}
		p.plan.inverse(row, row, w)
	}
	p.plan.scratch.Put(w)
}
