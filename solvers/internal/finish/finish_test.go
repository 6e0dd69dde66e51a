package finish

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/model"
	"gapscope/solvers/internal/form"
)

// solved is a problem with its solution, worked out by hand, and an iterate near that.
type solved struct {
	problem      model.Problem
	x, y         []float64
	nearX, nearY []float64
}

func diagonal(entries ...float64) *model.Dense {
	return model.NewDense(mat.NewDiagDense(len(entries), entries))
}

func squaresAbout(b ...float64) model.Function {
	return model.Shifted{F: model.SquaredL2{Weight: 1}, By: b}
}

// lasso has xⱼ = max(0, aⱼbⱼ − 1)/aⱼ², and y = Ax − b.
func lasso() solved {
	return solved{
		problem: model.Problem{F: model.L1{Weight: 1}, G: squaresAbout(3, 4, 0.5), A: diagonal(1, 2, 1)},
		x:       []float64{2, 1.75, 0},
		y:       []float64{-1, -0.5, -0.5},
		nearX:   []float64{2.1, 1.7, 0},
		nearY:   []float64{-0.9, -0.6, -0.5},
	}
}

// finish tries to finish a run that has ended, and accepts only a point without a gap.
func (s solved) finish(ctx context.Context) (x, y []float64, offers int) {
	New(ctx, form.Normal(s.problem)).Try(s.nearX, s.nearY, 100, true, func(candidateX, candidateY []float64) bool {
		offers++
		if !(math.Abs(s.problem.Gap(candidateX, candidateY).Boxed()) < 1e-12) {
			return false
		}
		x, y = slices.Clone(candidateX), slices.Clone(candidateY)
		return true
	})
	return x, y, offers
}

func TestAnIterateOnTheRightPiecesIsFinishedAtOnce(t *testing.T) {
	for name, s := range map[string]solved{
		"lasso": lasso(),
		"rows on their bounds": {
			problem: model.Problem{
				F: model.L1{Weight: 1},
				G: model.Shifted{F: model.LinfBall(0.5), By: []float64{6, 2}},
				A: model.NewDense(mat.NewDense(2, 3, []float64{2, 0, 1, 0, 1, 1})),
			},
			x: []float64{2, 0, 1.5}, y: []float64{-0.5, -0.5},
			nearX: []float64{1.9, 0, 1.6}, nearY: []float64{-0.4, -0.6},
		},
		// The first two samples fuse at their mean, raised by half of λ = 1. The third falls by λ.
		"a fused signal in a stack": {
			problem: model.Problem{
				F: model.Zero{},
				G: model.Sum{{F: squaresAbout(1, 1.5, 9), Size: 3}, {F: model.L1{Weight: 1}, Size: 6}},
				A: model.NewStack(diagonal(1, 1, 1), model.Gradient{Planes: 1, Height: 1, Width: 3}),
			},
			x: []float64{1.75, 1.75, 8}, y: []float64{0.75, 0.25, -1, 0, 0, 0, 0.75, 1, 0},
			nearX: []float64{1.7, 1.8, 8.1}, nearY: []float64{0.7, 0.3, -0.9, 0, 0, 0, 0.7, 1, 0},
		},
	} {
		x, y, offers := s.finish(t.Context())
		if offers != 1 || x == nil || !floats.EqualApprox(x, s.x, 1e-13) || !floats.EqualApprox(y, s.y, 1e-13) {
			t.Errorf("%s: %d offers end at %v and %v", name, offers, x, y)
		}
	}
}

func TestWrongPiecesAreCorrected(t *testing.T) {
	s := lasso()
	// One entry is missing from the support, and one is in it wrongly.
	s.nearX = []float64{2, 0, 0.1}
	if x, _, offers := s.finish(t.Context()); offers < 2 || x == nil || x[2] != 0 || !floats.EqualApprox(x, s.x, 1e-13) {
		t.Errorf("%d offers end at %v", offers, x)
	}
}

func TestARunUnderWayIsTriedOnlyOnceItsPiecesHaveSettled(t *testing.T) {
	s := lasso()
	finisher := New(t.Context(), form.Normal(s.problem))
	var triedAt []int
	for _, iteration := range []int{10, 20, 30, 40, 60, 80} {
		finisher.Try(s.nearX, s.nearY, iteration, false, func(_, _ []float64) bool {
			triedAt = append(triedAt, iteration)
			return false
		})
	}
	// Pieces that have failed wait until the run is twice as long.
	if !slices.Equal(triedAt, []int{20, 40, 80}) {
		t.Errorf("the attempts came at %v", triedAt)
	}
}

func TestASystemThatCostsMoreThanTheIterationsIsNotSolved(t *testing.T) {
	const n = 400
	ones := slices.Repeat([]float64{1}, n)
	p := form.Normal(model.Problem{F: model.Zero{}, G: squaresAbout(ones...), A: diagonal(ones...)})
	for iterations, want := range map[int]bool{10: false, 1000: true} {
		if got := New(t.Context(), p).Try(ones, ones, iterations, true, func(_, _ []float64) bool { return true }); got != want {
			t.Errorf("after %d iterations, finished is %v", iterations, got)
		}
	}
}

func TestNothingIsOfferedOnceTheContextHasEnded(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, offers := lasso().finish(ctx); offers != 0 {
		t.Errorf("there were %d offers", offers)
	}
}

func TestOnlyPiecewiseQuadraticProblemsWithAMatrixHaveAFinisher(t *testing.T) {
	for name, p := range map[string]model.Problem{
		"a ball as F": {F: model.Ball{Radius: 1}, G: model.Zero{}, A: diagonal(1, 2)},
		"pairs as G":  {F: model.Zero{}, G: model.L21{Weight: 1}, A: diagonal(1, 2)},
		"a transform": {F: model.Zero{}, G: model.Zero{}, A: model.NewCosine(2)},
	} {
		if New(t.Context(), form.Normal(p)) != nil {
			t.Errorf("%s has a finisher", name)
		}
	}
}
