// Package job runs a problem instance in each of the ways that the command line
// and the explorer offer: one solve, a path, a race, a sweep, a cross-validation.
package job

import (
	"cmp"
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/numeric/scaling"
	"gapscope/internal/spec"
	"gapscope/model"
	"gapscope/solvers"
)

// Instance is a problem with its data. It does not change once opened, and
// goroutines may share it.
type Instance struct {
	Kind *Kind
	// Input is what it was opened from, with the instance's name filled in.
	Input spec.Input
	// Name is the built-in's or the file's, without its folder.
	Name, Lesson string
	// Notes tell the user what was skipped or assumed while loading.
	Notes []string
	// Defaults are this instance's own, before those of its kind.
	Defaults spec.Settings

	// Terms are the kind's, unless the data bring their own.
	Terms Terms
	// A is the operator, and B the right-hand side or the picture.
	A model.Operator
	B []float64
	// Bounds is set if the box comes from files, and Weights if x or the tube has any.
	Bounds  *model.Box
	Weights *solvers.Weights

	// Subject is what the data stand for.
	Subject Subject
	// ColumnNames label x and RowNames y. Either may be nil.
	ColumnNames, RowNames []string
	// Truth is the planted x or the clean image, if known.
	Truth []float64

	guess struct {
		sync.Mutex
		spec.Number
	}
}

// Bind makes loaded data an instance of a problem.
func (in *Instance) Bind(kind *Kind) {
	in.Kind = kind
	if in.Terms.Functions == nil {
		in.Terms = kind.Terms
	}
	if in.Subject == nil {
		in.Subject = NewSystem(in.A)
	}
	if table := in.Table(); table != nil && table.Design == nil {
		table.bind(in)
	}
	if kind.Transform != nil {
		kind.Transform(in)
	}
}

// Box returns the bounds on x under resolved settings, or nil. The box of a prepared table
// is given in the table's own units.
func (in *Instance) Box(s spec.Settings) *model.Box {
	switch s.Box.Mode {
	case spec.BoxBounds:
		box := new(model.Interval(s.Box.Lower, s.Box.Upper))
		if in.Input.Prepare {
			box = Rescaled(box, nil, in.Subject.Scale())
		}
		return in.sparingConstant(box)
	case spec.BoxNone:
		return nil
	}
	return in.sparingConstant(in.Bounds)
}

// sparingConstant takes the bounds off a table's constant columns where they exclude zero. Such a column
// is not used, so it must not be given a coefficient. The box may be nil.
func (in *Instance) sparingConstant(box *model.Box) *model.Box {
	table := in.Table()
	if box == nil || table == nil {
		return box
	}
	spared := box
	for _, j := range table.Design.Constant {
		if lower, upper := box.At(j); lower <= 0 && upper >= 0 {
			continue
		}
		if spared == box {
			// Rescaling by one makes a copy with bounds for each entry.
			spared = Rescaled(box, table.Scale(), table.Scale())
		}
		spared.Lower[j], spared.Upper[j] = math.Inf(-1), math.Inf(1)
	}
	return spared
}

// Rescaled takes a box, which may be nil, from one scale of the columns to another. A nil
// scale is the table's own units.
func Rescaled(box *model.Box, from, to []float64) *model.Box {
	if box == nil || to == nil {
		return box
	}
	scaled := &model.Box{Lower: make([]float64, len(to)), Upper: make([]float64, len(to))}
	for j, factor := range to {
		if from != nil {
			factor /= from[j]
		}
		lower, upper := box.At(j)
		scaled.Lower[j], scaled.Upper[j] = factor*lower, factor*upper
	}
	return scaled
}

// Penalty returns the weight of an entry of x.
func (in *Instance) Penalty(j int) float64 { return scaling.Weight(in.weights().Columns, j) }

// Width returns a row's factor on δ.
func (in *Instance) Width(i int) float64 { return scaling.Weight(in.weights().Widths, i) }

func (in *Instance) weights() solvers.Weights { return *cmp.Or(in.Weights, new(solvers.Weights)) }

// Problem returns F, G and A for resolved settings.
func (in *Instance) Problem(s spec.Settings) (p model.Problem, err error) {
	a, b := in.System(s)
	p.A = a
	p.F, p.G = in.Terms.Functions(b, s.Param.Value)
	if in.Kind.InSteps() {
		p.G = in.Table().Design.Loss
	}
	times := func(factor float64, v []float64) []float64 { return floats.ScaleTo(make([]float64, len(v)), factor, v) }
	if l1, ok := p.F.(model.L1); ok && in.weights().Columns != nil {
		p.F = model.WeightedL1{Weights: times(l1.Weight, in.Weights.Columns)}
	}
	if widths := in.weights().Widths; widths != nil {
		p.G = model.Shifted{F: model.Box{Lower: times(-s.Param.Value, widths), Upper: times(s.Param.Value, widths)}, By: b}
	}
	if box := in.Box(s); box != nil {
		p.F, err = model.NewBoxed(p.F, *box)
		if err != nil {
			return model.Problem{}, UsageError{err}
		}
	}
	return p, nil
}

// Findings are a result that has a figure of its own. At most one is set.
type Findings struct {
	Path       []solvers.Breakpoint
	Race       []Lane
	Sweep      *Sweep
	Validation *Validation
}
