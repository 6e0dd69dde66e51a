// Package job runs a problem instance in each of the ways that the command line
// and the explorer offer: one solve, a path, a race, a sweep, a cross-validation.
package job

import (
	"sync"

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
	// Bounds is set if the box comes from files.
	Bounds *model.Box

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
	if in.Kind = kind; in.Terms.Functions == nil {
		in.Terms = kind.Terms
	}
	if in.Subject == nil {
		in.Subject = NewSystem(in.A)
	}
	if kind.Transform != nil {
		kind.Transform(in)
	}
}

// Box returns the bounds on x under resolved settings, or nil.
func (in *Instance) Box(s spec.Settings) *model.Box {
	switch s.Box.Mode {
	case spec.BoxBounds:
		return new(model.Interval(s.Box.Lower, s.Box.Upper))
	case spec.BoxNone:
		return nil
	}
	return in.Bounds
}

// Problem returns F, G and A for resolved settings.
func (in *Instance) Problem(s spec.Settings) (p model.Problem, err error) {
	a, b := in.System(s)
	p.A = a
	p.F, p.G = in.Terms.Functions(b, s.Param.Value)
	if box := in.Box(s); box != nil {
		if p.F, err = model.NewBoxed(p.F, *box); err != nil {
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
	Validation *solvers.Validation
}
