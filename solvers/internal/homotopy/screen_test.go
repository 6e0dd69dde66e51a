package homotopy

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/samples"
	"gapscope/model"
	"gapscope/solvers/internal/linalg"
)

// policyFor makes even a small problem outgrow its working set again and again. Half of the problems
// take long stretches, whose knots are far apart.
func policyFor(p Problem) policy {
	if p.Objective == nil || p.Objective.Box.Lower == nil {
		return policy{spare: 14, maxStretch: 200}
	}
	return policy{spare: 6, maxStretch: 20}
}

// awkward lists matrices that defeat a shortcut. Each function gives entry (i, j), and may look at
// the columns before it.
var awkward = []struct {
	name  string
	m, n  int
	entry func(random *rand.Rand, row []float64, j int) float64
}{
	{"gaussian", 25, 300, func(r *rand.Rand, _ []float64, _ int) float64 { return r.NormFloat64() }},
	{"spectra", 24, 300, func(r *rand.Rand, row []float64, j int) float64 {
		if j == 0 {
			return r.NormFloat64()
		}
		return 0.999*row[j-1] + 0.04*r.NormFloat64()
	}},
	{"duplicates", 20, 240, func(r *rand.Rand, row []float64, j int) float64 {
		if j >= 80 {
			return row[j%80] * float64(1-j/160*2)
		}
		return r.NormFloat64()
	}},
	{"ties", 15, 200, func(r *rand.Rand, _ []float64, _ int) float64 { return float64(r.IntN(3) - 1) }},
	{"units", 20, 200, func(r *rand.Rand, _ []float64, j int) float64 {
		return r.NormFloat64() * math.Pow(10, float64(j%7-3)) * float64(min(1, j%50))
	}},
	{"sparse", 60, 300, func(r *rand.Rand, _ []float64, _ int) float64 { return max(0, r.Float64()-0.92) }},
	{"tall", 400, 20, func(r *rand.Rand, _ []float64, _ int) float64 { return r.NormFloat64() + 3 }},
	{"nearly singular", 400, 12, func(r *rand.Rand, row []float64, j int) float64 {
		if j >= 6 {
			return row[j-6] + row[j-5] + math.Pow(100, float64(5-j))*r.NormFloat64()
		}
		return r.NormFloat64()
	}},
}

// eachAwkward runs a test on each of those, as a dense, a sparse and a centred matrix, with and
// without bounds and weights.
func eachAwkward(t *testing.T, test func(t *testing.T, p Problem)) {
	for k, kind := range awkward {
		for variant := range uint64(12) {
			t.Run(fmt.Sprint(kind.name, variant), func(t *testing.T) { test(t, awkwardProblem(k, variant, 0)) })
		}
	}
}

func awkwardProblem(k int, variant, seed uint64) Problem {
	kind, random := awkward[k], rand.New(rand.NewPCG(uint64(k), variant+100*seed))
	a, b := mat.NewDense(kind.m, kind.n, nil), make([]float64, kind.m)
	var is, js []int
	var values []float64
	for i := range b {
		row := a.RawRowView(i)
		for j := range row {
			row[j] = kind.entry(random, row, j)
			if row[j] != 0 {
				// Two entries share each place.
				is = append(is, i, i)
				js = append(js, j, j)
				values = append(values, row[j]/2, row[j]/2)
			}
		}
		b[i] = floats.Sum(row[:5]) + float64(random.IntN(5)-2)
	}
	p := Problem{A: model.NewDense(a), B: b, Objective: objectiveFor(variant%4, kind.n, random)}
	sparse, _ := model.NewSparse(kind.m, kind.n, is, js, values)
	switch variant / 4 {
	case 1:
		p.A = sparse
	case 2:
		p.A = samples.Sparse(sparse, b).Design(samples.Method{Standardize: true}).A
	}
	return p
}

func objectiveFor(variant uint64, n int, random *rand.Rand) *Objective {
	weights := make([]float64, n)
	box := model.Box{Lower: make([]float64, n), Upper: make([]float64, n)}
	for j := range n {
		weights[j] = float64(min(j, 1+random.IntN(3)))
		box.Lower[j], box.Upper[j] = -0.2, 0.3
		if random.IntN(20) == 0 {
			box.Lower[j] = 0.1
		}
	}
	return []*Objective{
		nil,
		Weighted(n, nil, new(model.Interval(0, math.Inf(1)))),
		Weighted(n, weights, nil),
		Weighted(n, weights, &box),
	}[variant]
}

// advanceBothWays takes a step on all of A after some of the stretches.
func advanceBothWays(path Path) {
	s, isScreened := path.(*screened)
	atEndOfStretch := isScreened && len(s.queue) == 1 && !s.whole.Done()
	if atEndOfStretch && len(s.queue[0].X.Index)%3 == 0 {
		s.queue = nil
		s.whole.prepareFullStep()
		s.whole.Advance()
		return
	}
	path.Advance()
}

// cornersOf lists those of a path, and counts the ones that came from a working set.
func cornersOf(t *testing.T, path Path) (corners []Corner, fromTrials int) {
	for ; path.Err() == nil; advanceBothWays(path) {
		c := path.Corner()
		if x, _ := path.Point(); c.Param != path.Param() || !reflect.DeepEqual(linalg.NonZero(x), c.X) {
			t.Fatalf("the point at corner %d is not the corner's", len(corners))
		}
		if s, ok := path.(*screened); ok && len(s.queue) > 0 {
			fromTrials++
		}
		corners = append(corners, c)
		if path.Done() {
			break
		}
	}
	return corners, fromTrials
}

// checkSubgradient fails unless −g lies in scale·∂f(x), each entry within its tolerance.
func checkSubgradient(t *testing.T, o *Objective, x, g []float64, scale float64, tolerance func(j int) float64) {
	t.Helper()
	if o == nil {
		o = Weighted(len(x), nil, &model.Box{})
	}
	for j, v := range x {
		least, most := o.slopes(j, v)
		lower, upper := o.Box.At(j)
		outsideBox := v < lower || v > upper
		if outsideBox || -g[j] < scale*least-tolerance(j) || -g[j] > scale*most+tolerance(j) {
			t.Fatalf("x[%d] is %g, and %g is not %g times a slope from %g to %g", j, v, -g[j], scale, least, most)
		}
	}
}

func dense(v linalg.Vector, n int) []float64 {
	return linalg.Scatter(make([]float64, n), v.Value, v.Index)
}

// residual returns Ax − b, and the length of each column.
func residual(p Problem, x []float64) (r, norms []float64) {
	r = make([]float64, len(p.B))
	p.A.Apply(r, x)
	floats.Sub(r, p.B)
	return r, linalg.ColumnScales(p.A)
}

// checkScreened follows a path with and without screening, and has each screened corner checked.
func checkScreened(t *testing.T, whole Path, screen func(team *kernel.Team) Path, check func(c Corner)) (screenedShare float64) {
	want, _ := cornersOf(t, whole)
	path := screen(nil)
	got, fromTrials := cornersOf(t, path)
	for _, c := range got {
		check(c)
	}
	if (path.Err() == nil) != (whole.Err() == nil) || (len(got) == 0) != (len(want) == 0) {
		t.Fatalf("screened, the path ends with %v, and otherwise with %v", path.Err(), whole.Err())
	}
	if again, _ := cornersOf(t, screen(kernel.NewTeam(3))); !reflect.DeepEqual(got, again) {
		t.Error("the corners depend on the number of threads")
	}
	if len(got) == 0 {
		return 0
	}
	end, wanted := got[len(got)-1], want[len(want)-1]
	if math.Abs(end.Param-wanted.Param) > 1e-7*want[0].Param || math.Abs(end.Objective-wanted.Objective) > 1e-6*wanted.Objective {
		t.Errorf("screened, the path ends at %g with %g, and otherwise at %g with %g",
			end.Param, end.Objective, wanted.Param, wanted.Objective)
	}
	return float64(fromTrials) / float64(len(got))
}

// checkLasso checks the conditions of optimality, the objective and the active columns.
func checkLasso(t *testing.T, p Problem, c Corner) {
	_, n := p.A.Dims()
	x, g := dense(c.X, n), make([]float64, n)
	r, norms := residual(p, x)
	p.A.Adjoint(g, r)
	size := linalg.Norm(p.B) + linalg.AbsDot(x, norms)
	checkSubgradient(t, p.Objective, x, g, c.Param, func(j int) float64 { return 1e-10 * norms[j] * size })
	objective := kernel.Dot(r, r) / (2 * c.Param)
	for j, v := range x {
		if p.Objective != nil {
			objective += p.Objective.value(j, v)
			continue
		}
		objective += math.Abs(v)
		aboveRounding := c.Param > 1e-8*norms[j]*size
		onBound := math.Abs(g[j]) > c.Param*(1-1e-13)
		if aboveRounding && onBound && !slices.Contains(c.ActiveColumns, j) {
			t.Fatalf("column %d is on its bound at %g, and not among %v", j, c.Param, c.ActiveColumns)
		}
	}
	if c.Param > 0 && math.Abs(c.Objective-objective) > 1e-8*objective+1e-14*size*linalg.Norm(r)/c.Param {
		t.Fatalf("the objective at %g is %.12g, not %.12g", c.Param, objective, c.Objective)
	}
}

// Here one column is nearly the sum of two others, and its weight exactly the sum of theirs.
func TestATieOfWeightsOnNearlyDependentColumnsIsNoCorner(t *testing.T) {
	for _, seed := range []uint64{57, 89} {
		p := awkwardProblem(len(awkward)-1, 2, seed)
		p.Target = 0.004
		path := NewLasso(t.Context(), p, nil)
		corners, _ := cornersOf(t, path)
		for _, c := range corners {
			checkLasso(t, p, c)
		}
		if path.Err() != nil {
			t.Errorf("seed %d: %v", seed, path.Err())
		}
	}
}

// Here two events are closer than two floats, and x moves far between them.
func TestASegmentTooSteepToFollowGivesNoWrongCorner(t *testing.T) {
	for _, seed := range []uint64{215, 486} {
		p := awkwardProblem(len(awkward)-1, 0, seed)
		for _, path := range []Path{NewLasso(t.Context(), p, nil), screenLasso(t.Context(), p, nil, policyFor(p))} {
			corners, _ := cornersOf(t, path)
			for _, c := range corners {
				checkLasso(t, p, c)
			}
			if len(corners) < 15 {
				t.Errorf("seed %d: the path ends after %d corners with %v", seed, len(corners), path.Err())
			}
		}
	}
}

func TestScreenedLassoIsOptimalOnAllOfA(t *testing.T) {
	var shares []float64
	eachAwkward(t, func(t *testing.T, p Problem) {
		if p.Objective != nil {
			p.Target = 1e-5 * NewLasso(t.Context(), p, nil).Param()
		}
		shares = append(shares, checkScreened(t, NewLasso(t.Context(), p, nil), func(team *kernel.Team) Path {
			return screenLasso(t.Context(), p, team, policyFor(p))
		}, func(c Corner) { checkLasso(t, p, c) }))
	})
	requireShare(t, shares, 0.8)
}

// requireShare fails unless a working set gave that share of a typical path.
func requireShare(t *testing.T, shares []float64, least float64) {
	slices.Sort(shares)
	if len(shares) > 10 && shares[len(shares)/2] < least {
		t.Errorf("the working set gave only these shares of the corners: %.2f", shares)
	}
}

// checkHoudini checks that x is feasible, and y a certificate for it.
func checkHoudini(t *testing.T, p Problem) (screenedShare float64) {
	m, n := p.A.Dims()
	return checkScreened(t, NewHoudini(t.Context(), p, nil), func(team *kernel.Team) Path {
		return screenHoudini(t.Context(), p, team, policyFor(p))
	}, func(c Corner) {
		x, y := dense(c.X, n), dense(c.Y, m)
		g := make([]float64, n)
		r, norms := residual(p, x)
		p.A.Adjoint(g, y)
		rows := linalg.RowScales(p.A, norms)
		checkSubgradient(t, p.Objective, x, g, 1, func(j int) float64 { return 1e-8 + 1e-10*norms[j]*linalg.AbsDot(y, rows) })
		for i, v := range r {
			bound := c.Param * orOnes(p.Widths, m)[i]
			tolerance := 1e-9 * (math.Abs(p.B[i]) + c.Param + rows[i]*linalg.AbsDot(x, norms))
			if math.Abs(v) > bound+tolerance || y[i] != 0 && math.Abs(v-math.Copysign(bound, y[i])) > tolerance {
				t.Fatalf("row %d has the residual %g and the weight %g, with its bound at %g", i, v, y[i], bound)
			}
		}
	})
}

func TestScreenedHoudiniIsOptimalOnAllOfA(t *testing.T) {
	var shares []float64
	eachAwkward(t, func(t *testing.T, p Problem) {
		if m, n := p.A.Dims(); m < n && linalg.NewDense(p.A, nil) != nil {
			if p.Objective != nil {
				p.Widths = slices.Repeat([]float64{1, 0.5, 2, 1, 1, 1, 0}, m)[:m]
			}
			shares = append(shares, checkHoudini(t, p))
		}
	})
	requireShare(t, shares, 0.7)
}

func TestScreenedDantzigIsOptimalOnAllOfA(t *testing.T) {
	var shares []float64
	eachAwkward(t, func(t *testing.T, p Problem) {
		_, n := p.A.Dims()
		correlations := make([]float64, n)
		p.A.Adjoint(correlations, p.B)
		p.A, p.B = model.NewGram(p.A), correlations
		if p.Objective != nil {
			// These paths are long.
			p.Target = 0.1 * NewHoudini(t.Context(), p, nil).Param()
		}
		shares = append(shares, checkHoudini(t, p))
	})
	requireShare(t, shares, 0.7)
}
