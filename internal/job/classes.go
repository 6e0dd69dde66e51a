package job

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/scaling"
	"gapscope/model"
)

// heldOutEvery keeps one row in this many of each class out of the fit.
const heldOutEvery = 4

// SmallestClass is the fewest rows that a class needs, so that one is held out.
const SmallestClass = heldOutEvery

// separation is how many times stronger than any other a separating column is made.
// Without a variance of its own, it would make every small δ infeasible.
const separation = 10

// Classes is a two-class table behind a sparse discriminant.
type Classes struct {
	System
	// Names are the two labels, sorted. A positive score means the second.
	Names [2]string
	// Separating lists the columns that differ between the classes but not within them.
	Separating []int

	train, test [2][][]float64
	// middle subtracts the point halfway between the class means.
	middle scaling.Centring
	scale  []float64
}

// NewClasses holds out a quarter of each class, and returns the pooled
// covariance and the difference of the class means of the rest. Each feature is
// measured in its pooled standard deviation, so that one δ suits them all.
func NewClasses(rows [][]float64, labels []string, random *rand.Rand) (*Classes, model.Operator, []float64, error) {
	names := slices.Compact(slices.Sorted(slices.Values(labels)))
	if len(names) != 2 {
		return nil, nil, nil, fmt.Errorf("the target has %d different values; slda needs exactly two classes", len(names))
	}
	c := &Classes{Names: [2]string(names)}
	for _, i := range random.Perm(len(rows)) {
		k := slices.Index(names, labels[i])
		if (len(c.train[k])+len(c.test[k])+1)%heldOutEvery == 0 {
			c.test[k] = append(c.test[k], rows[i])
		} else {
			c.train[k] = append(c.train[k], rows[i])
		}
	}
	for k, test := range c.test {
		if len(test) == 0 {
			return nil, nil, nil, fmt.Errorf("the class %q has %d rows; each needs at least %d", names[k], len(c.train[k]), heldOutEvery)
		}
	}
	a, b := c.system()
	return c, a, b, nil
}

func (c *Classes) system() (model.Operator, []float64) {
	first, second := scaling.NewCentring(c.train[0]), scaling.NewCentring(c.train[1])
	var difference []float64
	c.middle, difference = scaling.Between(first, second)

	var within mat.Dense
	within.Stack(first.Centred(c.train[0]), second.Centred(c.train[1]))
	m, n := within.Dims()
	c.System = System{m, n}
	c.scale = scaling.Normalize(&within)
	floats.Scale(1/math.Sqrt(float64(m-2)), c.scale)
	b := floats.DivTo(make([]float64, n), difference, c.scale)
	for j, d := range difference {
		if first.Constant[j] && second.Constant[j] && d != 0 {
			b[j], c.Separating = 0, append(c.Separating, j)
		}
	}
	// Each separating column gets a row of its own, and so a small variance.
	a, strength := within.Grow(len(c.Separating), 0).(*mat.Dense), separation*max(1, kernel.MaxAbs(b))
	for k, j := range c.Separating {
		a.Set(m+k, j, 1)
		b[j], c.scale[j] = math.Copysign(strength, difference[j]), math.Abs(difference[j])/strength
	}
	return model.NewGram(model.NewDense(a)), b
}

// Scale implements [Subject].
func (c *Classes) Scale() []float64 { return c.scale }

func (c *Classes) figures(in *Instance, x []float64) []Figure {
	beta := in.Original(x)
	intercept, centred := 0-c.middle.MeanTimes(beta), make([]float64, len(beta))
	accuracy := func(classes [2][][]float64) float64 {
		var right float64
		for k, rows := range classes {
			for _, row := range rows {
				if c.middle.Subtract(centred, row); (kernel.Dot(centred, beta) > 0) == (k == 1) {
					right++
				}
			}
		}
		return right / float64(len(classes[0])+len(classes[1]))
	}
	return []Figure{
		{Key: "intercept", Label: fmt.Sprintf("intercept (a score above 0 is %s)", c.Names[1]), Value: intercept},
		{Key: "accuracy", Label: fmt.Sprintf("accuracy on %d held-out rows", len(c.test[0])+len(c.test[1])), Value: accuracy(c.test)},
		{Key: "training_accuracy", Label: "accuracy on the other rows", Value: accuracy(c.train)},
	}
}
