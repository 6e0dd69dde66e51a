package job

import (
	"context"
	"image"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/job/noise"
	"gapscope/internal/spec"
)

const (
	// faintestNoise, as a share of the range, is about that of rounding to 8 bits.
	faintestNoise = 1e-3
	// nudge is the size of the probe, as a share of the noise.
	nudge = 0.15
	// judgingIterations settle a warm start well enough to rank it.
	judgingIterations = 200
)

// risk estimates the squared error of the result u at any λ, up to a constant, without
// the clean picture. For an input f with white noise of deviation σ, Stein's lemma makes
//
//	‖u − f‖² + 2σ²·tr(∂u/∂f)
//
// unbiased. The trace is zᵀ(∂u/∂f)z for a probe z of random signs, and comes from a second
// solve (Ramani, Blu and Unser, 2008). Under an ℓ1 fit, the f in that formula is the input
// with its impulses filled in from their neighbours.
type risk struct {
	// plain has the crops that are judged, and nudged the same plus nudge·σ·z.
	plain, nudged *Instance
	sigma         float64
	// target is f, and probe z, each with the impulses filled in.
	target, probe []float64
	// counted is 1 for the pixels that are judged, and 0 near a cut.
	counted []float64
	// guess is a λ to start the search from.
	guess float64
}

// verdict is the risk at one λ, and the two solves behind it.
type verdict struct {
	lambda, risk  float64
	plain, nudged *Point
}

func (in *Instance) newRisk(p *Picture) *risk {
	crops := p.scattered()
	stack := p.stacked(crops)
	r := &risk{plain: in.on(stack), target: slices.Clone(stack.Pix), probe: make([]float64, len(stack.Pix))}
	for _, c := range crops {
		inner := p.inner(c.Rectangle)
		for k := range c.Dx() * c.Dy() {
			if r.counted = append(r.counted, 0); c.Min.Add(image.Pt(k%c.Dx(), k/c.Dx())).In(inner) {
				r.counted[len(r.counted)-1] = 1
			}
		}
	}
	trusted := *stack
	trusted.Pix = slices.Clone(stack.Pix)
	var holes []int
	if in.Kind.Convexity == 0 {
		var medians []float64
		holes, medians = noise.Impulses(&trusted)
		for _, k := range holes {
			trusted.Pix[k], r.target[k] = math.NaN(), medians[k]
		}
	}
	r.sigma = max(noise.Deviation(&trusted), faintestNoise*p.Shades().Span())
	random, low, high := rand.New(rand.NewPCG(1, 1)), slices.Min(stack.Pix), slices.Max(stack.Pix)
	for k, v := range trusted.Pix {
		// A pixel that was cut off at an end of the range does not follow its noise.
		if v > low && v < high {
			r.probe[k] = float64(2*random.IntN(2) - 1)
		}
	}
	nudged := *stack
	nudged.Pix = floats.AddScaledTo(make([]float64, len(r.probe)), stack.Pix, nudge*r.sigma, r.probe)
	r.nudged, r.guess = in.on(&nudged), 0.7*r.sigma
	if in.Kind.Convexity == 0 {
		r.guess = 0.7
		noise.Fill(stack, r.target, holes)
		noise.Fill(stack, r.probe, holes)
	}
	return r
}

// at judges one λ, starting from the solves at another.
func (r *risk) at(ctx context.Context, box spec.Box, lambda float64, from verdict, budget *Budget) (v verdict, err error) {
	v.lambda = lambda
	if v.plain, err = r.plain.trial(ctx, box, lambda, judgingIterations, from.plain, budget); err != nil {
		return v, err
	}
	if v.nudged, err = r.nudged.trial(ctx, box, lambda, judgingIterations, from.nudged, budget); err != nil {
		return v, err
	}
	for k, u := range v.plain.X {
		residual := u - r.target[k]
		v.risk += r.counted[k] * (residual*residual + 2*r.sigma/nudge*r.probe[k]*(v.nudged.X[k]-u))
	}
	return v, nil
}
