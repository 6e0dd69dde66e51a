package homotopy

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/internal/samples"
	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

// Some columns reach a bound only between two knots.
func TestVerifyMissesNoColumnOfThePath(t *testing.T) {
	const m, n, length = 30, 200, 150
	for seed := range uint64(6) {
		random := rand.New(rand.NewPCG(seed, 9))
		a := mat.NewDense(m, n, nil)
		b := make([]float64, m)
		correlations := make([]float64, n)
		for i := range b {
			for j, row := 0, a.RawRowView(i); j < n; j++ {
				row[j] = awkward[1].entry(random, row, j)
			}
			b[i] = random.NormFloat64()
		}
		x, always := model.NewDense(a), policy{spare: 1, maxStretch: 1}
		x.Adjoint(correlations, b)
		for name, start := range map[string]func() Path{
			"lasso": func() Path { return screenLasso(t.Context(), Problem{A: x, B: b}, nil, always) },
			"linf":  func() Path { return screenHoudini(t.Context(), Problem{A: x, B: b}, nil, always) },
			"dantzig": func() Path {
				return screenHoudini(t.Context(), Problem{A: model.NewGram(x), B: correlations}, nil, always)
			},
		} {
			corners, _ := cornersOf(t, start())
			var used []int
			for _, c := range corners[2:min(length, len(corners)-1)] {
				used = linalg.Union(used, c.ActiveColumns)
				if name == "dantzig" {
					used = linalg.Union(used, c.ActiveRows)
				}
			}
			for _, j := range used {
				whole := start().(*screened).whole
				if slices.Contains(whole.needed(), j) {
					continue
				}
				trial := whole.newTrial(slices.Delete(linalg.Range(n), j, j+1))
				if stretch, _ := follow(trial, length); trial.Err() == nil {
					if doubtful, _, err := trial.verify(stretch); doubtful == 0 && err == nil {
						t.Errorf("%s, seed %d: a stretch passes without column %d", name, seed, j)
					}
				}
			}
		}
	}
}

func TestImagesStayWithinTheRadius(t *testing.T) {
	const m, n, corners = 7, 5, 30
	random := rand.New(rand.NewPCG(7, 8))
	normal := func(n int) []float64 {
		v := make([]float64, n)
		for j := range v {
			v[j] = random.NormFloat64()
		}
		return v
	}
	for trial := range 40 {
		p := Problem{A: model.NewDense(mat.NewDense(m, n, normal(m*n))), B: make([]float64, m)}
		primal := trial%2 == 0
		if primal {
			p.B = normal(m)
		}
		var path polyline
		var images [][]float64
		for k, v := 0, make([]float64, n); k <= corners; k++ {
			floats.Add(v, normal(n))
			u, _ := residual(p, v)
			w, param := make([]float64, n), math.Pow(0.9, float64(k))
			p.A.Adjoint(w, u)
			path.add(param, v, w)
			if primal {
				floats.Scale(1/param, u)
			}
			images = append(images, u)
		}
		at := chooseKnots(corners, trial%4 < 2, false)
		var farthest float64
		from := 0
		for _, to := range at {
			line := floats.SubTo(make([]float64, m), images[to], images[from])
			for _, u := range images[from:to] {
				off := floats.SubTo(make([]float64, m), u, images[from])
				floats.AddScaled(off, -min(1, max(0, floats.Dot(off, line)/floats.Dot(line, line))), line)
				farthest = max(farthest, linalg.Norm(off))
			}
			from = to
		}
		radius := path.radius(at, make([]float64, n), primal)
		if from != corners || radius < farthest*(1-1e-9) || radius > 10*farthest {
			t.Errorf("the knots %v give the radius %g, and an image is %g away", at, radius, farthest)
		}
	}
}

func TestNearestTakesTheLeastClearances(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		w := newPolytope(make([]float64, 1+random.IntN(200)))
		count := 1 + random.IntN(20)
		set := subset{0, 7}
		var outside, found []float64
		for j := range w.clearance {
			w.clearance[j] = float64(random.IntN(40) - 5)
			if !slices.Contains(set, j) {
				outside = append(outside, w.clearance[j])
			}
		}
		found = samples.Pick(w.clearance, w.nearest(set, count))
		slices.Sort(outside)
		slices.Sort(found)
		if !slices.Equal(found, outside[:min(count, len(outside))]) {
			t.Fatalf("the least %d of %v are not %v", count, outside, found)
		}
	}
}
