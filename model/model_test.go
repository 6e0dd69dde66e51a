package model_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/model"
)

const size = 6

func normals(random *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = 2 * random.NormFloat64()
	}
	return v
}

func functions(t *testing.T, random *rand.Rand) []model.Function {
	all := []model.Function{
		model.Zero{}, model.L1{Weight: 0.7}, model.SquaredL2{Weight: 3}, model.ElasticNet{L1: 0.5, L2: 2},
		model.Huber{Weight: 2, Width: 0.4}, model.Interval(0, math.Inf(1)), model.Interval(-1, 2), model.LinfBall(0),
		model.Ball{Radius: 1.5}, model.L21{Weight: 0.8}, model.WeightedL1{Weights: []float64{0.5, 0, 2, 1, 1, 3}},
		model.Quantile(normals(random, size), 0.3), model.Hinge([]float64{1, -1, -1, 1, -1, -1}),
		model.Sum{{F: model.L21{Weight: 0.8}, Size: 4}, {F: model.Shifted{F: model.SquaredL2{Weight: 2}, By: []float64{1, -1}}, Size: 2}},
		model.Sum{{F: model.Interval(-1, 2), Size: 1}, {F: model.Huber{Weight: 2, Width: 0.4}, Size: 2}, {F: model.Zero{}, Size: 3}},
		model.Sum{{F: model.L1{Weight: 0.7}, Size: 2}, {F: model.L1{Weight: 0.7}, Size: 4}},
		model.Sum{{F: model.Interval(-1, 2), Size: 1}, {F: model.L1{Weight: 0.7}, Size: 2}, {F: model.Ball{Radius: 1}, Size: 3}},
	}
	for _, f := range slices.Clone(all) {
		all = append(all, model.Shifted{F: f, By: normals(random, size)})
	}
	boxed := inBoxes(all)
	all = slices.Concat(all, boxed, inBoxes(boxed))
	if len(all) < 60 {
		t.Fatalf("only %d functions could be built", len(all))
	}
	return all
}

// inBoxes puts each function in some boxes, if it allows that.
func inBoxes(functions []model.Function) (all []model.Function) {
	for _, f := range functions {
		for _, box := range []model.Box{model.Interval(-9, 9), {Lower: []float64{-9, -8, -9, -7, -9, -9}}, model.Interval(-0.5, 0.3)} {
			if boxed, err := model.NewBoxed(f, box); err == nil {
				all = append(all, boxed)
			}
		}
	}
	return all
}

// With p = prox(v) and y = (v − p)/t, y is a subgradient at p. So Fenchel–Young
// is an equality there and an inequality elsewhere, and y is the conjugate's
// proximal point (Moreau).
func TestFenchelYoungAndMoreau(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, f := range functions(t, random) {
		var other []float64
		for range 30 {
			v, step := normals(random, size), math.Exp(random.NormFloat64())
			p := make([]float64, size)
			y := make([]float64, size)
			scaled := floats.ScaleTo(make([]float64, size), 1/step, v)
			f.Prox(p, v, step)
			model.ConjugateProx(f, y, scaled, 1/step)
			if !floats.EqualApprox(floats.AddScaledTo(make([]float64, size), p, step, y), v, 1e-10) {
				t.Fatalf("%#v: Moreau's identity fails at %v", f, v)
			}
			if _, domain := model.Domains(f); domain != nil {
				domain.Project(y, y)
			}
			if slack := f.Value(p) + f.Conjugate(y) - floats.Dot(p, y); !(math.Abs(slack) < 1e-9) {
				t.Fatalf("%#v: f(p) + f*(y) − ⟨p,y⟩ = %g at a subgradient", f, slack)
			}
			if other != nil && !(f.Value(other)+f.Conjugate(y) >= floats.Dot(other, y)-1e-9) {
				t.Fatalf("%#v: Fenchel–Young fails", f)
			}
			other = p
		}
	}
}

func TestOperatorsHaveTheirAdjointsAndSafeNorms(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	dense := model.NewDense(mat.NewDense(30, 70, normals(random, 2100)))
	sparse, err := model.NewSparse(3, 4, []int{2, 0, 2, 2}, []int{3, 1, 0, 3}, []float64{1, -2, 3, 4})
	if err != nil {
		t.Fatal(err)
	}
	for _, a := range []model.Operator{
		dense, sparse, model.NewGram(dense), model.NewCosine(13), model.NewDense(mat.NewDiagDense(3, []float64{1e-9, 2e-9, 0})),
		model.Gradient{Planes: 2, Height: 4, Width: 5},
		model.Gradient{Planes: 1, Height: 1, Width: 7}, model.Gradient{Planes: 1, Height: 7, Width: 1},
		model.Mask{true, false, true}, model.NewStack(dense), model.NewStack(model.NewCosine(4), sparse),
		convolution(t, 2, 4, 5, 3, []float64{1, 2, 1, 2, 4, 2, 1, 2, 1}), convolution(t, 1, 9, 8, 3, []float64{1, 0, 0, 0, 1, 0, 0, 0, 1}),
		convolution(t, 1, 6, 7, 5, []float64{3, 1, 0, 0, 0}), convolution(t, 1, 2, 3, 1, []float64{1, 2, 3, 4, 5, 6, 7}),
	} {
		m, n := a.Dims()
		x := normals(random, n)
		y := normals(random, m)
		ax := make([]float64, m)
		aty := make([]float64, n)
		a.Apply(ax, x)
		a.Adjoint(aty, y)
		if left, right := floats.Dot(ax, y), floats.Dot(x, aty); math.Abs(left-right) > 1e-10*math.Abs(left) {
			t.Errorf("%T: ⟨Ax,y⟩ = %g, ⟨x,Aᵀy⟩ = %g", a, left, right)
		}
		full := mat.NewDense(n, m, nil)
		for j := range n {
			clear(x)
			x[j] = 1
			a.Apply(full.RawRowView(j), x)
		}
		var svd mat.SVD
		svd.Factorize(full, mat.SVDNone)
		if norm := svd.Values(nil)[0]; a.Norm() < norm*(1-1e-14) || a.Norm() > 1.02*norm {
			t.Errorf("%T: the bound is %g, the norm %g", a, a.Norm(), norm)
		}
	}
}

func convolution(t *testing.T, planes, height, width, columns int, k []float64) *model.Convolution {
	t.Helper()
	c, err := model.NewConvolution(planes, height, width, mat.NewDense(len(k)/columns, columns, k))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestAConvolutionFlipsItsKernelAndMirrorsTheEdges(t *testing.T) {
	got := make([]float64, 3)
	// The row reads … 3 2 1 | 1 2 3 | 3 2 1 …, and the first weight meets the pixel furthest ahead.
	convolution(t, 1, 1, 3, 9, []float64{1000, 0, 0, 100, 0, 0, 10, 0, 1}).Apply(got, []float64{1, 2, 3})
	if want := []float64{2223, 1313, 1312}; !floats.EqualApprox(got, want, 1e-14) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTheNormOfAnyConvolutionIsSafe(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 40 {
		columns := 1 + 2*random.IntN(4)
		c := convolution(t, 1, 1+random.IntN(6), 1+random.IntN(6), columns, normals(random, columns*(1+2*random.IntN(4))))
		if norm := model.NormBound(c) / 1.006; c.Norm() < norm {
			t.Errorf("the bound is %g, the norm at least %g", c.Norm(), norm)
		}
	}
}

func TestTheDomainOfASumIsThatOfEachBlock(t *testing.T) {
	primal, conjugate := model.Sum{{F: model.L1{Weight: 2}, Size: 1}, {F: model.SquaredL2{Weight: 1}, Size: 1}}.Domains()
	v := []float64{8, 8}
	reach, support := conjugate.Reach([]float64{0, 0}, v), conjugate.Support([]float64{-3, 0})
	if primal != nil || reach != 0.25 || support != 6 {
		t.Errorf("the domain is %v, the reach %g and the support %g", primal, reach, support)
	}
	conjugate.Inner(0.5, 1).Project(v, v)
	if !slices.Equal(v, []float64{1, 8}) {
		t.Errorf("the inner set has %v", v)
	}
}

func TestADomainWithDiscsIsAProduct(t *testing.T) {
	_, conjugate := model.Sum{{F: model.L21{Weight: 5}, Size: 2}, {F: model.L1{Weight: 2}, Size: 1}}.Domains()
	v := []float64{6, 8, 8}
	reach, support := conjugate.Reach([]float64{0, 0, 0}, v), conjugate.Support([]float64{3, 4, -1})
	conjugate.Inner(0.5, 1).Project(v, v)
	if reach != 0.25 || support != 27 || !slices.Equal(v, []float64{1.5, 2, 1}) {
		t.Errorf("the reach is %g and the support %g, and the inner set has %v", reach, support, v)
	}
}

func TestTheBoxMakesTheGapFinite(t *testing.T) {
	f, err := model.NewBoxed(model.Shifted{F: model.L1{Weight: 1}, By: []float64{0, 1, 0}}, model.Interval(0, 1))
	if err != nil {
		t.Fatal(err)
	}
	p := model.Problem{F: f, G: model.L21{Weight: 1}, A: model.Gradient{Planes: 1, Height: 1, Width: 3}}
	gap := p.Gap([]float64{0, 0.5, 0}, []float64{0, 0, 0, 0.75, -0.75, 0})
	if want := (model.Term{Value: math.Inf(1), Outside: 1, Excess: 0.5}); gap.FConjugate != want || !math.IsInf(gap.Raw(), 1) {
		t.Errorf("the raw conjugate is %+v, want %+v", gap.FConjugate, want)
	}
	if gap.Boxed() != 0.5 {
		t.Errorf("the boxed gap is %g, want 0.5", gap.Boxed())
	}
}

func TestBadModelsAreRefused(t *testing.T) {
	if _, err := model.NewBoxed(model.Ball{Radius: 1}, model.Interval(0, 1)); !errors.Is(err, model.ErrNotSeparable) {
		t.Errorf("a box on a ball: %v", err)
	}
	if _, err := model.NewBoxed(model.Interval(2, 3), model.Interval(0, 1)); err == nil {
		t.Error("a box outside the domain was accepted")
	}
	shortShift := model.Shifted{F: model.Zero{}, By: []float64{1}}
	for _, g := range []model.Function{nil, model.L1{Weight: -1}, model.LinfBall(math.NaN()), shortShift} {
		if (model.Problem{F: model.Zero{}, G: g, A: model.NewCosine(2)}).Check() == nil {
			t.Errorf("%#v was accepted", g)
		}
	}
}

func TestTheNormOfATinyMatrix(t *testing.T) {
	const unit = 1e-300
	if norm := model.NewDense(mat.NewDense(2, 2, []float64{3 * unit, 0, 0, 1e-10 * unit})).Norm(); !(norm >= 3*unit && norm < 3.1*unit) {
		t.Errorf("the bound is %g", norm)
	}
}

func TestMissingPartsAreRefused(t *testing.T) {
	a, by := model.NewCosine(2), []float64{1, 2}
	for name, p := range map[string]model.Problem{
		"a shift of nothing":     {F: model.Zero{}, G: model.Shifted{By: by}, A: a},
		"a nested one":           {F: &model.Shifted{F: model.Shifted{By: by}, By: by}, G: model.Zero{}, A: a},
		"an unbuilt box":         {F: &model.Boxed{}, G: model.Zero{}, A: a},
		"a nil box":              {F: (*model.Boxed)(nil), G: model.Zero{}, A: a},
		"a nil matrix":           {F: model.Zero{}, G: model.Zero{}, A: (*model.Dense)(nil)},
		"a Gram of nothing":      {F: model.Zero{}, G: model.Zero{}, A: model.NewGram(nil)},
		"an empty stack":         {F: model.Zero{}, G: model.Zero{}, A: model.NewStack()},
		"a ragged stack":         {F: model.Zero{}, G: model.Zero{}, A: model.NewStack(a, model.Mask{true})},
		"a stack of nothing":     {F: model.Zero{}, G: model.Zero{}, A: model.NewStack(a, nil)},
		"an unbuilt convolution": {F: model.Zero{}, G: model.Zero{}, A: &model.Convolution{}},
		"a short sum":            {F: model.Zero{}, G: model.Sum{{F: model.Zero{}, Size: 1}}, A: a},
		"a block of nothing":     {F: model.Zero{}, G: model.Sum{{Size: 2}}, A: a},
		"negative sides":         {F: model.Zero{}, G: model.Zero{}, A: model.Gradient{Planes: 1, Height: -2, Width: -2}},
	} {
		if p.Check() == nil {
			t.Errorf("%s was accepted", name)
		}
	}
	for _, f := range []model.Function{nil, model.Shifted{By: by}} {
		if _, err := model.NewBoxed(f, model.Interval(0, 1)); err == nil {
			t.Errorf("a box on %#v was accepted", f)
		}
	}
}

func TestVectorsOfTheWrongLengthPanic(t *testing.T) {
	dense := model.NewDense(mat.NewDense(3, 4, nil))
	sparse, _ := model.NewSparse(3, 4, nil, nil, nil)
	for _, a := range []model.Operator{
		dense, sparse, model.NewGram(dense), model.NewCosine(4), model.Gradient{Planes: 1, Height: 2, Width: 2},
		model.Mask{true, false}, model.NewStack(dense, sparse), convolution(t, 1, 2, 2, 1, []float64{1}),
	} {
		m, n := a.Dims()
		for _, off := range [][2]int{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
			y, x := make([]float64, m+off[0]), make([]float64, n+off[1])
			for name, call := range map[string]func(){
				"Apply": func() { a.Apply(y, x) }, "Adjoint": func() { a.Adjoint(x, y) },
				"Gap": func() { model.Problem{F: model.Zero{}, G: model.Zero{}, A: a}.Gap(x, y) },
			} {
				func() {
					defer func() {
						if message, _ := recover().(string); !strings.Contains(message, "operator maps") {
							t.Errorf("%s of %T took %d and %d entries", name, a, len(y), len(x))
						}
					}()
					call()
				}()
			}
		}
	}
}

func TestTheNormEstimateStopsWithItsContext(t *testing.T) {
	a := model.NewGram(model.NewDense(mat.NewDiagDense(2, []float64{3, 1})))
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := model.NormContext(ended, a); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if norm, err := model.NormContext(t.Context(), a); err != nil || math.Abs(norm-9) > 1e-9 {
		t.Errorf("afterwards the norm is %g, %v", norm, err)
	}
}
