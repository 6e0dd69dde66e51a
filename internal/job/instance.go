// Package job says what a problem and a solver are, and runs an instance of a problem in each of the ways that
// the command line and the explorer offer: one solve, a path, a race, a sweep. Whatever depends on what the data
// stand for, it asks of their [Subject].
package job

import (
	"cmp"
	"context"
	"sync"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/data"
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
	// Trace, if not nil, takes the place of that of the kind's path.
	Trace solvers.PathFunc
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
	// EntryName and Uses are those of the [data.Table] that x was read from, or nil.
	EntryName func(j int) string
	Uses      []data.Use
	// Truth is the planted x or the clean image, if known.
	Truth []float64

	// guess is the default parameter, once it has been worked out.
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
		in.Subject = new(NewSystem(in.A.Dims()))
	}
	in.Subject.Bind(in)
	if kind.Transform != nil {
		kind.Transform(in)
	}
}

// Guess returns the default parameter that search works out, and keeps it unless ctx has cut the search short.
func (in *Instance) Guess(ctx context.Context, search func() float64) spec.Number {
	in.guess.Lock()
	defer in.guess.Unlock()
	if in.guess.Set {
		return in.guess.Number
	}
	guess := spec.Of(search())
	if ctx.Err() == nil {
		in.guess.Number = guess
	}
	return guess
}

// System returns A and b. For a subject of many problems, b is that of the settings' part.
func (in *Instance) System(s spec.Settings) (a model.Operator, b []float64) {
	if parts := in.Subject.Parts(); parts.Count > 0 {
		return in.A, parts.RHS(s.Frame)
	}
	return in.A, in.B
}

// Box returns the bounds on x under resolved settings, or nil.
func (in *Instance) Box(s spec.Settings) *model.Box {
	switch s.Box.Mode {
	case spec.BoxBounds:
		return in.Subject.Confine(new(model.Interval(s.Box.Lower, s.Box.Upper)), true)
	case spec.BoxNone:
		return nil
	}
	return in.Subject.Confine(in.Bounds, false)
}

// Penalty returns the weight of an entry of x.
func (in *Instance) Penalty(j int) float64 { return scaling.Weight(orNone(in.Weights).Columns, j) }

// Width returns a row's factor on δ.
func (in *Instance) Width(i int) float64 { return scaling.Weight(orNone(in.Weights).Widths, i) }

func orNone(w *solvers.Weights) solvers.Weights { return *cmp.Or(w, new(solvers.Weights)) }

// Problem returns F, G and A for resolved settings.
func (in *Instance) Problem(s spec.Settings) (p model.Problem, err error) {
	a, b := in.System(s)
	p.A = a
	p.F, p.G = in.Terms.Functions(b, s.Param.Value)
	weights := orNone(in.Weights)
	if l1, ok := p.F.(model.L1); ok && weights.Columns != nil {
		p.F = model.WeightedL1{Weights: scaled(l1.Weight, weights.Columns)}
	}
	if weights.Widths != nil {
		tube := model.Box{Lower: scaled(-s.Param.Value, weights.Widths), Upper: scaled(s.Param.Value, weights.Widths)}
		p.G = model.Shifted{F: tube, By: b}
	}
	if box := in.Box(s); box != nil {
		p.F, err = model.NewBoxed(p.F, *box)
		if err != nil {
			return model.Problem{}, UsageError{err}
		}
	}
	return p, nil
}

func scaled(factor float64, v []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(v)), factor, v)
}
