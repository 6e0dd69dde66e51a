package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/internal/numeric/blur"
	"gapscope/internal/numeric/kernel"
)

// Convolution is the [Operator] that convolves each of a stack of images with one kernel. The
// images are mirrored at their edges, as in scipy.ndimage.convolve with mode="reflect", and
// laid out as for a [Gradient]. A kernel that is a product takes two passes, and a large one
// a Fourier transform.
type Convolution struct {
	problem blur.Problem
	filters sync.Pool
	norm    func() float64
}

// NewConvolution returns the convolution with a copy of k, whose sides are odd. k may be larger
// than the images.
func NewConvolution(planes, height, width int, k mat.Matrix) (*Convolution, error) {
	if min(planes, height, width) < 1 {
		return nil, fmt.Errorf("a convolution cannot have %d planes of %d×%d", planes, height, width)
	}
	if isNil(k) {
		return nil, errors.New("the kernel is missing")
	}
	rows, columns := k.Dims()
	if rows%2 == 0 || columns%2 == 0 {
		return nil, fmt.Errorf("the kernel is %d×%d, and needs odd sides to have a middle; add a row or a column of zeros", rows, columns)
	}
	c := &Convolution{problem: blur.Of(planes, height, width, mat.DenseCopyOf(k))}
	if largest := kernel.MaxAbs(c.problem.Kernel.Values); !(largest < infinity) {
		return nil, fmt.Errorf("the kernel holds %g", largest)
	}
	c.filters.New = func() any { return blur.New(c.problem, nil) }
	c.norm = sync.OnceValue(c.normBound)
	return c, nil
}

// Parts returns what c was made from. The kernel must not be changed.
func (c *Convolution) Parts() (planes, height, width int, k *mat.Dense) {
	p := c.problem
	return p.Planes, p.Height, p.Width, mat.NewDense(p.Kernel.Height, p.Kernel.Width, p.Kernel.Values)
}

// Dims implements [Operator].
func (c *Convolution) Dims() (m, n int) {
	n = c.problem.Planes * c.problem.Height * c.problem.Width
	return n, n
}

// Apply implements [Operator].
func (c *Convolution) Apply(dst, x []float64) { c.filter(blur.Filter.Apply, dst, x) }

// Adjoint implements [Operator]. At the edges it differs from a convolution with the flipped kernel.
func (c *Convolution) Adjoint(dst, y []float64) { c.filter(blur.Filter.Adjoint, dst, y) }

func (c *Convolution) filter(product func(f blur.Filter, dst, v []float64), dst, v []float64) {
	mustFit(c, v, dst)
	filterFrom(&c.filters, product, dst, v)
}

// filterFrom borrows a filter for one product, so that goroutines can share an operator.
func filterFrom(filters *sync.Pool, product func(f blur.Filter, dst, v []float64), dst, v []float64) {
	f := filters.Get().(blur.Filter)
	product(f, dst, v)
	filters.Put(f)
}

// Norm returns a bound, computed on first use. It is exact for a kernel without negative entries
// that is symmetric about both axes.
func (c *Convolution) Norm() float64 { return c.norm() }

// schurRounds bounds the power iterations of normBound.
const schurRounds = 12

// normBound is Schur's test: with M the convolution with |k| and any w > 0, ‖M‖² is at most
// the largest (MᵀMw)ᵢ/wᵢ. Mirroring counts some pixels near an edge more often than others, so
// the norm can exceed Σ|k|; power iteration finds a w that shows by how little.
func (c *Convolution) normBound() float64 {
	p := c.problem
	p.Planes = 1
	p.Kernel.Values = slices.Clone(p.Kernel.Values)
	total := kernel.SumAbs(p.Kernel.Values)
	if total == 0 || p.Kernel.IsSymmetric() {
		return total * (1 + rounding)
	}
	for i, v := range p.Kernel.Values {
		p.Kernel.Values[i] = math.Abs(v) / total
	}
	m := blur.New(p, nil)
	n := p.Height * p.Width
	w := slices.Repeat([]float64{1}, n)
	mw := make([]float64, n)
	next := make([]float64, n)
	bound := infinity
	for range schurRounds {
		m.Apply(mw, w)
		m.Adjoint(next, mw)
		bound = min(bound, floats.Max(floats.DivTo(mw, next, w)))
		// Keeping a part of w keeps it positive.
		kernel.Mix(w, 0.9, next, 0.1*bound, w)
	}
	return total * math.Sqrt(bound) * (1 + math.Sqrt(rounding))
}

func (c *Convolution) check() error {
	if c.norm == nil {
		return errors.New("a convolution must come from NewConvolution")
	}
	return nil
}
