// Package form brings a problem into its normal form, which is the same however the problem was
// written. Rescaling, step sizes, certificates and the choice of a special method all read that form,
// so that no wrapper hides anything from them.
//
// In the normal form a function is a list of terms on consecutive entries. Each is a base function,
// which may be shifted, and may then be in a box:
//
//   - Sums within sums are flattened, and shifts and boxes are moved to the terms that they act on.
//   - A piecewise quadratic base is the simplest function of package model that equals it, if one does.
//   - Neighbouring terms are joined if one base describes them all. A single term is not in a Sum.
//   - In G, an ℓ1 norm with a few runs of equal weights is a term for each run, since each may have a scale of its own.
//   - The boxes of F are gathered into one around the whole of it, if all its terms are separable.
//
// An operator is a flat stack, in which neighbouring matrices of one kind are one matrix. A single part is not in a Stack.
package form

import (
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/tv"
	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

// Problem is a problem in normal form. One that a method derives for its own use needs only the embedded field.
type Problem struct {
	model.Problem
	// Denoising or Seen is set for a picture that the fused kernels take.
	Denoising *tv.Problem
	Seen      *Seen
	// assembled has the entries of an A that does not store them itself, or is nil.
	assembled model.Operator
}

// Normal returns the normal form of a problem that has passed its Check. Its x and y are those of p.
func Normal(p model.Problem) Problem {
	m, n := p.A.Dims()
	normal := Problem{Problem: model.Problem{F: boxedOutside(p.F, n), G: function(p.G, m), A: Operator(p.A)}}
	normal.Denoising = denoising(normal.Problem)
	normal.Seen = seen(normal.Problem)
	if normal.Denoising == nil && normal.Seen == nil {
		normal.assembled = assemble(normal.A)
	}
	return normal
}

// Matrix returns A as an operator whose entries are stored, or nil if they are not known.
func (p Problem) Matrix() model.Operator {
	if linalg.IsStored(p.A) {
		return p.A
	}
	return p.assembled
}

// Rows are some consecutive rows of A: those from Begin up to End.
type Rows struct{ Begin, End int }

// Of returns the entries of v that belong to the rows.
func (r Rows) Of(v []float64) []float64 { return v[r.Begin:r.End] }

// Term is a term of G: a function of some rows of Ax.
type Term struct {
	G model.Function
	Rows
}

// FewTerms is the most terms of G for which it pays to treat each by itself.
const FewTerms = 8

// Terms returns those of G.
func (p Problem) Terms() []Term {
	sum, isSum := p.G.(model.Sum)
	if !isSum {
		m, _ := p.A.Dims()
		return []Term{{p.G, Rows{0, m}}}
	}
	terms := make([]Term, len(sum))
	begin := 0
	for k, block := range sum {
		terms[k] = Term{block.F, Rows{begin, begin + block.Size}}
		begin += block.Size
	}
	return terms
}

// HasIntercept reports whether adding a constant to the term's argument leaves its value as it is.
func (t Term) HasIntercept() bool {
	_, isPinball := t.G.(model.Pinball)
	return isPinball
}

// DualDomain is the set of the y that lie in Box, and that sum to zero on each of Balanced.
type DualDomain struct {
	Box      model.Box
	Balanced []Rows
}

// DualDomain returns the set on which G* is finite, if it has that form.
func (p Problem) DualDomain() (domain DualDomain, ok bool) {
	for _, t := range p.Terms() {
		_, set := model.Domains(t.G)
		box, isBox := set.(model.Box)
		if loss, isPinball := t.G.(model.Pinball); isPinball {
			box = model.Box{Lower: linalg.Scaled(nil, -1, loss.Slopes.Upper), Upper: linalg.Scaled(nil, -1, loss.Slopes.Lower)}
			domain.Balanced = append(domain.Balanced, t.Rows)
		} else if !isBox && set != nil {
			return DualDomain{}, false
		}
		domain.Box = appendBounds(domain.Box, box, t.End-t.Begin)
	}
	return domain, true
}

// Unboxed returns a function in normal form without its box, and the box, which is nil if it has none.
func Unboxed(f model.Function) (model.Function, *model.Box) {
	if boxed, ok := f.(*model.Boxed); ok {
		f, box := boxed.Parts()
		return f, &box
	}
	return f, nil
}

// unshifted returns a function of n entries in normal form without its shift, and the shift, which may be zero.
func unshifted(f model.Function, n int) (base model.Function, shift func() []float64) {
	if shifted, ok := f.(model.Shifted); ok {
		return shifted.F, func() []float64 { return shifted.By }
	}
	return f, func() []float64 { return make([]float64, n) }
}

const (
	// A proximal step of length endlessStep ends at a minimiser, or beyond escaped if there is none.
	endlessStep = 1e150
	escaped     = 1e100
)

// Minimiser returns the minimiser of f that is nearest the origin; for a
// function with none, the origin's proximal point.
func Minimiser(f model.Function, n int) []float64 {
	p := kernel.NewVector(n)
	f.Prox(p, p, endlessStep)
	if kernel.MaxAbs(p) < escaped {
		return p
	}
	clear(p)
	f.Prox(p, p, 1)
	return p
}

func isUniform[T comparable](values []T) bool {
	return len(values) > 0 && !slices.ContainsFunc(values, func(v T) bool { return v != values[0] })
}
