package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"gapscope/internal/numeric/kernel"
)

// Stack is the [Operator] x ↦ (A₁x, A₂x, …). With a [Sum] for G, it states a problem of
// several terms: F(x) + G₁(A₁x) + G₂(A₂x) + ….
type Stack struct {
	parts   []Operator
	scratch sync.Pool
	matrix  func() Operator
}

// NewStack puts operators one above the other. [Problem.Check] reports if their numbers of columns differ.
func NewStack(parts ...Operator) *Stack {
	s := &Stack{parts: slices.Clone(parts)}
	s.scratch.New = func() any {
		_, n := s.Dims()
		return new(make([]float64, n))
	}
	s.matrix = sync.OnceValue(func() Operator { return concatenate(s.parts) })
	return s
}

// Parts returns the operators, from the top. The list must not be changed.
func (s *Stack) Parts() []Operator { return s.parts }

// Dims implements [Operator].
func (s *Stack) Dims() (m, n int) {
	for _, a := range s.parts {
		rows, columns := a.Dims()
		m += rows
		n = columns
	}
	return m, n
}

// Apply implements [Operator].
func (s *Stack) Apply(dst, x []float64) {
	mustFit(s, x, dst)
	for _, a := range s.parts {
		m, _ := a.Dims()
		a.Apply(dst[:m], x)
		dst = dst[m:]
	}
}

// Adjoint sets dst to Σ Aᵢᵀyᵢ.
func (s *Stack) Adjoint(dst, y []float64) {
	mustFit(s, dst, y)
	term := s.scratch.Get().(*[]float64)
	clear(dst)
	for _, a := range s.parts {
		m, _ := a.Dims()
		a.Adjoint(*term, y[:m])
		kernel.Axpy(dst, 1, *term)
		y = y[m:]
	}
	s.scratch.Put(term)
}

// Norm returns √Σ‖Aᵢ‖².
func (s *Stack) Norm() (norm float64) {
	for _, a := range s.parts {
		norm = math.Hypot(norm, a.Norm())
	}
	return norm
}

// Matrix returns the matrices of the parts as one, or nil unless each is [Explicit]. It is made on
// first use and kept. If all parts are dense, it shares their storage.
func (s *Stack) Matrix() Operator {
	if s.check() != nil {
		return nil
	}
	return s.matrix()
}

// IsOrthogonal reports whether the stack has a single part, which is orthogonal.
func (s *Stack) IsOrthogonal() bool { return len(s.parts) == 1 && IsOrthogonal(s.parts[0]) }

func (s *Stack) check() error {
	if len(s.parts) == 0 {
		return errors.New("the stack has no operators")
	}
	for i, a := range s.parts {
		if err := checkOperator(a); err != nil {
			return fmt.Errorf("in part %d of the stack: %w", i+1, err)
		}
		_, first := s.parts[0].Dims()
		if _, n := a.Dims(); n != first {
			return fmt.Errorf("part %d of the stack has %d columns, and the first has %d", i+1, n, first)
		}
	}
	return nil
}
