package splitting

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"gapscope/internal/numeric/blur"
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/tv"
	"gapscope/model"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/linalg"
)

// These were measured on photographs and phantoms, under both fits.
const (
	// firstWeight is the first ‖Δp‖/‖Δx‖, in units of λ over the picture's spread.
	firstWeight = 40
	// fitShare discounts the moves of q, most of which come to rest early.
	fitShare = 0.5
	// ADMM weighs a blurred picture by one of the first two, and the pixels by the last, against the differences.
	squaredGain, absoluteGain, pixelGain = 3, 8, 2
)

// indirectEngine is the fused step for a picture that is seen through an operator.
func (t Start) indirectEngine(p form.Seen) *tv.IndirectEngine {
	return p.Engine(linalg.Repeated(p.K, t.Team), t.Team)
}

// indirectBalance guesses ‖Δp‖/‖Δx‖.
func indirectBalance(p form.Seen) float64 {
	norm := Norm(p.K)
	spread := stat.PopStdDev(p.Data, nil) / norm * math.Sqrt(float64(len(p.Data))/float64(p.Planes*p.Height*p.Width))
	if ratio := firstWeight * p.Lambda / spread; ratio > 0 && ratio <= math.MaxFloat64 {
		return ratio
	}
	return p.Weight * norm * norm
}

// restartedIndirect gives each block of y its own σ. That of a mask can be infinite, which makes its fit part of F.
func restartedIndirect(t Start, p form.Seen, omega float64) Method {
	sizes := &blockSigmas{problem: p, normA: Norm(t.A), normP: Norm(p.Gradient())}
	// The caller's ω gives τ, as it does with one σ.
	sizes.omegaP = omega * sizes.normA / sizes.normP
	if omega == 0 {
		sizes.omegaP = indirectBalance(p)
	}
	if gapped, ok := p.Gapped(); ok {
		inner, whole := withoutMask(t, p, gapped)
		sizes.pixels = tv.New(gapped, t.Team)
		whole.Method = newRestarted(inner, sizes.pixels, sizes)
		return whole
	}
	sizes.engine, sizes.normQ = t.indirectEngine(p), Norm(p.K)
	// The two blocks start with equal shares of the step.
	if omega > 0 {
		sizes.omegaP /= 2
	}
	sizes.setFit(sizes.omegaP * sizes.normP / sizes.normQ)
	return newRestarted(t, sizes.engine, sizes)
}

// blockSigmas has σᵢ = η·ωᵢ/‖Aᵢ‖ for the blocks p and q of y, and τ = η/Σ ωᵢ‖Aᵢ‖, so that
// τ·Σ σᵢ‖Aᵢ‖² = η². With ωᵢ = ‖Δyᵢ‖/‖Δx‖, that minimises ‖Δx‖²/τ + Σ ‖Δyᵢ‖²/σᵢ, which bounds the error.
type blockSigmas struct {
	problem form.Seen
	// Under a mask there is no q, and pixels stands in for engine.
	engine                              *tv.IndirectEngine
	pixels                              *tv.Engine
	normA, normP, normQ, omegaP, omegaQ float64
}

// sizes returns the σ of p.
func (s *blockSigmas) sizes() (tau, sigma float64) {
	eta := math.Sqrt(SafeProduct)
	return eta / (s.omegaP*s.normP + s.omegaQ*s.normQ), eta * s.omegaP / s.normP
}

// shown returns the one σ that would go with τ.
func (s *blockSigmas) shown() (tau, sigma float64) {
	tau, _ = s.sizes()
	return tau, SafeProduct / (tau * s.normA) / s.normA
}

func (s *blockSigmas) setFit(omega float64) {
	s.omegaQ, s.engine.FitRatio = omega, omega/s.normQ/(s.omegaP/s.normP)
}

func (s *blockSigmas) adapt(x0, y0, x, y []float64) {
	// The weights swing if they go more than a quarter of the way.
	towards := func(omega, xx, yy float64, block []float64) float64 {
		return math.Sqrt(omega) * math.Sqrt(rebalance(omega, xx, yy, kernel.Dot(x, x), kernel.Dot(block, block)))
	}
	if s.engine == nil {
		xx, pp, _ := s.pixels.Distance(x0, y0, x, y)
		s.omegaP = towards(s.omegaP, xx, pp, y)
		return
	}
	xx, pp, qq, _ := s.engine.Moves(x0, y0, x, y)
	p, q := s.problem.Split(y)
	s.omegaP = towards(s.omegaP, xx, pp, p)
	s.setFit(towards(s.omegaQ, xx, fitShare*fitShare*qq, q))
}

// restated is a method that runs on another statement of the problem.
type restated struct {
	Method
	y []float64
	// translate sets y to the dual point that goes with the method's own.
	translate func(y, x, own []float64)
}

func (r *restated) Point() (x, y []float64) {
	x, own := r.Method.Point()
	r.translate(r.y, x, own)
	return x, r.y
}

// withoutMask returns the start for A = ∇ alone, whose F lacks the fit, and the way back from there.
func withoutMask(t Start, p form.Seen, gapped tv.Problem) (Start, *restated) {
	engine := tv.NewIndirect(tv.Indirect{Problem: gapped, FitFirst: p.FitFirst}, t.Team)
	x, y := t.Origin()
	prices, _ := p.Split(y)
	inner := Start{Problem: model.Problem{F: t.F, G: model.L21{Weight: p.Lambda}, A: p.Gradient()}, X: x, Y: prices}
	return inner, &restated{y: y, translate: func(y, x, own []float64) {
		copy(prices, own)
		engine.Settle(x, y)
	}}
}

// admmIndirect returns nil unless a transform gives the projection: under a mask, or for a symmetric blur.
func admmIndirect(ctx context.Context, t Start, p form.Seen, rho float64) (Method, error) {
	if gapped, ok := p.Gapped(); ok {
		inner, whole := withoutMask(t, p, gapped)
		ridge, err := linalg.NewRidge(ctx, inner.A, 1)
		whole.Method = newADMM(inner, gapped.Prox, ridge, 1, rho, indirectBalance(p))
		return whole, err
	}
	b, isBlur := p.Blur()
	if !isBlur || !b.Kernel.IsSymmetric() {
		return nil, nil
	}
	return admmBlurred(t, p, b, rho)
}

// admmBlurred blurs the whole scene with mirrored edges, which the cosine transform diagonalises, and
// fits only the frame. No pixel of the frame sees those edges.
func admmBlurred(t Start, p form.Seen, b blur.Problem, rho float64) (Method, error) {
	// With βK for K and βf for f, the fit has β² times the penalty of the differences.
	beta := absoluteGain / Norm(p.K)
	var fit model.Function = model.L1{Weight: p.Weight / beta}
	if p.Quadratic {
		beta = squaredGain / Norm(p.K)
		fit = model.SquaredL2{Weight: p.Weight / (beta * beta)}
	}
	heavier := mat.NewDense(b.Kernel.Height, b.Kernel.Width, linalg.Scaled(nil, beta, b.Kernel.Values))
	height, width := b.Scene()
	c, err := model.NewConvolution(b.Planes, height, width, heavier)
	if err != nil {
		return nil, err
	}
	x, y := t.Origin()
	n := len(x)
	prices, fits := p.Split(y)
	inner := Start{X: x, Y: make([]float64, 3*n), Problem: model.Problem{
		F: t.F, A: model.NewStack(p.Gradient(), c),
		G: append(model.Sum{{F: model.L21{Weight: p.Lambda}, Size: 2 * n}}, inFrame(b, fit, linalg.Scaled(nil, beta, p.Data))...),
	}}
	copy(inner.Y, prices)
	kernel.Mix(fits, 1/beta, fits, 0, fits)
	b.Pad(inner.Y[2*n:], fits)
	method := newADMM(inner, t.F.Prox, linalg.BlurRidge(inner.A, c, pixelGain*pixelGain), pixelGain, rho, indirectBalance(p))
	return &restated{method, y, func(_, _, own []float64) {
		copy(prices, own)
		b.Crop(fits, own[2*n:])
		kernel.Mix(fits, beta, fits, 0, fits)
	}}, nil
}

// inFrame returns fit(v − data) on the frame, as a function of the whole scene v.
func inFrame(b blur.Problem, fit model.Function, data []float64) (blocks model.Sum) {
	covered := 0
	skipTo := func(at int) {
		if at > covered {
			blocks = append(blocks, model.Block{F: model.Zero{}, Size: at - covered})
		}
	}
	b.EachRun(func(inScene, inFrame, length int) {
		skipTo(inScene)
		blocks = append(blocks, model.Block{F: model.Shifted{F: fit, By: data[inFrame:][:length]}, Size: length})
		covered = inScene + length
	})
	height, width := b.Scene()
	skipTo(b.Planes * height * width)
	return blocks
}
