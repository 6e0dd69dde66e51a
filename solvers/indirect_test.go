package solvers_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"gapscope/internal/job/recheck"
	"gapscope/model"
	"gapscope/solvers"
)

// seenPicture is fit(Ku − f) + λ·TV(u) over a box, for blocks of random shades and noise.
type seenPicture struct {
	gradient model.Gradient
	k        model.Operator
	fit      model.Function
	data     []float64
	box      model.Box
	fitFirst bool
}

var waysToSee = []string{"blur", "symmetric blur", "wide blur", "mask", "sparse", "dense"}

func newSeenPicture(t *testing.T, random *rand.Rand, way string, g model.Gradient, fit model.Function) seenPicture {
	t.Helper()
	_, n := g.Dims()
	shares := func(count int) []float64 {
		v := make([]float64, count)
		for i := range v {
			v[i] = 2 * random.Float64() / float64(count)
		}
		return v
	}
	p := seenPicture{gradient: g, fit: fit, box: model.Interval(0.1, 0.9), fitFirst: random.IntN(2) == 0}
	var err error
	switch way {
	case "blur":
		p.k, err = model.NewConvolution(g.Planes, g.Height, g.Width, mat.NewDense(5, 3, shares(15)))
	case "symmetric blur":
		p.k, err = model.NewConvolution(g.Planes, g.Height, g.Width, mat.NewDense(3, 3, []float64{0, 0.1, 0, 0.2, 0.5, 0.2, 0, 0.1, 0}))
	case "wide blur":
		p.k, err = model.NewConvolution(g.Planes, g.Height, g.Width, mat.NewDense(41, 41, shares(41*41)))
	case "mask":
		mask := make(model.Mask, n)
		for i := range mask {
			mask[i] = i == 0 || random.IntN(2) == 0
		}
		p.k = mask
	case "sparse":
		var rows, columns []int
		for k := range 5 * n {
			rows, columns = append(rows, random.IntN(n/2+1)), append(columns, k%n)
		}
		p.k, err = model.NewSparse(n/2+1, n, rows, columns, slices.Repeat([]float64{1}, 5*n))
	case "dense":
		p.k = model.NewDense(mat.NewDense(9, n, shares(9*n)))
	}
	if err != nil {
		t.Fatal(err)
	}
	clean := make([]float64, n)
	for i := range clean {
		clean[i] = float64((i%g.Width/3+i/g.Width/2)%3)/2 + 0.05*random.NormFloat64()
	}
	m, _ := p.k.Dims()
	p.data = make([]float64, m)
	p.k.Apply(p.data, clean)
	return p
}

// problem states it. Wrapped in a sum of one block, the fit is not recognised, and gets the general step and repair.
func (p seenPicture) problem(t *testing.T, recognised bool) model.Problem {
	t.Helper()
	differences, _ := p.gradient.Dims()
	parts := []model.Operator{p.gradient, p.k}
	g := model.Sum{{F: model.L21{Weight: 0.05}, Size: differences}, {F: model.Shifted{F: p.fit, By: p.data}, Size: len(p.data)}}
	if !recognised {
		g[1].F = model.Sum{g[1]}
	}
	if p.fitFirst {
		slices.Reverse(parts)
		slices.Reverse(g)
	}
	f, err := model.NewBoxed(model.Zero{}, p.box)
	if err != nil {
		t.Fatal(err)
	}
	return model.Problem{F: f, G: g, A: model.NewStack(parts...)}
}

var (
	pictureFits    = []model.Function{model.SquaredL2{Weight: 2}, model.L1{Weight: 0.5}}
	pictureMethods = []solvers.Method{solvers.Restarted{}, solvers.PDHG{}, solvers.ADMM{}}
)

func TestEverySampleOfASeenPictureEnclosesTheOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	shapes := []model.Gradient{{Planes: 1, Height: 6, Width: 7}, {Planes: 3, Height: 3, Width: 4}, {Planes: 1, Height: 1, Width: 9}}
	for _, way := range waysToSee {
		for _, fit := range pictureFits {
			for _, g := range shapes {
				checkEverySample(t, fmt.Sprintf("%s, %T, %v", way, fit, g), newSeenPicture(t, random, way, g, fit))
			}
		}
	}
}

// checkEverySample compares each method's bounds, as it runs, with those of the general step at its end.
func checkEverySample(t *testing.T, name string, seen seenPicture) {
	t.Helper()
	p := seen.problem(t, true)
	best, err := solvers.Solve(t.Context(), seen.problem(t, false), solvers.Restarted{}, solvers.Settings{Tol: 1e-6, MaxIter: 200_000})
	if err != nil || best.Status != solvers.Optimal {
		t.Fatal(name, best.Status, err)
	}
	for _, method := range pictureMethods {
		// A start from elsewhere must not spoil the first bound.
		from := slices.Repeat([]float64{-0.3}, len(best.Y))
		run, err := solvers.Start(t.Context(), p, method, solvers.Settings{Tol: 1e-4, MaxIter: 50_000, Y: from})
		if err != nil {
			t.Fatal(err)
		}
		for s := run.Sample(); ; s = run.Advance(t.Context(), 1+s.Iteration/10) {
			want := p.Gap(run.Iterate()).Boxed()
			encloses := s.Dual <= best.Primal*(1+1e-12) && s.Primal >= best.Dual*(1-1e-12)
			gapAgrees := math.Abs(s.Terms.Boxed()-want) < 1e-9
			if !encloses || !gapAgrees {
				t.Fatalf("%s, %T: at %d, [%g, %g] and the gap %g; want %g inside, and %g",
					name, method, s.Iteration, s.Dual, s.Primal, s.Terms.Boxed(), best.Primal, want)
			}
			if s.Status != solvers.Running {
				break
			}
		}
		// Plain PDHG with σ = τ may run out of iterations.
		mustConverge := method != solvers.PDHG{}
		r := run.Result()
		if err := recheck.Bounds(p, r); err != nil || mustConverge && r.Status != solvers.Optimal {
			t.Errorf("%s, %T: %v, %v", name, method, r.Status, err)
		}
	}
}

func TestTheFusedStepOfASeenPictureIsPlainPDHG(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	for _, way := range waysToSee {
		for _, fit := range pictureFits {
			seen := newSeenPicture(t, random, way, model.Gradient{Planes: 2, Height: 7, Width: 5 + random.IntN(9)}, fit)
			_, n := seen.k.Dims()
			var points [2][]float64
			for i, recognised := range []bool{true, false} {
				run, err := solvers.Start(t.Context(), seen.problem(t, recognised), solvers.PDHG{}, solvers.Settings{X: make([]float64, n)})
				if err != nil {
					t.Fatal(err)
				}
				run.Advance(t.Context(), 10)
				x, y := run.Iterate()
				points[i] = slices.Concat(x, y)
			}
			if !slices.EqualFunc(points[0], points[1], func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
				t.Errorf("%s, %T: the iterates differ", way, fit)
			}
		}
	}
}

func TestAWrongOperatorIsFoundInAStack(t *testing.T) {
	p := model.Problem{F: model.Interval(0, 1), G: model.L1{Weight: 1}, A: model.NewStack(model.NewCosine(3), forgetful{3})}
	_, err := solvers.Solve(t.Context(), p, solvers.Restarted{}, solvers.Settings{MaxIter: 10})
	if !errors.Is(err, solvers.ErrInconsistent) {
		t.Errorf("got %v", err)
	}
}

func TestWithoutABoxASeenPictureHasNoLowerBound(t *testing.T) {
	seen := newSeenPicture(t, rand.New(rand.NewPCG(9, 9)), "blur", model.Gradient{Planes: 1, Height: 6, Width: 7}, pictureFits[0])
	for _, seen.box = range []model.Box{{}, model.Interval(0, math.Inf(1))} {
		p := seen.problem(t, true)
		run, err := solvers.Start(t.Context(), p, solvers.Restarted{}, solvers.Settings{NoRepair: true})
		if err != nil {
			t.Fatal(err)
		}
		s := run.Advance(t.Context(), 10)
		want := p.Gap(run.Iterate())
		outsideAgrees := s.Terms.BoxedConjugate.Outside == want.BoxedConjugate.Outside && s.Terms.FConjugate.Outside == 42
		if !math.IsInf(s.Dual, -1) || !outsideAgrees {
			t.Errorf("the bound is %g, with %+v; want %+v", s.Dual, s.Terms, want)
		}
	}
}

func TestThreadsChangeNoBitOfASeenPicture(t *testing.T) {
	for _, way := range waysToSee {
		seen := newSeenPicture(t, rand.New(rand.NewPCG(10, 10)), way, model.Gradient{Planes: 3, Height: 75, Width: 83}, pictureFits[0])
		for _, method := range pictureMethods[:2] {
			var want solvers.Result
			for _, threads := range []int{1, 3} {
				got, err := solvers.Solve(t.Context(), seen.problem(t, true), method, solvers.Settings{MaxIter: 45, Threads: threads})
				if threads == 1 {
					want = got
				}
				sameBounds := got.Primal == want.Primal && got.Dual == want.Dual
				samePoints := slices.Equal(got.X, want.X) && slices.Equal(got.Y, want.Y)
				if err != nil || !sameBounds || !samePoints {
					t.Errorf("%s by %T differs on %d threads: %v", way, method, threads, err)
				}
			}
		}
	}
}

func TestAStepOfASeenPictureAllocatesNothing(t *testing.T) {
	for _, way := range waysToSee {
		seen := newSeenPicture(t, rand.New(rand.NewPCG(11, 11)), way, model.Gradient{Planes: 1, Height: 60, Width: 60}, pictureFits[0])
		for _, method := range pictureMethods[:2] {
			run, err := solvers.Start(t.Context(), seen.problem(t, true), method, solvers.Settings{Threads: 1})
			if err != nil {
				t.Fatal(err)
			}
			// Each call goes on to the next check.
			if count := testing.AllocsPerRun(4, func() { run.Advance(t.Context(), math.MaxInt) }); count > 0 {
				t.Errorf("%s by %T allocates %g times between two checks", way, method, count)
			}
		}
	}
}
