package form

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/model"
)

var inf = math.Inf(1)

func normals(random *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = 2 * random.NormFloat64()
	}
	return v
}

func dense(m, n int) *model.Dense {
	return model.NewDense(mat.NewDense(m, n, normals(rand.New(rand.NewPCG(1, 1)), m*n)))
}

func boxed(t *testing.T, f model.Function, box model.Box) model.Function {
	t.Helper()
	b, err := model.NewBoxed(f, box)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func shifted(f model.Function, by ...float64) model.Shifted { return model.Shifted{F: f, By: by} }

// halves is a function of four entries.
func halves(first, second model.Function) model.Sum {
	return model.Sum{{F: first, Size: 2}, {F: second, Size: 2}}
}

// stated is a program's own function. It has the methods of f, and says what its summands are.
type stated struct {
	model.Function
	summands []model.Summand
}

func (s stated) Summands() []model.Summand { return s.summands }

func TestAFunctionHasOneNormalFormHoweverItIsWritten(t *testing.T) {
	l1, square := model.L1{Weight: 2}, model.SquaredL2{Weight: 3}
	unit := model.Interval(0, 1)
	for _, c := range []struct {
		want     model.Function
		writings []model.Function
	}{
		{l1, []model.Function{
			&l1,
			&model.Sum{{F: model.Sum{{F: l1, Size: 4}}, Size: 4}},
			halves(l1, model.WeightedL1{Weights: []float64{2, 2}}),
			shifted(l1, 0, 0, 0, 0),
			stated{l1, []model.Summand{{Kink: 2}}},
		}},
		{shifted(square, 1, 2, 0, 0), []model.Function{
			halves(shifted(square, 1, 2), model.ElasticNet{L2: 3}),
			shifted(halves(square, shifted(&square, -3, -4)), 1, 2, 3, 4),
			halves(stated{shifted(square, 1, 2), []model.Summand{{Centre: 1, Curvature: 3}, {Centre: 2, Curvature: 3}}}, square),
		}},
		{model.Zero{}, []model.Function{model.L1{}, model.Box{}, shifted(halves(model.Zero{}, model.L1{}), 1, 2, 3, 4)}},
		{unit, []model.Function{halves(unit, model.Box{Lower: []float64{0, 0}, Upper: []float64{1}})}},
		{model.Box{Lower: []float64{-inf, -inf, 0, 0}, Upper: []float64{inf}}, []model.Function{
			halves(model.Zero{}, model.Interval(0, inf)),
		}},
		{boxed(t, l1, unit), []model.Function{
			halves(boxed(t, l1, unit), boxed(t, l1, unit)),
			boxed(t, halves(l1, l1), unit),
			boxed(t, boxed(t, l1, model.Interval(0, 5)), model.Interval(-5, 1)),
		}},
		{boxed(t, shifted(l1, 1, 1, 1, 1), model.Interval(1, 2)), []model.Function{shifted(boxed(t, l1, unit), 1, 1, 1, 1)}},
		{model.Quantile([]float64{1, 2, 3, 5}, 0.5), []model.Function{shifted(model.Quantile([]float64{1, 2, 3, 4}, 0.5), 0, 0, 0, 1)}},
	} {
		for _, f := range c.writings {
			if p := Normal(model.Problem{F: f, G: f, A: dense(4, 4)}); !reflect.DeepEqual(p.F, c.want) || !reflect.DeepEqual(p.G, c.want) {
				t.Errorf("%+v becomes %+v as F and %+v as G, not %+v", f, p.F, p.G, c.want)
			}
		}
	}
}

func TestWeightsAreJoinedInFAndApartInG(t *testing.T) {
	weighted := model.WeightedL1{Weights: []float64{0, 0, 2, 2}}
	apart := halves(model.Zero{}, model.L1{Weight: 2})
	for _, f := range []model.Function{weighted, apart} {
		if p := Normal(model.Problem{F: f, G: f, A: dense(4, 4)}); !reflect.DeepEqual(p.F, weighted) || !reflect.DeepEqual(p.G, apart) {
			t.Errorf("%+v becomes %+v as F and %+v as G", f, p.F, p.G)
		}
	}
	many := model.WeightedL1{Weights: floats.Span(make([]float64, FewTerms+1), 1, 2)}
	if p := Normal(model.Problem{F: model.Zero{}, G: many, A: dense(FewTerms+1, 1)}); len(p.Terms()) != 1 {
		t.Errorf("many weights make %d terms", len(p.Terms()))
	}
}

// randomFunction nests sums, shifts and boxes to some depth.
func randomFunction(random *rand.Rand, n, depth int) model.Function {
	if depth == 0 {
		bases := []model.Function{
			model.Zero{}, model.L1{Weight: 1}, model.L1{Weight: 2}, model.SquaredL2{Weight: 2}, model.ElasticNet{L1: 1, L2: 2},
			model.Huber{Weight: 2, Width: 1}, model.Interval(-1, inf), model.LinfBall(2), model.Ball{Radius: 1},
			model.Quantile(normals(random, n), 0.3),
		}
		return bases[random.IntN(len(bases))]
	}
	switch cut := 1 + random.IntN(n); random.IntN(4) {
	case 0:
		return model.Shifted{F: randomFunction(random, n, depth-1), By: normals(random, n)}
	case 1:
		f := randomFunction(random, n, depth-1)
		if boxed, err := model.NewBoxed(f, model.Interval(-3, 2+random.Float64())); err == nil {
			return boxed
		}
		return f
	default:
		sum := model.Sum{{F: randomFunction(random, cut, depth-1), Size: cut}}
		if rest := n - cut; rest > 0 {
			sum = append(sum, model.Block{F: randomFunction(random, rest, depth-1), Size: rest})
		}
		return sum
	}
}

func TestTheNormalFormIsTheSameFunction(t *testing.T) {
	const n = 7
	random := rand.New(rand.NewPCG(2, 2))
	piecewise := 0
	for range 2000 {
		f := randomFunction(random, n, random.IntN(5))
		p := Normal(model.Problem{F: f, G: f, A: model.NewCosine(n)})
		same := []model.Function{p.F, p.G}
		if scalars := Separate(p.F, n); scalars != nil {
			same = append(same, scalars)
			piecewise++
		}
		v, step := normals(random, n), math.Exp(random.NormFloat64())
		want, got := make([]float64, n), make([]float64, n)
		f.Prox(want, v, step)
		for _, normal := range same {
			normal.Prox(got, v, step)
			if !floats.EqualApprox(got, want, 1e-12) || !(math.Abs(normal.Value(got)-f.Value(want)) < 1e-10) {
				t.Fatalf("%+v and its form %+v differ at %v", f, normal, v)
			}
		}
	}
	if piecewise < 1000 {
		t.Errorf("only %d functions were piecewise quadratic", piecewise)
	}
}

func TestMatricesOfOneKindBecomeOneMatrix(t *testing.T) {
	d := dense(2, 4)
	sparse, _ := model.NewSparse(1, 4, []int{0}, []int{2}, []float64{1})
	gradient := model.Gradient{Planes: 1, Height: 2, Width: 2}
	if a := Operator(model.NewStack(model.NewStack(d))); a != d {
		t.Errorf("a stack of one matrix is %v", a)
	}
	if a := Operator(model.NewGram(model.NewStack(d))).(*model.Gram); a.Factor() != d {
		t.Errorf("the factor is %v", a.Factor())
	}
	stack := Operator(model.NewStack(d, model.NewStack(d, &gradient), sparse, sparse, d)).(*model.Stack)
	var kinds []string
	var heights []int
	for _, part := range stack.Parts() {
		m, _ := part.Dims()
		kinds = append(kinds, reflect.TypeOf(part).String())
		heights = append(heights, m)
	}
	wantKinds := []string{"*model.Dense", "model.Gradient", "*model.Sparse", "*model.Dense"}
	if !slices.Equal(kinds, wantKinds) || !slices.Equal(heights, []int{4, 8, 2, 2}) {
		t.Errorf("the parts are %v, of %v rows", kinds, heights)
	}
}

func TestAMatrixIsAssembledUnlessItIsAPicturesOrUnknown(t *testing.T) {
	large, small := model.Gradient{Planes: 1, Height: 70, Width: 70}, model.Gradient{Planes: 1, Height: 3, Width: 3}
	for _, c := range []struct {
		name string
		a    model.Operator
		want bool
	}{
		{"small differences", small, true},
		{"their Gram matrix", model.NewGram(small), true},
		{"large differences under data", model.NewStack(dense(1, 4900), large), true},
		{"large differences alone", large, false},
		{"a transform", model.NewStack(small, model.NewCosine(9)), false},
	} {
		p := Normal(model.Problem{F: model.Zero{}, G: model.L1{Weight: 1}, A: c.a})
		if got := p.Matrix() != nil; got != c.want {
			t.Errorf("%s: assembled is %v", c.name, got)
		}
	}
}

func TestTheDualDomainIsThatOfEachTerm(t *testing.T) {
	g := model.Sum{{F: model.L1{Weight: 3}, Size: 1}, {F: model.Hinge([]float64{1, -1}), Size: 2}, {F: model.SquaredL2{Weight: 1}, Size: 1}}
	got, ok := Normal(model.Problem{F: model.Zero{}, G: g, A: dense(4, 1)}).DualDomain()
	want := DualDomain{
		Box:      model.Box{Lower: []float64{-3, -1, 0, -inf}, Upper: []float64{3, 0, 1, inf}},
		Balanced: []Rows{{Begin: 1, End: 3}},
	}
	if !ok || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
	if _, ok := Normal(model.Problem{F: model.Zero{}, G: model.L21{Weight: 1}, A: dense(4, 1)}).DualDomain(); ok {
		t.Error("discs pass for a box")
	}
}
