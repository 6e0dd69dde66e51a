package imaging

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/numeric/cg"
	"gapscope/internal/spec"
	"gapscope/internal/subject/imaging/noise"
	"gapscope/model"
)

const (
	// nudge is the size of the probe, as a share of the noise. A larger one would count as more
	// noise, and a smaller one would drown in the error of the solves.
	nudge = 0.15
	// narrowestBlur is ‖k‖₂/‖K‖ for a kernel that spreads a pixel over four.
	narrowestBlur = 0.5
	// leastDensity bounds the discount where known pixels never touch.
	leastDensity = 0.1
	// judgingIterations settle a warm start well enough to rank it. A cold one gets coldFactor times as many.
	judgingIterations = 200
	coldFactor        = 3
)

// risk estimates the squared error of the result u at any λ, up to a constant, without
// the clean picture. For an input f with Gaussian noise of covariance σ²C, Stein's lemma makes
//
//	‖W(Ku − f)‖² + 2σ²·tr(WᵀWK·∂u/∂f·C)
//
// unbiased for that of WKu. W undoes a blur K as far as the noise allows, and is otherwise I.
// The trace comes from a second solve, with a random probe z of covariance C added to f (Ramani,
// Blu and Unser, 2008). Under an ℓ1 fit, f and z have their impulses filled in from the neighbours.
type risk struct {
	// plain has the crops that are judged, and nudged the same plus nudge·σ·z.
	plain, nudged *Picture
	sigma         float64
	// blur is K on the crops, with mirrored edges in any case, or nil, and epsilon is that of [sharpen].
	blur    *model.Convolution
	epsilon float64
	// target is f, and probe is Wz.
	target, probe []float64
	// counted lists the pixels that are known, and not near a cut.
	counted []int
	// bridged lists the impulses at which Ku is filled in as f is, so that the true picture leaves
	// no residual. That needs a blur, by which an error at one pixel shows in its neighbours.
	bridged []int
	// note is that of the [probe].
	note string
}

// verdict is the risk at one λ, in units of σ² at each pixel, and the two solves behind it.
type verdict struct {
	lambda, risk  float64
	plain, nudged *job.Point
}

func newRisk(ctx context.Context, p *Picture) *risk {
	crops := p.scattered()
	stack := p.stacked(crops)
	r := &risk{plain: p.on(stack, crops), target: slices.Clone(stack.Pix)}
	r.blur = r.plain.Blur()
	// trusted has NaN for the pixels that are missing or are impulses.
	trusted := stack.WithPixels(slices.Clone(stack.Pix))
	known := cut(p, p.Known(), crops)
	for k := range stack.Pix {
		if known != nil && !known[k] {
			trusted.Pix[k] = math.NaN()
		} else if p.isInner(crops, k) {
			r.counted = append(r.counted, k)
		}
	}
	var holes []int
	if p.fitsInL1() && len(r.counted) > 0 {
		holes = r.removeImpulses(trusted)
	}
	measured := newProbe(p, trusted, r.blur)
	r.sigma = measured.sigma
	r.note = measured.note
	r.epsilon = r.sigma / p.Shades().Span()
	z := measured.z
	nudged := floats.AddScaledTo(make([]float64, len(z)), stack.Pix, nudge*r.sigma, z)
	r.nudged = p.on(stack.WithPixels(nudged), crops)
	noise.Fill(stack, r.target, holes)
	noise.Fill(stack, z, holes)
	if r.blur != nil && r.gain() < narrowestBlur*r.blur.Norm() {
		r.bridged = holes
	}
	r.probe = r.weighted(ctx, z)
	return r
}

// removeImpulses makes them NaN in trusted. It returns all pixels that are then NaN, and gives those a median in the target.
func (r *risk) removeImpulses(trusted *data.Image) (holes []int) {
	impulses, medians := noise.Impulses(trusted)
	for _, k := range impulses {
		trusted.Pix[k] = math.NaN()
	}
	for k, v := range trusted.Pix {
		if math.IsNaN(v) {
			holes = append(holes, k)
			r.target[k] = medians[k]
		}
	}
	return holes
}

// seen returns Ku on the known pixels.
func (r *risk) seen(u []float64) []float64 {
	if r.blur == nil {
		return slices.Clone(u)
	}
	ku := make([]float64, len(r.target))
	r.plain.Indirect.K.Apply(ku, u)
	return ku
}

// weighted returns Wv, and may change v.
func (r *risk) weighted(ctx context.Context, v []float64) []float64 {
	for _, k := range r.bridged {
		v[k] = 0
	}
	noise.Fill(r.plain.Image, v, r.bridged)
	if r.blur != nil {
		return sharpen(ctx, r.blur, r.epsilon, v)
	}
	return v
}

var sharpenLimits = cg.Limits{Steps: 100, Reduction: 1e-3}

// sharpen returns (KᵀK + ε‖K‖²)⁻¹Kᵀv. That undoes a blur K at the frequencies of which it leaves a share above √ε.
func sharpen(ctx context.Context, k model.Operator, epsilon float64, v []float64) []float64 {
	x := make([]float64, len(v))
	cg.New(k, epsilon*k.Norm()*k.Norm()).Solve(ctx, x, v, sharpenLimits)
	return x
}

// gain is the factor by which K scales white noise.
func (r *risk) gain() float64 {
	if r.blur == nil {
		return 1
	}
	_, _, _, k := r.blur.Parts()
	return mat.Norm(k, 2)
}

// guess is a λ to start the search from. The penalty has to stand against the slope of the fit
// at the noise, Kᵀz for an ℓ1 fit and σKᵀz for a squared one.
func (r *risk) guess() float64 {
	const share = 0.7
	if r.plain.fitsInL1() {
		return share * r.gain()
	}
	return share * r.gain() * r.sigma
}

// discount is the factor from the λ that suits the known pixels to that for all. Under a squared
// fit the missing ones do best with less smoothing; the root of the share of known neighbours
// matched that on photographs.
func (r *risk) discount() float64 {
	known := r.plain.Known()
	if known == nil || r.plain.fitsInL1() {
		return 1
	}
	pairs, both := 1.0, 1.0
	for _, k := range r.counted {
		for _, next := range []int{k + 1, k + r.plain.Width} {
			if next < len(known) {
				pairs++
				if known[next] {
					both++
				}
			}
		}
	}
	return math.Sqrt(max(both/pairs, leastDensity))
}

// at judges one λ, starting from the solves at another.
func (r *risk) at(ctx context.Context, box spec.Box, lambda float64, from verdict, budget *job.Budget) (v verdict, err error) {
	v.lambda = lambda
	t := trial{box, lambda, judgingIterations}
	if from.plain == nil {
		t.iterations *= coldFactor
	}
	v.plain, err = t.run(ctx, r.plain, from.plain, budget)
	if err != nil {
		return v, err
	}
	v.nudged, err = t.run(ctx, r.nudged, from.nudged, budget)
	if err != nil {
		return v, err
	}
	err = budget.Turn(ctx, func() {
		residual, response := r.seen(v.plain.X), r.seen(v.nudged.X)
		floats.Sub(response, residual)
		floats.Sub(residual, r.target)
		residual, response = r.weighted(ctx, residual), r.weighted(ctx, response)
		for _, k := range r.counted {
			v.risk += residual[k]*residual[k] + 2*r.sigma/nudge*r.probe[k]*response[k]
		}
		v.risk /= r.sigma * r.sigma * float64(max(1, len(r.counted)))
	})
	return v, cmp.Or(err, ctx.Err())
}
