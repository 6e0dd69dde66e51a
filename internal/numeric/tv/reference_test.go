package tv

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The reference follows the formulas, one whole array at a time.

// edges visits each difference x[to] − x[from] with its index in y.
func (p Problem) edges(visit func(edge, from, to int)) {
	for i := range p.Data {
		if i/p.Width%p.Height < p.Height-1 {
			visit(i, i, i+p.Width)
		}
		if i%p.Width < p.Width-1 {
			visit(len(p.Data)+i, i, i+1)
		}
	}
}

func (p Problem) gradient(x []float64) []float64 {
	g := make([]float64, 2*len(x))
	p.edges(func(edge, from, to int) { g[edge] = x[to] - x[from] })
	return g
}

func (p Problem) xi(y []float64) []float64 {
	xi := make([]float64, len(y)/2)
	p.edges(func(edge, from, to int) { xi[from], xi[to] = xi[from]+y[edge], xi[to]-y[edge] })
	return xi
}

func (p Problem) f(r float64) float64 {
	if p.Quadratic {
		return r * r / 2
	}
	return math.Abs(r)
}

func (p Problem) clip(v float64) float64 { return min(max(v, p.Lower), p.Upper) }

func (p Problem) step(x, y []float64, tau, sigma, theta float64) (xNew, yNew []float64) {
	n := len(x)
	xNew, yNew = make([]float64, n), slices.Clone(y)
	bar := make([]float64, n)
	for i, xi := range p.xi(y) {
		v, d := x[i]+tau*xi, p.Data[i]
		if p.Quadratic {
			v = (v + tau*d) / (1 + tau)
		} else {
			v = d + math.Copysign(max(math.Abs(v-d)-tau, 0), v-d)
		}
		xNew[i] = p.clip(v)
		bar[i] = xNew[i] + theta*(xNew[i]-x[i])
	}
	floats.AddScaled(yNew, sigma, p.gradient(bar))
	for i := range n {
		if norm := math.Hypot(yNew[i], yNew[n+i]); norm > p.Lambda {
			yNew[i], yNew[n+i] = yNew[i]*p.Lambda/norm, yNew[n+i]*p.Lambda/norm
		}
	}
	return xNew, yNew
}

// conjugate maximises ξv − f(v − d) over the box by trying every candidate.
func (p Problem) conjugate(xi, d float64) float64 {
	best := math.Inf(-1)
	for _, v := range []float64{p.Lower, p.Upper, p.clip(d), p.clip(d + xi)} {
		if !math.IsInf(v, 0) {
			best = max(best, xi*v-p.f(v-d))
		} else if !p.Quadratic && xi*math.Copysign(1, v) > 1+conjugateTol {
			return math.Inf(1)
		}
	}
	return best
}

func (p Problem) terms(x, y []float64) Terms {
	var t Terms
	g, free := p.gradient(x), p
	free.Lower, free.Upper = math.Inf(-1), math.Inf(1)
	for i, xi := range p.xi(y) {
		t.F += p.f(x[i] - p.Data[i])
		t.G += p.Lambda * math.Hypot(g[i], g[len(x)+i])
		t.Conjugate += free.conjugate(xi, p.Data[i])
		t.Boxed += p.conjugate(xi, p.Data[i])
		if !p.Quadratic && math.Abs(xi) > 1+conjugateTol {
			t.Over++
			t.Excess = max(t.Excess, math.Abs(xi)-1)
		}
	}
	return t
}
