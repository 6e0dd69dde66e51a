package job

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/data"
	"gapscope/internal/samples"
)

// heldOutEvery keeps one row in this many of each class out of the fit.
const heldOutEvery = 4

// Table is the samples behind a regression or a classifier.
type Table struct {
	System
	// Samples are those that are fitted, as the user gave them. [Instance.Bind] completes
	// Method from the problem, and makes Design.
	Samples samples.Table
	Method  samples.Method
	Design  *samples.Design
	// Labels name the classes −1 and 1, and are nil for a regression.
	Labels []string
	// Target and Uses describe the columns of a file, if the samples come from one.
	Target string
	Uses   []data.Use
	// EntryName is that of [data.Table].
	EntryName func(j int) string

	// heldOut has no rows unless some are kept out of the fit, to measure it on.
	heldOut samples.Table
}

// Table returns the instance's samples, or nil if it has none.
func (in *Instance) Table() *Table {
	table, _ := in.Subject.(*Table)
	return table
}

// HoldOut keeps a random quarter of each class out of the fit or, if the rows are in time, the latest quarter of them.
func (t *Table) HoldOut(random *rand.Rand) error {
	if t.Samples.Times != nil {
		return t.holdOutLatest()
	}
	var train, test [2][]int
	for _, i := range random.Perm(len(t.Samples.Target)) {
		k := int(t.Samples.Target[i]+1) / 2
		if (len(train[k])+len(test[k])+1)%heldOutEvery == 0 {
			test[k] = append(test[k], i)
		} else {
			train[k] = append(train[k], i)
		}
	}
	for k, label := range t.Labels {
		if len(test[k]) == 0 {
			return fmt.Errorf("the class %q has %d rows; each needs at least %d", label, len(train[k]), heldOutEvery)
		}
	}
	t.Samples, t.heldOut = t.Samples.Subset(slices.Concat(train[:]...)), t.Samples.Subset(slices.Concat(test[:]...))
	return nil
}

func (t *Table) holdOutLatest() error {
	times := slices.Max(t.Samples.Times) + 1
	firstHeld := times - max(1, times/heldOutEvery)
	var train, test []int
	var seen [2]bool
	for i, time := range t.Samples.Times {
		if time >= firstHeld {
			test = append(test, i)
			continue
		}
		train = append(train, i)
		seen[int(t.Samples.Target[i]+1)/2] = true
	}
	if k := slices.Index(seen[:], false); k >= 0 {
		return fmt.Errorf("the class %q occurs only in the latest quarter of the times, which is held out; --prepare fits all rows", t.Labels[k])
	}
	t.Samples, t.heldOut = t.Samples.Subset(train), t.Samples.Subset(test)
	return nil
}

// bind puts the design in the place of the instance's A and b.
func (t *Table) bind(in *Instance) {
	if loss := in.Kind.Loss; loss != nil {
		t.Method.Estimator, t.Method.RowBound = loss.Estimator, loss.RowBound
	}
	d := t.Samples.Design(t.Method)
	_, n := d.A.Dims()
	t.System = System{len(t.Samples.Target), n}
	t.Design = d
	in.A = d.A
	in.B = d.B
	if d.Constant != nil {
		in.Notes = append(in.Notes, "constant, up to rounding in the last digit, and so not used: "+in.ColumnList(d.Constant))
	}
	if d.ConstantTarget {
		in.Notes = append(in.Notes, "the target is constant, so the intercept alone fits it")
	}
	if d.Separating != nil {
		in.Notes = append(in.Notes, "constant within each class, and so enough to separate them: "+
			in.ColumnList(d.Separating)+"; if that gives the class away, leave it out with --exclude")
	}
	if d.Combined != nil {
		in.Notes = append(in.Notes, "together constant within each class, and so enough to separate them: "+
			in.ColumnList(d.Combined)+"; if that gives the class away, leave the columns out with --exclude")
	}
}

// Scale implements [Subject].
func (t *Table) Scale() []float64 { return t.Design.Scale }

func (t *Table) fitted(in *Instance, dst, x []float64) {
	in.A.Apply(dst, x)
	if t.Design.IsPinball() {
		floats.AddConst(t.Design.Loss.Intercept(dst), dst)
	}
}

func (t *Table) figures(in *Instance, x []float64) []Figure {
	d := t.Design
	if !d.HasIntercept() {
		return t.System.figures(in, x)
	}
	figures := []Figure{{Key: "intercept", Label: "intercept", Value: d.Intercept(x, d.Offset(x))}}
	switch d.Estimator {
	case samples.Squares:
		return append(figures, Figure{Key: "r_squared", Label: "R²", Value: d.Explained(x)})
	case samples.Quantile:
		return append(figures, t.System.figures(in, x)...)
	}
	figures[0].Label = fmt.Sprintf("intercept (a score above 0 is %s)", t.Labels[1])
	training := Figure{Key: "training_accuracy", Label: "accuracy on the rows fitted", Value: d.Accuracy(t.Samples, x)}
	if held := len(t.heldOut.Target); held > 0 {
		training.Label = "accuracy on the other rows"
		figures = append(figures, Figure{Key: "accuracy", Label: fmt.Sprintf("accuracy on %d held-out rows", held), Value: d.Accuracy(t.heldOut, x)})
	}
	return append(figures, training)
}
