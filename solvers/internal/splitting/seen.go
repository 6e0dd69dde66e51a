package splitting

import (
	"context"

	"gonum.org/v1/gonum/mat"

	"gapscope/internal/numeric/blur"
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/tv"
	"gapscope/model"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/linalg"
)

// This file has the methods for a picture that is seen through an operator K. Its y has
// two blocks: p for the differences, and q for the fit.

// seenEngine is the fused step.
func (t Start) seenEngine() *tv.IndirectEngine {
	return t.Seen.Engine(linalg.Repeated(t.Seen.K, t.Team), t.Team)
}

// restartedSeen gives p and q a σ each. That of a mask can be infinite, which makes its fit part of F.
func restartedSeen(t Start, omega float64) Method {
	differences, fit := t.Seen.Rows()
	normA := Norm(t.A)
	p := dualBlock{Rows: differences, norm: Norm(t.Seen.Gradient()), share: 1, damped: true}
	// The caller's ω gives τ, as it does with one σ.
	p.omega = omega * normA / p.norm
	if omega == 0 {
		p.omega = seenBalance(t.Seen)
	}
	if gapped, ok := t.Seen.Gapped(); ok {
		inner := withoutMask(t, gapped)
		engine := oneBlock{tv.New(gapped, t.Team)}
		p.Rows = form.Rows{End: len(inner.Y)}
		return inner.report(newRestarted(inner.Start, engine, newBlockSigmas(engine, []dualBlock{p}, normA)))
	}
	// The two blocks start with equal shares of the step.
	if omega > 0 {
		p.omega /= 2
	}
	q := dualBlock{Rows: fit, norm: Norm(t.Seen.K), share: fitShare, damped: true}
	q.omega = p.omega * p.norm / q.norm
	engine := twoBlocks{t.seenEngine()}
	return newRestarted(t, engine, newBlockSigmas(engine, []dualBlock{p, q}, normA))
}

// oneBlock is the [blockStepper] for p alone.
type oneBlock struct{ *tv.Engine }

func (oneBlock) setRatio(int, float64) {}

func (e oneBlock) squaredMoves(x1, y1, x2, y2 []float64) (float64, []float64) {
	xx, pp, _ := e.Distance(x1, y1, x2, y2)
	return xx, []float64{pp}
}

// twoBlocks is the [blockStepper] for p and q.
type twoBlocks struct{ *tv.IndirectEngine }

func (e twoBlocks) setRatio(_ int, ratio float64) { e.FitRatio = ratio }

func (e twoBlocks) squaredMoves(x1, y1, x2, y2 []float64) (float64, []float64) {
	xx, pp, qq, _ := e.Moves(x1, y1, x2, y2)
	return xx, []float64{pp, qq}
}

// withoutMask restates the problem with A = ∇ alone. Its F lacks the fit, which the method takes from gapped.
func withoutMask(t Start, gapped tv.Problem) *restatement {
	engine := tv.NewIndirect(tv.Indirect{Problem: gapped, FitFirst: t.Seen.FitFirst}, t.Team)
	x, y := t.Origin()
	p, _ := t.Seen.Split(y)
	inner := Start{Problem: derived(t.F, model.L21{Weight: t.Seen.Lambda}, t.Seen.Gradient()), X: x, Y: p}
	return &restatement{inner, func(x, innerY []float64) (_, _ []float64) {
		copy(p, innerY)
		engine.Settle(x, y)
		return x, y
	}}
}

// admmSeen returns nil unless a transform gives the projection: under a mask, or for a symmetric blur.
func admmSeen(ctx context.Context, t Start, rho float64) (Method, error) {
	if gapped, ok := t.Seen.Gapped(); ok {
		inner := withoutMask(t, gapped)
		ridge, err := linalg.NewRidge(ctx, inner.A, 1)
		return inner.report(newADMM(inner.Start, gapped.Prox, ridge, 1, rho, seenBalance(t.Seen))), err
	}
	b, isBlur := t.Seen.Blur()
	if !isBlur || !b.Kernel.IsSymmetric() {
		return nil, nil
	}
	return admmBlurred(t, b, rho)
}

// admmBlurred blurs the whole scene with mirrored edges, which the cosine transform diagonalises, and
// fits only the frame. No pixel of the frame sees those edges.
func admmBlurred(t Start, b blur.Problem, rho float64) (Method, error) {
	seen := t.Seen
	// With βK for K and βf for f, the fit has β² times the penalty of the differences.
	beta := absoluteGain / Norm(seen.K)
	var fit model.Function = model.L1{Weight: seen.Weight / beta}
	if seen.Quadratic {
		beta = squaredGain / Norm(seen.K)
		fit = model.SquaredL2{Weight: seen.Weight / (beta * beta)}
	}
	heavier := mat.NewDense(b.Kernel.Height, b.Kernel.Width, linalg.Scaled(nil, beta, b.Kernel.Values))
	height, width := b.Scene()
	c, err := model.NewConvolution(b.Planes, height, width, heavier)
	if err != nil {
		return nil, err
	}
	x, y := t.Origin()
	n := len(x)
	p, q := seen.Split(y)
	g := model.Sum{{F: model.L21{Weight: seen.Lambda}, Size: 2 * n}}
	g = append(g, inFrame(b, fit, linalg.Scaled(nil, beta, seen.Data))...)
	inner := Start{Problem: derived(t.F, g, model.NewStack(seen.Gradient(), c)), X: x, Y: make([]float64, 3*n)}
	copy(inner.Y, p)
	kernel.Mix(q, 1/beta, q, 0, q)
	b.Pad(inner.Y[2*n:], q)
	ridge := linalg.BlurRidge(inner.A, c, pixelGain*pixelGain)
	method := newADMM(inner, t.F.Prox, ridge, pixelGain, rho, seenBalance(seen))
	return restated{method, func(x, innerY []float64) (_, _ []float64) {
		copy(p, innerY)
		b.Crop(q, innerY[2*n:])
		kernel.Mix(q, beta, q, 0, q)
		return x, y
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
