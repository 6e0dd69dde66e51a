package form

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/numeric/blur"
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/tv"
	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

// denoising recognises w·‖u − u⁰‖₁ or w·‖u − u⁰‖²/2, with one pair of bounds or none, plus λ·TV(u).
func denoising(p model.Problem) *tv.Problem {
	_, n := p.A.Dims()
	fit, box := Unboxed(p.F)
	return regularised(model.Block{F: fit, Size: n}, box, p.G, p.A)
}

// regularised returns the problem of the fused kernels with a fit, a box that may be nil, and g(a·) as λ·TV.
// It returns nil if one of these is something else.
func regularised(fit model.Block, box *model.Box, g model.Function, a model.Operator) *tv.Problem {
	gradient, isGradient := a.(model.Gradient)
	norm, isTV := g.(model.L21)
	bounds := *cmp.Or(box, new(model.Box))
	if !isGradient || !isTV || !isInterval(bounds) {
		return nil
	}
	picture := &tv.Problem{Planes: gradient.Planes, Height: gradient.Height, Width: gradient.Width, Lambda: norm.Weight}
	picture.Lower, picture.Upper = bounds.At(0)
	base, shift := unshifted(fit.F, fit.Size)
	switch base := base.(type) {
	case model.L1:
		picture.Weight = base.Weight
	case model.SquaredL2:
		picture.Weight = base.Weight
		picture.Quadratic = true
	default:
		return nil
	}
	picture.Data = shift()
	return picture
}

// Seen is a picture that is known only through Ku ≈ Data.
type Seen struct {
	tv.Problem
	K model.Operator
	// FitFirst is set if K stands above the gradient.
	FitFirst bool
}

// seen recognises w·‖Ku − f‖₁ or w·‖Ku − f‖²/2 plus λ·TV(u), with one pair of bounds or none,
// stated with a stack of K and the gradient in either order.
func seen(p model.Problem) *Seen {
	parts := stacked(p.A)
	sum, _ := p.G.(model.Sum)
	box, isBoundsAlone := boundsAlone(p.F)
	if !isBoundsAlone || len(parts) < 2 || len(sum) != 2 {
		return nil
	}
	_, fitFirst := sum[1].F.(model.L21)
	norm, fit := sum[0], sum[1]
	gradient, k := parts[0], stackOf(parts[1:])
	if last := len(parts) - 1; fitFirst {
		norm, fit = fit, norm
		gradient, k = parts[last], stackOf(parts[:last])
	}
	if m, _ := k.Dims(); m != fit.Size {
		return nil
	}
	picture := regularised(fit, box, norm.F, gradient)
	if picture == nil {
		return nil
	}
	s := &Seen{Problem: *picture, K: k, FitFirst: fitFirst}
	if s.isFusedLasso() {
		return nil
	}
	return s
}

// boundsAlone reports whether f is zero within a box, which is nil for none.
func boundsAlone(f model.Function) (_ *model.Box, ok bool) {
	f, box := Unboxed(f)
	if own, isBox := f.(model.Box); isBox && box == nil {
		return &own, true
	}
	_, isZero := f.(model.Zero)
	return box, isZero
}

// isFusedLasso reports whether s is a signal without bounds that is seen through a matrix. The fused kernels
// have no lower bound without a box. The general method has one, from the entries of A.
func (s Seen) isFusedLasso() bool {
	isSignal := min(s.Height, s.Width) == 1
	return isSignal && math.IsInf(s.Lower, -1) && math.IsInf(s.Upper, 1) && linalg.IsStored(s.K)
}

// Gradient returns the other part of the stack.
func (s Seen) Gradient() model.Gradient {
	return model.Gradient{Planes: s.Planes, Height: s.Height, Width: s.Width}
}

// Rows returns those of the differences and of the fit.
func (s Seen) Rows() (differences, fit Rows) {
	pairs, _ := s.Gradient().Dims()
	if s.FitFirst {
		return Rows{len(s.Data), len(s.Data) + pairs}, Rows{0, len(s.Data)}
	}
	return Rows{0, pairs}, Rows{pairs, pairs + len(s.Data)}
}

// Split returns the blocks of y that belong to the differences and to the fit.
func (s Seen) Split(y []float64) (p, q []float64) {
	differences, fit := s.Rows()
	return differences.Of(y), fit.Of(y)
}

// DropMissing clears the entries of y that belong to a mask's missing pixels, as the fused kernel needs.
func (s Seen) DropMissing(y []float64) {
	_, q := s.Split(y)
	for i, known := range s.mask() {
		if !known {
			q[i] = 0
		}
	}
}

// mask returns K if that is a mask, and the data are zero where it drops a pixel. Otherwise it returns nil.
func (s Seen) mask() model.Mask {
	mask, _ := s.K.(model.Mask)
	for i, known := range mask {
		if !known && s.Data[i] != 0 {
			return nil
		}
	}
	return mask
}

// Gapped returns the problem with a mask as part of its fit, and whether there is one.
func (s Seen) Gapped() (tv.Problem, bool) {
	p := s.Problem
	mask := s.mask()
	p.Gaps = mask != nil
	if p.Gaps {
		p.Data = kernel.NewVector(len(mask))
		for i, known := range mask {
			p.Data[i] = math.NaN()
			if known {
				p.Data[i] = s.Data[i]
			}
		}
	}
	return p, p.Gaps
}

// Blur returns K if that is a convolution, with either kind of edges.
func (s Seen) Blur() (blur.Problem, bool) {
	switch k := s.K.(type) {
	case *model.Convolution:
		return blur.Of(k.Parts()), true
	case *model.ValidConvolution:
		return blur.Of(k.Mirrored().Parts()).Freed(), true
	}
	return blur.Problem{}, false
}

// Engine returns the fused kernel. Unless K is a mask or a blur with free edges, it takes its products with K from k.
func (s Seen) Engine(k tv.Operator, team *kernel.Team) *tv.IndirectEngine {
	p, masked := s.Gapped()
	if masked {
		k = nil
	}
	if b, ok := s.Blur(); ok && b.Free {
		k = blur.New(b, team)
	}
	return tv.NewIndirect(tv.Indirect{Problem: p, K: k, FitFirst: s.FitFirst}, team)
}

// Guess sets x to a start in the box, if the data are themselves a picture. A missing pixel gets
// the value of the last known one, and the scene beyond a frame that of its mirror image.
func (s Seen) Guess(x []float64) {
	if b, ok := s.Blur(); ok {
		gain := floats.Sum(b.Kernel.Values)
		if isSmoothing := gain > kernel.SumAbs(b.Kernel.Values)/2; isSmoothing {
			b.Extend(x, s.Data)
			kernel.Mix(x, 1/gain, x, 0, x)
		}
	}
	if k, ok := s.K.(model.Mask); ok {
		last := s.Data[max(0, slices.Index(k, true))]
		for i, known := range k {
			if known {
				last = s.Data[i]
			}
			x[i] = last
		}
	}
	model.Interval(s.Lower, s.Upper).Project(x, x)
}
