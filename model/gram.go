package model

import "sync"

// Gram is the [Operator] XᵀX, applied as two products and never formed.
type Gram struct {
	x       Operator
	scratch sync.Pool
}

// NewGram returns XᵀX.
func NewGram(x Operator) *Gram { return &Gram{x: x} }

// Factor returns X.
func (g *Gram) Factor() Operator { return g.x }

// Dims implements [Operator].
func (g *Gram) Dims() (m, n int) {
	_, n = g.x.Dims()
	return n, n
}

// Apply implements [Operator].
func (g *Gram) Apply(dst, x []float64) {
	mustFit(g, x, dst)
	inner, ok := g.scratch.Get().(*[]float64)
	if !ok {
		m, _ := g.x.Dims()
		inner = new(make([]float64, m))
	}
	g.x.Apply(*inner, x)
	g.x.Adjoint(dst, *inner)
	g.scratch.Put(inner)
}

// Adjoint is Apply: the operator is symmetric.
func (g *Gram) Adjoint(dst, y []float64) { g.Apply(dst, y) }

// Norm returns the square of X's.
func (g *Gram) Norm() float64 { return g.x.Norm() * g.x.Norm() }

func (g *Gram) check() error { return checkOperator(g.x) }
