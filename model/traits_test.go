package model_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/model"
)

// valueOf is the formula in the documentation of Summand.
func valueOf(s model.Summand, v float64) float64 {
	d := v - s.Centre
	square := d * d / 2
	if s.Width > 0 && math.Abs(d) > s.Width {
		square = s.Width * (math.Abs(d) - s.Width/2)
	}
	return s.Slope*d + s.Kink*math.Abs(d) + s.Curvature*square
}

func TestSummandsAddUpToTheValueWithinABox(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	stating := 0
	for _, f := range functions(t, random) {
		summands := model.Summands(f)
		if summands == nil {
			continue
		}
		stating++
		domain, _ := model.Domains(f)
		box, isBox := domain.(model.Box)
		if !isBox && domain != nil {
			t.Fatalf("%#v has summands, and a domain that is no box", f)
		}
		x := normals(random, size)
		box.Project(x, x)
		var sum float64
		for i, v := range x {
			sum += valueOf(summands[min(i, len(summands)-1)], v)
		}
		if value := f.Value(x); math.Abs(value-sum) > 1e-12*(1+sum) {
			t.Errorf("%#v: the summands give %g, and Value %g", f, sum, value)
		}
	}
	if stating < 60 {
		t.Errorf("only %d functions have summands", stating)
	}
}

func TestASumHasATraitOnlyIfEachBlockHas(t *testing.T) {
	withBall := model.Sum{{F: model.L1{Weight: 1}, Size: 1}, {F: model.Ball{Radius: 1}, Size: 2}}
	if model.Summands(withBall) != nil || model.Summands(model.Shifted{F: withBall, By: []float64{1, 2, 3}}) != nil {
		t.Error("a sum with a ball has summands")
	}
	if _, err := model.NewBoxed(withBall, model.Interval(0, 1)); err == nil {
		t.Error("a sum with a ball was put in a box")
	}
	separable := model.Sum{{F: model.L1{Weight: 1}, Size: 1}, {F: model.Interval(0, 2), Size: 2}}
	boxed, err := model.NewBoxed(&separable, model.Interval(-1, 1))
	if err != nil {
		t.Fatal(err)
	}
	// The maximisers are 1, 1 and 0.
	if conjugate := boxed.Conjugate([]float64{3, 5, -7}); conjugate != 2+5+0 {
		t.Errorf("the conjugate is %g", conjugate)
	}
}

func TestAMatrixIsTheSameMap(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	dense := model.NewDense(mat.NewDense(3, 40, normals(random, 120)))
	sparse, _ := model.NewSparse(3, 40, []int{2, 0, 2, 2}, []int{3, 1, 0, 3}, []float64{1, -2, 3, 4})
	gradient := model.Gradient{Planes: 2, Height: 4, Width: 5}
	mask := model.Mask(slices.Repeat([]bool{true, false}, 20))
	for _, c := range []struct {
		a       model.Operator
		isDense bool
	}{
		{gradient, false},
		{model.Gradient{Planes: 1, Height: 1, Width: 7}, false},
		{mask, false},
		{model.NewStack(dense, dense), true},
		{model.NewStack(sparse, dense), true},
		{model.NewStack(sparse, model.NewStack(mask, sparse)), false},
		{model.NewStack(gradient, dense, mask), false},
	} {
		m, n := c.a.Dims()
		x := normals(random, n)
		want, got := make([]float64, m), make([]float64, m)
		c.a.Apply(want, x)
		matrix := model.Matrix(c.a)
		matrix.Apply(got, x)
		if _, isDense := matrix.(*model.Dense); isDense != c.isDense || !floats.EqualApprox(got, want, 1e-13) {
			t.Errorf("the %T of a %d×%d %T gives %v, not %v", matrix, m, n, c.a, got, want)
		}
	}
}

func TestAStackHasATraitOnlyIfEachPartHas(t *testing.T) {
	cosine, mask := model.NewCosine(2), model.Mask{true, true}
	for _, a := range []model.Operator{model.NewStack(mask, cosine), model.NewStack(mask, model.Mask{true}), model.NewStack()} {
		if matrix := model.Matrix(a); matrix != nil {
			t.Errorf("%v has the matrix %v", a, matrix)
		}
	}
	if !model.IsOrthogonal(model.NewStack(cosine)) || model.IsOrthogonal(model.NewStack(cosine, cosine)) {
		t.Error("a stack is orthogonal only with one orthogonal part")
	}
}

func TestAStackOfDenseMatricesSharesTheirRows(t *testing.T) {
	dense := model.NewDense(mat.NewDense(1, 2, []float64{1, 2}))
	stack := model.NewStack(dense, dense)
	whole := model.Matrix(stack).(*model.Dense)
	if &whole.Rows()[1][0] != &dense.Rows()[0][0] || model.Matrix(stack) != whole {
		t.Error("the matrix is a copy, or is made again")
	}
}

func TestInheritedTraitsAreIgnored(t *testing.T) {
	type norm struct{ model.L1 }
	type deeper struct{ *norm }
	type matrix struct{ *model.Dense }
	type transform struct{ *model.Cosine }
	if model.Summands(norm{}) != nil || model.Summands(&deeper{new(norm)}) != nil {
		t.Error("a function has the summands of one that it embeds")
	}
	if model.Matrix(matrix{model.NewDense(mat.NewDense(1, 1, nil))}) != nil || model.IsOrthogonal(transform{model.NewCosine(2)}) {
		t.Error("an operator has a trait of one that it embeds")
	}
}
