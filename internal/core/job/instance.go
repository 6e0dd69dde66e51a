// Package job runs a problem instance in each of the ways that the command line
// and the explorer offer: one solve, a path, a sweep, a cross-validation.
package job

import (
	"cmp"
	"math"
	"sync"

	"gapscope/internal/core/data"
	"gapscope/internal/core/spec"
	"gapscope/model"
	"gapscope/solvers"
)

// Form is the mathematical shape of a problem.
type Form int

// The forms. Linf and Lasso have a path, and Linf is a linear program.
const (
	Linf Form = iota
	Lasso
	L1TV
	ROF
	Custom
)

// Kind is a named problem.
type Kind struct {
	Name, Title, Formula string
	Form                 Form
	// Param is the flag that sets Settings.Param, "delta" or "lambda", or "" if
	// there is none. Symbol is its letter.
	Param, Symbol string
	// Solvers lists those that fit, the default first.
	Solvers []string
	// Flags lists the fields of spec.Input that apply, by their flags.
	Flags    []string
	Builtins []Builtin
	// Load builds an instance from the user's files.
	Load func(in spec.Input, source data.Source) (*Instance, error)
}

// Builtin is a built-in instance.
type Builtin struct {
	// Lesson says in one line what it teaches.
	Name, Lesson string
	// Size is the default of spec.Input.Size, which may go from MinSize to
	// MaxSize. It is zero for fixed data, which has no seed either.
	Size, MinSize, MaxSize int
	// Colour is set for a picture with three planes.
	Colour bool
	Build  func(in spec.Input) (*Instance, error)
}

// Largest returns the greatest size under a limit, or MaxSize if that is 0. A
// colour picture gets as many values as a grey one.
func (b Builtin) Largest(limit int) int {
	if limit == 0 {
		return b.MaxSize
	}
	if b.Colour {
		limit = int(float64(limit) / math.Sqrt(3))
	}
	return min(max(limit, b.MinSize), b.MaxSize)
}

// Capped returns the input with the size of generated data held to a limit, which
// may be 0 for none.
func Capped(kinds []*Kind, in spec.Input, limit int) spec.Input {
	for _, kind := range kinds {
		for i, b := range kind.Builtins {
			named := kind.Name == cmp.Or(in.Problem, kinds[0].Name) && (b.Name == in.Instance || i == 0 && in.Instance == "")
			if named && limit > 0 && len(in.Files()) == 0 && cmp.Or(in.Size, b.Size) > b.Largest(limit) {
				in.Size = b.Largest(limit)
			}
		}
	}
	return in
}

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

	// A is the operator, and B the right-hand side or the image.
	A model.Operator
	B []float64
	// F and G are set for the Custom form, and Bounds if its box comes from files.
	F, G   model.Function
	Bounds *model.Box
	// Feasible is set if, without a box, some x meets the constraints at every δ.
	Feasible bool

	// ColumnNames label x and RowNames y. Either may be nil.
	ColumnNames, RowNames []string
	// Truth is the planted x or the clean image, if known.
	Truth []float64

	// At most one of these is set.
	Image      *data.Image
	Regression *Regression
	Classes    *Classes
	Sound      *Sound

	guess struct {
		sync.Mutex
		spec.Number
	}
}

// Findings are a result that has a figure of its own. At most one is set.
type Findings struct {
	Path       []solvers.Breakpoint
	Race       []Lane
	Sweep      *Sweep
	Validation *Validation
}

// Figure is a number worth reporting about a solution.
type Figure struct {
	// Key is its name in JSON.
	Key, Label, Unit string
	Value            float64
}

// Coefficient is an entry of x that is not zero, in the original units.
type Coefficient struct {
	Index int
	Name  string
	Value float64
}
