package samples

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/model"
)

func TestTheUnitOfAColumnDoesNotChangeItsDesign(t *testing.T) {
	a, labels := draw(30)
	for _, unit := range []float64{1e-160, 1e-170, 1e-280} {
		tiny := mat.DenseCopyOf(a)
		tiny.SetCol(3, floats.ScaleTo(make([]float64, 30), unit, mat.Col(nil, 3, a)))
		for _, table := range []Table{Dense(model.NewDense(tiny), labels), Sparse(sparseOf(tiny), labels)} {
			plain := Dense(model.NewDense(a), labels)
			plain.Weights = slices.Repeat([]float64{1, 2, 0.5}, 10)
			table.Weights = plain.Weights
			for _, method := range centring {
				got, want := summarise(table.Design(method)), summarise(plain.Design(method))
				got[10+3] /= unit // Its scale.
				if !floats.EqualApprox(got, want, 1e-12) {
					t.Errorf("%+v in units of %g: got %v, want %v", method, unit, got, want)
				}
			}
		}
	}
}

func TestMomentsThatUnderflowAreNotUsed(t *testing.T) {
	table := noiseTable(200, 3)
	for _, row := range table.DenseRows() {
		row[1] *= 1e-160
	}
	s, _ := table.split(0, 1, false)
	if d, _ := table.Design(Method{Standardize: true}).reduce(t.Context(), s, 1).design(0, new(fold)); d != nil {
		t.Error("the fold was fitted to them")
	}
}

// graded has two columns of noise, and the four levels of a grade. With it, the first two levels are one class.
func graded(decides bool) (*mat.Dense, []float64) {
	noise := noiseTable(120, 6)
	a := mat.NewDense(120, 6, slices.Concat(noise.DenseRows()...))
	labels := make([]float64, 120)
	for i := range labels {
		grade := i * i % 7 % 4
		if i%10 == 0 {
			grade = 3
		}
		clear(a.RawRowView(i)[2:])
		a.Set(i, 2+grade, 1)
		labels[i] = math.Copysign(1, noise.Target[i])
		if decides {
			labels[i] = float64(2*(grade/2) - 1)
		}
	}
	return a, labels
}

func TestACombinationThatSeparatesTheClassesGetsAVariance(t *testing.T) {
	a, labels := graded(true)
	for _, table := range []Table{Dense(model.NewDense(a), labels), Sparse(sparseOf(a), labels)} {
		d := table.Design(Method{Loss: DiscriminantLoss{}})
		if !slices.Equal(d.Combined, []int{2, 3, 4, 5}) {
			t.Fatalf("the columns are %v", d.Combined)
		}
		// Fisher's equations then have a solution, and it gets every row right.
		sigma := gramOf(d.A.(*model.Gram).Factor(), []int{0, 1, 2, 3, 4})
		var x mat.VecDense
		if err := x.SolveVec(sigma, mat.NewVecDense(5, d.B[:5])); err != nil {
			t.Fatal(err)
		}
		solution := append(x.RawVector().Data, 0)
		if !floats.EqualApprox(product(d.A, solution), d.B, 1e-9) || d.Accuracy(table, solution) != 1 {
			t.Errorf("x = %v has the accuracy %g", solution, d.Accuracy(table, solution))
		}
	}
}

func TestDependentColumnsThatSeparateNothingAreLeftAlone(t *testing.T) {
	a, labels := graded(false)
	wide := noiseTable(20, 30)
	copy(wide.Target, labels)
	for _, table := range []Table{Dense(model.NewDense(a), labels), wide} {
		if d := table.Design(Method{Loss: DiscriminantLoss{}}); d.Combined != nil {
			t.Errorf("the columns %v are taken to separate", d.Combined)
		}
	}
}
