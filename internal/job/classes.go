package job

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/kernel"
	"gapscope/model"
)

// heldOutEvery keeps one row in this many of each class out of the fit.
const heldOutEvery = 4

// Classes is a two-class table behind a sparse discriminant.
type Classes struct {
	// Names are the two labels, sorted. A positive score means the second.
	Names         [2]string
	train, test   [2][][]float64
	middle, scale []float64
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
	means := [2][]float64{columnMeans(c.train[0]), columnMeans(c.train[1])}
	centred := stack(slices.Concat(c.train[0], c.train[1]))
	m, n := centred.Dims()
	for i := range m {
		kernel.Axpy(centred.RawRowView(i), -1, means[min(1, i/len(c.train[0]))])
	}
	c.middle = make([]float64, n)
	kernel.Mix(c.middle, 0.5, means[0], 0.5, means[1])
	c.scale = normalize(centred, c.middle)
	floats.Scale(1/math.Sqrt(float64(m-2)), c.scale)
	b := floats.SubTo(make([]float64, n), means[1], means[0])
	floats.Div(b, c.scale)
	return c, model.NewGram(model.NewDense(centred)), b, nil
}

func (c *Classes) figures(beta []float64) []Figure {
	intercept := 0 - kernel.Dot(c.middle, beta)
	accuracy := func(classes [2][][]float64) float64 {
		var right float64
		for k, rows := range classes {
			for _, row := range rows {
				if (kernel.Dot(row, beta)+intercept > 0) == (k == 1) {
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
