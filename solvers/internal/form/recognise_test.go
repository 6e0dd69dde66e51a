package form

import (
	"reflect"
	"testing"

	"gapscope/internal/numeric/tv"
	"gapscope/model"
)

func TestProblemsWithAPathAreRecognised(t *testing.T) {
	l1, square := model.L1{Weight: 2}, model.SquaredL2{Weight: 4}
	b, zeros := []float64{1, 2, 3, 4}, make([]float64, 4)
	loss := model.Quantile(b, 0.5)
	partlyPositive := model.Box{Lower: []float64{-inf, -inf, 0, 0}, Upper: []float64{inf, inf, inf, inf}}
	linf, lasso := Problem.Linf, Problem.Lasso
	for _, c := range []struct {
		name      string
		f, g      model.Function
		recognise func(Problem) (Sparse, bool)
		want      Sparse
	}{
		{"a shifted ball", l1, shifted(model.LinfBall(0.5), b...), linf, Sparse{B: b, Param: 0.5, Weight: 2}},
		{"a tube as bounds", l1, model.Box{Lower: []float64{0, 1, 2, 3}, Upper: []float64{2, 3, 4, 5}}, linf,
			Sparse{B: b, Param: 1, Weight: 2}},
		{"a tube as a box on nothing", l1, boxed(t, model.Zero{}, model.LinfBall(3)), linf, Sparse{B: zeros, Param: 3, Weight: 2}},
		{"two widths", l1, halves(shifted(model.LinfBall(0), 1, 2), model.Interval(3, 4)), linf,
			Sparse{B: []float64{1, 2, 3.5, 3.5}, Widths: []float64{0, 0, 0.5, 0.5}, Param: 1, Weight: 2}},
		{"squares in halves", l1, halves(shifted(square, 1, 2), shifted(square, 3, 4)), lasso, Sparse{B: b, Param: 0.5, Weight: 2}},
		{"squares about zero", l1, square, lasso, Sparse{B: zeros, Param: 0.5, Weight: 2}},
		{"a norm beside a sign constraint", halves(l1, model.Interval(0, inf)), shifted(square, b...), lasso,
			Sparse{B: b, Penalty: []float64{2, 2, 0, 0}, Box: &partlyPositive, Param: 0.25, Weight: 1}},
		{"a loss in a sum", l1, model.Sum{{F: loss, Size: 4}}, Problem.Pinball, Sparse{Loss: loss, Param: 2, Weight: 1}},
	} {
		p := Normal(model.Problem{F: c.f, G: c.g, A: dense(4, 4)})
		if got, ok := c.recognise(p); !ok || !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %+v, %v", c.name, got, ok)
		}
	}
}

func TestOtherProblemsHaveNoPath(t *testing.T) {
	l1, square := model.L1{Weight: 1}, model.SquaredL2{Weight: 1}
	for name, p := range map[string]model.Problem{
		"a shifted norm":       {F: shifted(l1, 1, 0, 0, 0), G: square},
		"an elastic net":       {F: model.ElasticNet{L1: 1, L2: 1}, G: model.LinfBall(1)},
		"a ball":               {F: model.Ball{Radius: 1}, G: model.Hinge([]float64{1, 1, -1, -1})},
		"a one-sided tube":     {F: l1, G: model.Interval(0, inf)},
		"rows of two weights":  {F: l1, G: halves(square, model.SquaredL2{Weight: 2})},
		"squares within a box": {F: l1, G: boxed(t, square, model.LinfBall(1))},
	} {
		p.A = dense(4, 4)
		normal := Normal(p)
		_, isLinf := normal.Linf()
		_, isLasso := normal.Lasso()
		_, isPinball := normal.Pinball()
		if isLinf || isLasso || isPinball {
			t.Errorf("%s passes for linf: %v, lasso: %v, pinball: %v", name, isLinf, isLasso, isPinball)
		}
	}
}

func TestDenoisingIsRecognisedInWrappers(t *testing.T) {
	fit := halves(shifted(model.L1{Weight: 3}, 1, 2), shifted(model.L1{Weight: 3}, 3, 4))
	p := model.Problem{
		F: boxed(t, fit, model.Interval(0, 5)),
		G: model.Sum{{F: &model.L21{Weight: 2}, Size: 8}},
		A: model.NewStack(model.Gradient{Planes: 1, Height: 2, Width: 2}),
	}
	got := Normal(p).Denoising
	want := &tv.Problem{Planes: 1, Height: 2, Width: 2, Data: []float64{1, 2, 3, 4}, Weight: 3, Lambda: 2, Upper: 5}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
	p.F = boxed(t, fit, model.Box{Upper: []float64{5, 5, 5, 6}})
	if Normal(p).Denoising != nil {
		t.Error("the kernels take one pair of bounds only")
	}
}

func TestASeenPictureIsRecognisedInEitherOrderAndInParts(t *testing.T) {
	gradient := model.Gradient{Planes: 1, Height: 2, Width: 2}
	norm := model.Block{F: model.L21{Weight: 2}, Size: 8}
	fit := model.Block{F: shifted(model.SquaredL2{Weight: 3}, 1, 2), Size: 2}
	k, mask := dense(2, 4), model.Mask{true, true, false, true}
	for _, c := range []struct {
		g         model.Sum
		a         *model.Stack
		fitFirst  bool
		fitLength int
	}{
		{model.Sum{norm, fit}, model.NewStack(gradient, k), false, 2},
		{model.Sum{fit, fit, norm}, model.NewStack(model.NewStack(k, k), &gradient), true, 4},
		{model.Sum{norm, fit, fit, fit}, model.NewStack(gradient, k, mask), false, 6},
	} {
		seen := Normal(model.Problem{F: model.Interval(0, 1), G: c.g, A: c.a}).Seen
		if seen == nil {
			t.Fatalf("%d terms are not recognised", len(c.g))
		}
		if rows, _ := seen.K.Dims(); seen.FitFirst != c.fitFirst || rows != c.fitLength || len(seen.Data) != rows {
			t.Errorf("got %+v", seen)
		}
	}
}

func TestASignalWithoutBoundsIsLeftToTheGeneralMethod(t *testing.T) {
	p := model.Problem{
		F: model.Zero{},
		G: model.Sum{{F: model.SquaredL2{Weight: 1}, Size: 2}, {F: model.L21{Weight: 1}, Size: 8}},
		A: model.NewStack(dense(2, 4), model.Gradient{Planes: 1, Height: 1, Width: 4}),
	}
	if normal := Normal(p); normal.Seen != nil || normal.Matrix() == nil {
		t.Error("a fused lasso would get no lower bound")
	}
	p.F = model.Interval(0, 1)
	if Normal(p).Seen == nil {
		t.Error("with bounds, the fused kernels take it")
	}
}
