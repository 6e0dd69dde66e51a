package model

import "fmt"

// Sum is f(z) = f₁(z₁) + f₂(z₂) + …, where z₁, z₂, … are consecutive blocks of z. It is the G
// that goes with a [Stack].
type Sum []Block

// Block is a term of a [Sum]: a function of the next Size entries.
type Block struct {
	F    Function
	Size int
}

// Value returns Σ fᵢ(zᵢ).
func (s Sum) Value(z []float64) float64 { return s.total(Function.Value, z) }

// Conjugate returns Σ fᵢ*(yᵢ).
func (s Sum) Conjugate(y []float64) float64 { return s.total(Function.Conjugate, y) }

func (s Sum) total(of func(Function, []float64) float64, z []float64) (total float64) {
	for _, b := range s {
		total, z = total+of(b.F, z[:b.Size]), z[b.Size:]
	}
	return total
}

// Prox acts on each block by itself.
func (s Sum) Prox(dst, v []float64, t float64) {
	for _, b := range s {
		b.F.Prox(dst[:b.Size], v[:b.Size], t)
		dst, v = dst[b.Size:], v[b.Size:]
	}
}

// Domains implements [Restricted].
func (s Sum) Domains() (primal, conjugate Set) {
	values, slopes := make(product, len(s)), make(product, len(s))
	for i, b := range s {
		domain, dual := Domains(b.F)
		values[i], slopes[i] = (factor{Box{}, b.Size}), (factor{Box{}, b.Size})
		if domain != nil {
			values[i].Set, primal = domain, values
		}
		if dual != nil {
			slopes[i].Set, conjugate = dual, slopes
		}
	}
	return primal, conjugate
}

func (s Sum) check(n int) error {
	var total int
	for i, b := range s {
		if b.Size < 1 {
			return fmt.Errorf("block %d has the size %d; it must be positive", i+1, b.Size)
		}
		if err := check(b.F, b.Size); err != nil {
			return fmt.Errorf("in block %d: %w", i+1, err)
		}
		total += b.Size
	}
	if total != n {
		return fmt.Errorf("the blocks have %d entries where %d are needed", total, n)
	}
	return nil
}

// product is the set in which each block lies in a set of its own.
type product []factor

type factor struct {
	Set
	size int
}

func (p product) Project(dst, v []float64) {
	for _, f := range p {
		f.Project(dst[:f.size], v[:f.size])
		dst, v = dst[f.size:], v[f.size:]
	}
}

func (p product) Support(y []float64) (total float64) {
	for _, f := range p {
		total, y = total+f.Support(y[:f.size]), y[f.size:]
	}
	return total
}

func (p product) Reach(from, to []float64) float64 {
	t := 1.0
	for _, f := range p {
		t = min(t, f.Reach(from[:f.size], to[:f.size]))
		from = from[f.size:]
		to = to[f.size:]
	}
	return t
}

func (p product) Inner(share, scale float64) Set {
	inner := make(product, len(p))
	for i, f := range p {
		inner[i] = (factor{f.Inner(share, scale), f.size})
		if inner[i].Set == nil {
			return nil
		}
	}
	return inner
}
