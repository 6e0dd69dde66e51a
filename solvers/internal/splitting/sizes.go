package splitting

import (
	"context"
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/solvers/internal/form"
	"gapscope/solvers/internal/linalg"
)

// stepSizes are τ and σ, which change only at a restart.
type stepSizes interface {
	sizes() (tau, sigma float64)
	// reported are the sizes for the caller, which knows of one σ only.
	reported() (tau, sigma float64)
	// adapt takes the points at the start and at the end of an epoch.
	adapt(x0, y0, x, y []float64)
}

// oneSigma has τ = η/ω and σ = η·ω.
type oneSigma struct {
	stepper    stepper
	eta, omega float64
}

func (s *oneSigma) sizes() (tau, sigma float64) { return s.eta / s.omega, s.eta * s.omega }

func (s *oneSigma) reported() (tau, sigma float64) { return s.sizes() }

func (s *oneSigma) adapt(x0, y0, x, y []float64) {
	xx, yy, _ := s.stepper.Distance(x0, y0, x, y)
	s.omega = rebalance(s.omega, move{xx, kernel.Dot(x, x)}, move{yy, kernel.Dot(y, y)})
}

// blockSigmas has σₖ = η·ωₖ/‖Aₖ‖ for each block of y, and τ = η/Σ ωₖ‖Aₖ‖, so that τ·Σ σₖ‖Aₖ‖² = η².
// With ωₖ = ‖Δyₖ‖/‖Δx‖, that minimises ‖Δx‖²/τ + Σ ‖Δyₖ‖²/σₖ, which bounds the error.
type blockSigmas struct {
	stepper blockStepper
	blocks  []dualBlock
	normA   float64
}

// dualBlock is a block of y, with ‖Aₖ‖ and ωₖ.
type dualBlock struct {
	form.Rows
	norm, omega float64
	// share is the part of its moves that counts.
	share float64
	// damped makes ωₖ go a quarter of the way at a restart, and not half. Those of a picture would swing.
	damped bool
}

// load is the block's term in the sum that τ is inverse to.
func (b dualBlock) load() float64 { return b.omega * b.norm }

// blockStepper is a stepper whose σ is that of the first block of y.
type blockStepper interface {
	stepper
	// setRatio makes the σ of block k a multiple of the first block's.
	setRatio(k int, ratio float64)
	// squaredMoves returns ‖x1 − x2‖², and the same for each block of y.
	squaredMoves(x1, y1, x2, y2 []float64) (xx float64, yy []float64)
}

func newBlockSigmas(s blockStepper, blocks []dualBlock, normA float64) *blockSigmas {
	sizes := &blockSigmas{stepper: s, blocks: blocks, normA: normA}
	sizes.setRatios()
	return sizes
}

// termBlocks returns a block for each term of G. Each has an equal share of the step, and τ is that of one σ with the given ω.
func (t Start) termBlocks(ctx context.Context, omega float64) (blocks []dualBlock) {
	terms := t.Terms()
	load := omega * Norm(t.A) / float64(len(terms))
	for _, term := range terms {
		norm := Norm(linalg.RowsOf(ctx, t.A, term.Begin, term.End))
		blocks = append(blocks, dualBlock{Rows: term.Rows, norm: norm, omega: load / norm, share: 1})
	}
	return blocks
}

// sizes returns the σ of the first block.
func (s *blockSigmas) sizes() (tau, sigma float64) {
	eta := math.Sqrt(SafeProduct)
	var load float64
	for _, b := range s.blocks {
		load += b.load()
	}
	return eta / load, eta * s.blocks[0].omega / s.blocks[0].norm
}

// reported returns the one σ that would go with τ.
func (s *blockSigmas) reported() (tau, sigma float64) {
	tau, _ = s.sizes()
	return tau, SafeProduct / (tau * s.normA) / s.normA
}

func (s *blockSigmas) setRatios() {
	first := s.blocks[0]
	for k := 1; k < len(s.blocks); k++ {
		s.stepper.setRatio(k, s.blocks[k].omega/s.blocks[k].norm/(first.omega/first.norm))
	}
}

func (s *blockSigmas) adapt(x0, y0, x, y []float64) {
	xx, yy := s.stepper.squaredMoves(x0, y0, x, y)
	primal := move{xx, kernel.Dot(x, x)}
	for k := range s.blocks {
		b := &s.blocks[k]
		dual := move{b.share * b.share * yy[k], kernel.Dot(b.Of(y), b.Of(y))}
		switch {
		case b.damped:
			b.omega = math.Sqrt(b.omega) * math.Sqrt(rebalance(b.omega, primal, dual))
		case dual.isRounding() && !primal.isRounding() && s.hasLargestLoad(*b):
			// A block that rests, as on the boundary of its domain, must not keep τ short.
			b.omega /= 2
		default:
			b.omega = rebalance(b.omega, primal, dual)
		}
	}
	s.setRatios()
}

func (s *blockSigmas) hasLargestLoad(b dualBlock) bool {
	return !slices.ContainsFunc(s.blocks, func(other dualBlock) bool { return other.load() > b.load() })
}
