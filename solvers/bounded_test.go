package solvers_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/model"
	"gapscope/solvers"
)

var tiedProblems = flag.Int("tied", 150, "how many small integer problems each path is checked on")

// tied is a small problem in whole numbers, where ties are the rule.
type tied struct {
	a                  *mat.Dense
	b, penalty, widths []float64
	box                model.Box
}

// pick draws n values from those given.
func pick(random *rand.Rand, n int, from ...float64) []float64 {
	return matrix(1, n, func(int, int) float64 { return from[random.IntN(len(from))] }).RawRowView(0)
}

func newTied(random *rand.Rand) tied {
	m, n := 2+random.IntN(7), 1+random.IntN(6)
	inf := math.Inf(1)
	entries := [][]float64{{0, 1}, {-1, 1}, {-2, -1, 0, 1, 2, 3}}[random.IntN(3)]
	p := tied{
		a:       mat.NewDense(m, n, pick(random, m*n, entries...)),
		b:       pick(random, m, -2, -1, 0, 1, 2, 4),
		penalty: pick(random, n, 1),
		widths:  pick(random, m, 1),
		box:     model.Box{Lower: pick(random, n, -inf), Upper: pick(random, n, inf)},
	}
	if random.IntN(2) == 0 {
		p.penalty = pick(random, n, 0, 1, 1, 2)
	}
	if random.IntN(2) == 0 {
		p.widths = pick(random, m, 0, 1, 1, 1, 2)
	}
	intervals := [][2]float64{{0, inf}, {-inf, 0}, {-1, 1}, {0, 1}, {0.5, 2}, {-inf, -1}, {1, 1}, {-0.5, inf}, {-inf, inf}}
	for j := 0; j < n && random.IntN(8) > 0; j++ {
		sides := intervals[random.IntN(len(intervals))]
		p.box.Lower[j], p.box.Upper[j] = sides[0], sides[1]
	}
	return p
}

func (p tied) settings(widths []float64) solvers.PathSettings {
	return solvers.PathSettings{Box: &p.box, Weights: &solvers.Weights{Columns: p.penalty, Widths: widths}}
}

// f returns factor·Σ cⱼ|xⱼ| on the box.
func (p tied) f(factor float64) model.Function {
	f, _ := model.NewBoxed(model.WeightedL1{Weights: floats.ScaleTo(make([]float64, len(p.penalty)), factor, p.penalty)}, p.box)
	return f
}

// program has x⁺ and x⁻ with that cost, and further variables after them.
func (p tied) program(factor float64, further ...float64) *program {
	var cost []float64
	for _, c := range p.penalty {
		cost = append(cost, factor*c, factor*c)
	}
	lp := &program{cost: exactVector(append(cost, further...))}
	for j := range p.penalty {
		row := make([]float64, 2*j+2)
		row[2*j], row[2*j+1] = 1, -1
		lp.between(p.box.Lower[j], p.box.Upper[j], 0, exactVector(row))
	}
	return lp
}

func (p tied) linfOptimum(delta float64) float64 {
	lp, columns := p.program(1), exactColumns(p.a, false)
	for i, b := range p.b {
		lp.between(-delta*p.widths[i], delta*p.widths[i], b, splitRow(columns, i))
	}
	return lp.optimum()
}

func (p tied) tube(delta float64) model.Box {
	upper := floats.ScaleTo(make([]float64, len(p.b)), delta, p.widths)
	return model.Box{Lower: floats.ScaleTo(make([]float64, len(p.b)), -1, upper), Upper: upper}
}

func (p tied) pinballOptimum(loss model.Pinball, lambda float64) float64 {
	further := []float64{0, 0}
	for i := range p.b {
		lower, upper := loss.Slopes.At(i)
		further = append(further, upper, -lower)
	}
	lp, columns := p.program(lambda, further...), exactColumns(p.a, false)
	for i, b := range loss.Target {
		rest := make([]float64, 4+2*i)
		rest[0], rest[1] = 1, -1         // the intercept
		rest[2+2*i], rest[3+2*i] = 1, -1 // the residual of row i
		lp.between(0, 0, b, append(splitRow(columns, i), exactVector(rest)...))
	}
	return lp.optimum()
}

// isFarkas reports whether ⟨y, Ax − z⟩ > 0 for all x in the box and z in the tube.
func (p tied) isFarkas(y []float64, delta float64) bool {
	xi := times(p.a.T(), y)
	for j, v := range xi {
		xi[j] = -v
		if math.Abs(v) < 1e-12*maxAbs(y) {
			xi[j] = 0
		}
	}
	return p.box.Support(xi)+floats.Dot(p.b, y)+p.tube(delta).Support(y) < 0
}

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-9*(1+math.Abs(want)) }

type breakpoints = iter.Seq2[solvers.Breakpoint, error]

// segments calls check at a point above the first breakpoint and inside each segment, with x
// there, and returns the last breakpoint and how the path ended.
func segments(path breakpoints, n int, check func(param float64, x []float64) error) (last, end solvers.Breakpoint, err error) {
	last.Param = math.Inf(1)
	for p, err := range path {
		if err != nil {
			return last, p, err
		}
		param, x := 2*p.Param+1, p.X.Dense(n)
		if p.Param >= last.Param {
			return last, p, fmt.Errorf("the parameter does not fall at %g", p.Param)
		}
		if p.Stop.Kind != solvers.PathStart {
			param = (p.Param + last.Param) / 2
			floats.Add(x, last.X.Dense(n))
			floats.Scale(0.5, x)
		}
		if err := check(param, x); err != nil {
			return last, p, fmt.Errorf("at %g: %w", param, err)
		}
		last = p
	}
	if last.Param != 0 {
		return last, end, fmt.Errorf("the path stops at %g", last.Param)
	}
	return last, end, nil
}

func forTied(t *testing.T, check func(p tied, random *rand.Rand) error) {
	t.Parallel()
	for seed := range *tiedProblems {
		random := seeded(seed)
		if err := check(newTied(random), random); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

// solvedAs checks an exact method's verdict and bounds against the optimum.
func solvedAs(problem model.Problem, method solvers.Method, optimum float64) (solvers.Result, error) {
	r, err := solvers.Solve(context.Background(), problem, method, solvers.Settings{Tol: 1e-8})
	rightlyInfeasible := r.Status == solvers.Infeasible && math.IsInf(optimum, 1)
	rightlyOptimal := r.Status == solvers.Optimal && near(r.Primal, optimum) && near(r.Dual, optimum)
	if err == nil && !rightlyInfeasible && !rightlyOptimal {
		err = fmt.Errorf("%v with the bounds %g and %g, for the optimum %g: %s", r.Status, r.Dual, r.Primal, optimum, r.Message)
	}
	return r, err
}

func TestBoundedLinfPathsMatchRationalSimplex(t *testing.T) {
	forTied(t, func(p tied, random *rand.Rand) error {
		a := model.NewDense(p.a)
		path := solvers.LinfPath(context.Background(), a, p.b, p.settings(p.widths))
		last, end, err := segments(path, len(p.penalty), func(delta float64, x []float64) error {
			for i, ax := range times(p.a, x) {
				if math.Abs(ax-p.b[i]) > delta*p.widths[i]+1e-9 {
					return fmt.Errorf("row %d is outside the tube", i)
				}
			}
			if got, want := p.f(1).Value(x), p.linfOptimum(delta); !near(got, want) {
				return fmt.Errorf("the objective is %g, not %g", got, want)
			}
			return nil
		})
		below := min(last.Param*(1-1e-6), 1e3)
		if errors.Is(err, solvers.ErrInfeasible) && p.isFarkas(end.Y.Dense(len(p.b)), below) {
			err = nil
		}
		delta := float64(random.IntN(6)) / 2
		problem := model.Problem{F: p.f(1), G: model.Shifted{F: p.tube(delta), By: p.b}, A: a}
		r, solveErr := solvedAs(problem, solvers.Houdini{}, p.linfOptimum(delta))
		if r.Status == solvers.Infeasible && !p.isFarkas(r.Y, delta) {
			solveErr = errors.New("infeasible without a certificate")
		}
		return errors.Join(err, solveErr)
	})
}

func TestBoundedLassoPathsAreFixedPointsOfTheProximalStep(t *testing.T) {
	forTied(t, func(p tied, _ *rand.Rand) error {
		a := model.NewDense(p.a)
		path := solvers.LassoPath(context.Background(), a, p.b, p.settings(nil))
		_, _, err := segments(path, len(p.penalty), func(lambda float64, x []float64) error {
			step := times(p.a.T(), floats.SubTo(make([]float64, len(p.b)), p.b, times(p.a, x)))
			floats.Add(step, x)
			p.f(1).Prox(step, step, lambda)
			if !floats.EqualApprox(step, x, 1e-9) {
				return fmt.Errorf("%v is not optimal", x)
			}
			problem := model.Problem{F: p.f(1), G: solvers.Lasso(a, p.b, lambda).G, A: a}
			_, err := solvedAs(problem, solvers.Homotopy{}, problem.F.Value(x)+problem.G.Value(times(p.a, x)))
			return err
		})
		return err
	})
}

func TestPinballPathsMatchRationalSimplex(t *testing.T) {
	forTied(t, func(p tied, random *rand.Rand) error {
		loss := model.Quantile(p.b, float64(1+random.IntN(3))/4)
		if random.IntN(2) == 0 {
			loss = model.Hinge(pick(random, len(p.b), -1, 1))
		}
		var a model.Operator = model.NewDense(p.a)
		if random.IntN(3) == 0 {
			a = sparseOf(p.a)
		}
		var points []solvers.Breakpoint
		for point, err := range solvers.PinballPath(context.Background(), a, loss, p.settings(nil)) {
			if err != nil {
				return err
			}
			points = append(points, point)
		}
		above := 2*points[0].Param + 1
		for k, point := range points {
			x := point.X.Dense(len(p.penalty))
			var misfit float64
			for i, ax := range times(p.a, x) {
				lower, upper := loss.Slopes.At(i)
				r := loss.Target[i] - ax - point.Intercept
				misfit += max(lower*r, upper*r)
			}
			for _, lambda := range []float64{above, point.Param} {
				if got, want := misfit+p.f(lambda).Value(x), p.pinballOptimum(loss, lambda); !near(got, want) {
					return fmt.Errorf("breakpoint %d has the objective %g at %g, not %g", k, got, lambda, want)
				}
			}
			above = point.Param
			if k > 0 && near(p.f(1).Value(x), p.f(1).Value(points[k-1].X.Dense(len(x)))) {
				return fmt.Errorf("breakpoint %d is no corner of the optimal value", k-1)
			}
		}
		if above != 0 {
			return fmt.Errorf("the path stops at %g", above)
		}
		lambda := float64(random.IntN(5)) / 4
		_, err := solvedAs(model.Problem{F: p.f(lambda), G: loss, A: a}, solvers.Houdini{}, p.pinballOptimum(loss, lambda))
		return err
	})
}

func sparseOf(a *mat.Dense) *model.Sparse {
	m, n := a.Dims()
	var rows, columns []int
	var values []float64
	for k, v := range a.RawMatrix().Data {
		if v != 0 {
			rows = append(rows, k/n)
			columns = append(columns, k%n)
			values = append(values, v)
		}
	}
	sparse, _ := model.NewSparse(m, n, rows, columns, values)
	return sparse
}

// Every family's paths must reach their end, whatever the bounds.
func TestBoundedPathsOfAwkwardSystemsAreCertified(t *testing.T) {
	for name, s := range families(seeded(3)) {
		m, n := s.a.Dims()
		a, random := model.NewDense(s.a), seeded(m)
		size := max(maxAbs(s.b), 1e-9) / max(maxAbs(s.a.RawMatrix().Data), 1e-300)
		weights := &solvers.Weights{Columns: pick(random, n, 0, 0.5, 1, 1, 1, 1, 1, 1, 2, 3)}
		for what, settings := range map[string]solvers.PathSettings{
			"x ≥ 0":       {Box: new(model.Interval(0, math.Inf(1)))},
			"a tight box": {Box: new(model.LinfBall(size / 10))},
			"weights":     {Weights: weights},
		} {
			for problem, path := range map[string]breakpoints{
				"linf":     solvers.LinfPath(t.Context(), a, s.b, settings),
				"lasso":    solvers.LassoPath(t.Context(), a, s.b, settings),
				"quantile": solvers.PinballPath(t.Context(), a, model.Quantile(s.b, 0.3), settings),
			} {
				_, _, err := segments(path, n, func(float64, []float64) error { return nil })
				if err != nil && !errors.Is(err, solvers.ErrInfeasible) {
					t.Errorf("%s of %s with %s: %v", problem, name, what, err)
				}
			}
		}
	}
}

func TestEntriesReachAndLeaveTheirBoundsAsEvents(t *testing.T) {
	a := model.NewDense(mat.NewDense(1, 2, []float64{2, 1}))
	var got []string
	for p, err := range solvers.LinfPath(t.Context(), a, []float64{4}, solvers.PathSettings{Box: new(model.Interval(0, 1))}) {
		got = append(got, fmt.Sprint(p.Param, p.Stop, p.AtBounds.Members, p.AtBounds.Entered, err))
	}
	want := []string{
		fmt.Sprint(4, solvers.Event{Kind: solvers.PathStart}, []int{}, []int{}, nil),
		fmt.Sprint(2, solvers.Event{Kind: solvers.EntryReachesBound, Index: 0, Sign: 1}, []int{0}, []int{0}, nil),
		fmt.Sprint(1, solvers.Event{Kind: solvers.EntryReachesBound, Index: 1, Sign: 1}, []int{0, 1}, []int{1}, nil),
		fmt.Sprint(0, solvers.Event{}, []int{}, []int{}, solvers.ErrInfeasible),
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSplittingEnclosesThePinballOptimum(t *testing.T) {
	random := seeded(5)
	x := gaussian(random, 40, 8)
	for _, loss := range []model.Pinball{model.Quantile(noise(random, 40), 0.7), model.Hinge(pick(random, 40, -1, 1))} {
		p := model.Problem{F: model.L1{Weight: 1.5}, G: loss, A: model.NewDense(x)}
		exact, err := solvers.Solve(t.Context(), p, solvers.Houdini{}, solvers.Settings{})
		if err != nil || exact.Status != solvers.Optimal {
			t.Fatal(exact.Status, err)
		}
		for _, method := range []solvers.Method{solvers.PDHG{}, solvers.Restarted{}, solvers.ADMM{}} {
			r, err := solvers.Solve(t.Context(), p, method, solvers.Settings{Tol: 1e-5, MaxIter: 100_000})
			if err != nil || r.Status != solvers.Optimal || contradicts(r.Sample, exact.Sample, 1e-12) {
				t.Errorf("%T: %v, %v, with %g and %g around %g", method, err, r.Status, r.Dual, r.Primal, exact.Primal)
			}
		}
	}
}

// A column of nine-digit numbers beside 0/1 columns has its own λ a billion times theirs.
func TestPinballPathsOfRawColumnsReachTheirEnd(t *testing.T) {
	random := seeded(9)
	x := matrix(400, 30, func(_, j int) float64 { return float64(random.IntN([]int{5e8, 3000, 2, 2}[min(j, 3)])) })
	target := sumOfColumns(x.Slice(0, 400, 1, 30).(*mat.Dense), 9)
	for _, loss := range []model.Pinball{model.Quantile(target, 0.5), model.Hinge(pick(random, 400, -1, 1))} {
		for p, err := range solvers.PinballPath(t.Context(), model.NewDense(x), loss, solvers.PathSettings{}) {
			if err != nil || p.Violation > 1e-10 {
				t.Fatalf("at %g: %v, with the violation %g", p.Param, err, p.Violation)
			}
		}
	}
}

// The rows and columns of a matrix this sparse are never copied to dense vectors, which must not change its paths.
func TestPathsOfAVerySparseMatrixAreThoseOfTheDenseOne(t *testing.T) {
	random := seeded(4)
	x := matrix(60, 90, func(int, int) float64 { return float64(random.IntN(20)/19) * random.NormFloat64() })
	b := times(x, noise(random, 90))
	settings := solvers.PathSettings{Target: 1e-3, Box: new(model.Interval(-1, 2))}
	for _, path := range []solvers.PathFunc{solvers.LinfPath, solvers.LassoPath} {
		var objectives [2][]float64
		for k, a := range []model.Operator{model.NewDense(x), sparseOf(x)} {
			for p, err := range path(t.Context(), a, b, settings) {
				if err == nil {
					objectives[k] = append(objectives[k], p.Param, p.Objective)
				}
			}
		}
		if len(objectives[0]) < 40 || !floats.EqualApprox(objectives[0], objectives[1], 1e-9) {
			t.Errorf("got %v, want %v", objectives[1], objectives[0])
		}
	}
}

// These tables need precise mode, where a sparse matrix has products of its own.
func TestAwkwardTablesHaveTheSameLassoWhenSparse(t *testing.T) {
	for seed := range 60 {
		x, b := awkwardTable(seeded(seed))
		lambda := 1e-9 * maxAbs(times(x.T(), b))
		r, err := solvers.Solve(t.Context(), solvers.Lasso(sparseOf(x), b, lambda), solvers.Homotopy{}, solvers.Settings{Tol: 1e-6})
		if dependentColumns(x) {
			continue
		}
		want := exactLasso(x, b, lambda)
		if err != nil || r.Status != solvers.Optimal || math.Abs(r.Primal-want) > 2e-6*want {
			t.Errorf("seed %d: %v, %v with %g for %g", seed, err, r.Status, r.Primal, want)
		}
	}
}

func TestBadWeightsAndBoxesAreRefused(t *testing.T) {
	a, b := model.NewDense(mat.NewDense(1, 2, []float64{2, 1})), []float64{4}
	for want, s := range map[string]solvers.PathSettings{
		"1 weights for 2":   {Weights: &solvers.Weights{Columns: []float64{1}}},
		"must be finite":    {Weights: &solvers.Weights{Columns: []float64{1, -1}}},
		"only LinfPath":     {Weights: &solvers.Weights{Widths: []float64{1}}},
		"no value lies bet": {Box: new(model.Interval(2, 1))},
	} {
		if _, _, err := segments(solvers.LassoPath(t.Context(), a, b, s), 2, nil); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
