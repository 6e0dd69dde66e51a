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
)

// Seen is a picture that is known only through Ku ≈ Data.
type Seen struct {
	tv.Problem
	K model.Operator
	// FitFirst is set if K stands above the gradient.
	FitFirst bool
}

// Indirect recognises w·‖Ku − f‖₁ or w·‖Ku − f‖²/2 plus λ·TV(u), with one pair of bounds or none,
// stated with a stack of K and the gradient in either order.
func Indirect(p model.Problem) (Seen, bool) {
	stack, isStack := p.A.(*model.Stack)
	sum, _ := p.G.(model.Sum)
	f, box := Unboxed(p.F)
	if own, isBox := f.(model.Box); isBox && box == nil {
		f, box = model.Zero{}, &own
	}
	if _, isZero := f.(model.Zero); !isZero || !isStack || len(stack.Parts()) != 2 || len(sum) != 2 {
		return Seen{}, false
	}
	for at, k := range stack.Parts() {
		fit, err := model.NewBoxed(function(sum[at].F), *cmp.Or(box, new(model.Box)))
		if m, _ := k.Dims(); err != nil || m != sum[at].Size {
			continue
		}
		if picture, ok := Denoising(model.Problem{F: fit, G: function(sum[1-at].F), A: operator(stack.Parts()[1-at])}); ok {
			return Seen{picture, k, at == 0}, true
		}
	}
	return Seen{}, false
}

// Gradient returns the other part of the stack.
func (s Seen) Gradient() model.Gradient {
	return model.Gradient{Planes: s.Planes, Height: s.Height, Width: s.Width}
}

// Split returns the prices in y of the differences and of the fit.
func (s Seen) Split(y []float64) (p, q []float64) {
	return tv.Indirect{Problem: s.Problem, FitFirst: s.FitFirst}.Split(y)
}

// DropMissing clears the prices in y of a mask's missing pixels, as the fused kernel needs.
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
	p, mask := s.Problem, s.mask()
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

// Guess sets x to a start in the box, if the data are themselves a picture. A missing pixel takes
// after the last known one, and the scene beyond a frame after its mirror image.
func (s Seen) Guess(x []float64) {
	if b, ok := s.Blur(); ok {
		gain := floats.Sum(b.Kernel.Values)
		if gain > kernel.SumAbs(b.Kernel.Values)/2 {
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
