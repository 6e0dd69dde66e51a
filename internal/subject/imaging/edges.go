package imaging

import (
	"context"
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"gapscope/internal/base/memory"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/numeric/blur"
	"gapscope/internal/spec"
	"gapscope/model"
	"gapscope/solvers"
)

// These were measured on crops of photographs that were blurred before the cut, and after it.
const (
	// settledGap is the relative gap below which the misfit is the problem's, and not the solver's.
	settledGap = 1e-3
	// reliefIterations let free edges take up most of the misfit that mirrored ones leave.
	reliefIterations = 150
	// largestProbe bounds the pixels of that solve, which a huge kernel would make longer than the one before it.
	largestProbe = 1_500_000
	// A misfit counts as at most clipDeviations of the noise, so that no few pixels decide.
	clipDeviations = 4
	// impulseShare of the range is the misfit from which an ℓ1 fit has set a pixel aside. Free edges may absorb it by chance.
	impulseShare = 0.25
	// roundingShare of the range is the least noise: half a level of 8 bits.
	roundingShare = 2e-3
	// These are more relief than free edges give by fitting noise, under either fit.
	squaredChance, absoluteChance = 0.17, 0.3
	// leastBorder is added to the count of the border's pixels, since on a few the gain is luck.
	leastBorder = 16
)

// Advice suggests free edges if they would remove the misfit that mirrored ones leave at the border, and is
// otherwise "". That takes a short solve. s are the resolved settings that gave the result.
func (p *Picture) Advice(ctx context.Context, s spec.Settings, result solvers.Result, budget *job.Budget) string {
	// A picture with a truth was blurred here, with mirrored edges.
	mayBeCropped := p.Blur() != nil && p.freeBlur() == nil && p.Instance.Truth == nil
	if !mayBeCropped || !(result.RelativeGap() <= settledGap) {
		return ""
	}
	chance := squaredChance
	if p.fitsInL1() {
		chance = absoluteChance
	}
	var relief float64
	err := budget.Turn(ctx, func() { relief = p.relief(ctx, s, job.Point{X: result.X, Y: result.Y}, budget.Threads()) })
	if err != nil || !(relief > chance) {
		return ""
	}
	return "the misfit lies at the border, as if the scene went on beyond the frame; try --edges free"
}

// relief is the mean fall in the squared misfit at the border when the edges of a solution are freed, in variances of
// the noise. It is 0 where that cannot be told.
func (p *Picture) relief(ctx context.Context, s spec.Settings, from job.Point, threads int) float64 {
	free := p.mirroredBlur().Least().Freed()
	crops := p.alongBorder(free)
	if len(crops) == 0 {
		return 0
	}
	stack := p.stacked(crops)
	free.Planes = stack.Planes
	free.Height = stack.Height
	free.Width = stack.Width
	before, after, ok := p.misfits(ctx, s, from, free, crops, threads)
	if !ok {
		return 0
	}
	sigma := max(lowerDeviation(stack), medianDeviation(after), roundingShare*p.Shades().Span())
	clipped := func(misfit float64) float64 { return min(misfit*misfit/(sigma*sigma), clipDeviations*clipDeviations) }
	impulse := math.Inf(1)
	if p.fitsInL1() {
		impulse = impulseShare * p.Shades().Span()
	}
	var fall, border float64
	for k, beyond := range p.sharesBeyond(free.Kernel, crops) {
		if beyond > borderShare && p.isInner(crops, k) && math.Abs(before[k]) < impulse {
			fall += clipped(before[k]) - clipped(after[k])
			border++
		}
	}
	return fall / (border + leastBorder)
}

// misfits returns Ku − f on some crops, at a solution with mirrored edges and after a short solve from there with
// free ones. free is the blur on the stack of those crops.
func (p *Picture) misfits(
	ctx context.Context, s spec.Settings, from job.Point, free blur.Problem, crops []crop, threads int,
) (before, after []float64, ok bool) {
	height, width := free.Scene()
	gradient := model.Gradient{Planes: free.Planes, Height: height, Width: width}
	differences, n := gradient.Dims()
	v := job.SolverNamed(job.Adaptive).RunVectors(p.Instance)
	if n > largestProbe || memory.Check("testing the edges", 8*float64(n)*(v.X+3*v.Y)) != nil {
		return nil, nil, false
	}
	k := free.Kernel
	mirrored, err := model.NewConvolution(free.Planes, free.Height, free.Width, mat.NewDense(k.Height, k.Width, k.Values))
	if err != nil {
		return nil, nil, false
	}
	problem, err := p.Instance.Problem(s)
	if err != nil {
		return nil, nil, false
	}
	valid := mirrored.Valid()
	measured := cut(p, p.Pix, crops)
	problem.A = model.NewStack(gradient, valid)
	problem.G = IndirectG(p.fit(), measured, differences, s.Param.Value)
	start := p.onScenes(from, free, crops)
	settings := solvers.Settings{X: start.X, Y: start.Y, MaxIter: reliefIterations, NoRepair: true, Threads: threads}
	result, err := solvers.Solve(ctx, problem, solvers.Restarted{}, settings)
	if err != nil || ctx.Err() != nil {
		return nil, nil, false
	}
	misfit := func(x []float64) []float64 {
		r := make([]float64, len(measured))
		valid.Apply(r, x)
		floats.Sub(r, measured)
		return r
	}
	return misfit(start.X), misfit(result.X), true
}

// onScenes restates a point under mirrored edges for some stacked crops with free ones.
func (p *Picture) onScenes(from job.Point, free blur.Problem, crops []crop) job.Point {
	x := around(free, crops, func(plane int, at image.Point) float64 {
		return from.X[(plane*p.Height+blur.Mirror(at.Y, p.Height))*p.Width+blur.Mirror(at.X, p.Width)]
	})
	n, size := len(x), len(p.Pix)
	y := make([]float64, 2*n)
	free.Pad(y[:n], cut(p, from.Y, crops))
	free.Pad(y[n:], cut(p, from.Y[size:], crops))
	return job.Point{X: x, Y: append(y, cut(p, from.Y[2*size:], crops)...)}
}

// The lower quartile and the median of the size of a standard normal variable.
const normalQuartile, normalMedian = 0.3186, 0.6745

func medianDeviation(v []float64) float64 { return sizeQuantile(0.5, v) / normalMedian }

// lowerDeviation is that of white noise on a picture, from its second differences along both axes. Their lower
// quartile is blind to edges, and to impulses.
func lowerDeviation(img *data.Image) float64 {
	bends := slices.Clone(img.Pix)
	gain := 1.0
	for _, axis := range [][2]int{{img.Width, 1}, {img.Height, img.Width}} {
		length, step := axis[0], axis[1]
		if length < 3 {
			continue
		}
		// The few that run over the end of a row or a plane are as harmless as edges.
		for at := range len(bends) - 2*step {
			bends[at] += bends[at+2*step] - 2*bends[at+step]
		}
		bends = bends[:len(bends)-2*step]
		gain *= math.Sqrt(6)
	}
	return sizeQuantile(0.25, bends) / normalQuartile / gain
}

func sizeQuantile(share float64, v []float64) float64 {
	sizes := make([]float64, len(v))
	for i := range v {
		sizes[i] = math.Abs(v[i])
	}
	slices.Sort(sizes)
	return stat.Quantile(share, stat.Empirical, sizes, nil)
}
