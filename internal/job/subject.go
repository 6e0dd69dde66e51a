package job

import (
	"context"

	"gapscope/internal/spec"
	"gapscope/model"
	"gapscope/solvers"
)

// Subject is what a problem's data stand for: a plain [System], or the table, picture, sound or graph of a
// package under internal/subject. Each of those embeds a System, and overrides the methods in which it differs.
type Subject interface {
	// Bind ties the subject to its instance, which it may complete. The methods below need that.
	Bind(in *Instance)
	Describer
	Solvable
	Measurer
	Exporter
}

// Describer says what a subject's data are like.
type Describer interface {
	// Shape gives the size of the data, as the user knows it.
	Shape() string
	// Share describes data of that share of the size, as in "3 megapixels".
	Share(share float64) string
	// Listed reports whether x is worth reporting entry by entry.
	Listed() bool
	// Scale returns what each column was divided by, or nil.
	Scale() []float64
	// HasIntercept reports whether a constant is fitted beside x.
	HasIntercept() bool
	// Parts describes the problems that make up the subject.
	Parts() Parts
}

// Solvable is a subject's share in solving.
type Solvable interface {
	// Confine turns the user's bounds, which may be nil, into those on x. typed is set if they
	// are the settings' one interval, and not the instance's own Bounds.
	Confine(box *model.Box, typed bool) *model.Box
	// DefaultParam picks a parameter for a problem with a path, if the data came without one.
	DefaultParam(ctx context.Context) spec.Number
	// Footprint is the memory that a run takes beyond that on a plain system.
	Footprint() Footprint
	// Solve solves the whole subject at a parameter that is not automatic, until ctx ends.
	Solve(ctx context.Context, s spec.Settings, watch Watch) (*Answer, error)
}

// Measurer reads a solution x in the terms of its application.
type Measurer interface {
	// Figures are the numbers worth reporting about x.
	Figures(x []float64) []Figure
	// Fitted sets dst to what x makes of the right-hand side.
	Fitted(dst, x []float64)
	// Result returns the part of x that the user asked for. It may be x itself.
	Result(x []float64) []float64
	// Framed is Result for both points of a run.
	Framed(p Point) Point
	// Intercept returns the constant that goes with a breakpoint's x, or 0 if none is fitted.
	Intercept(p solvers.Breakpoint) float64
	// Advice says which assumption of the problem a result puts in doubt, or is "". It may take
	// a short solve. s are the resolved settings that gave the result.
	Advice(ctx context.Context, s spec.Settings, result solvers.Result, budget *Budget) string
}

// Exporter hands over a subject's results, for others to write to files.
type Exporter interface {
	// Formats lists the files that its results can be written to.
	Formats() Formats
	// Solution and Dual give the points of one run: x in the user's units, and y in those that were solved in.
	Solution(x []float64) *Output
	Dual(y []float64) *Output
}

// Chooser is a [Subject] that may be able to choose the parameter from its data alone.
type Chooser interface {
	CanChoose() bool
	// Choose is [Instance.Choose], for settings that ask for a choice.
	Choose(ctx context.Context, s spec.Settings, budget *Budget, progress func(words string)) (_ spec.Settings, note string, _ error)
}

// Parts describes a subject of many problems with one A, of which Settings.Frame picks one. The zero
// value is that of a subject that is one problem.
type Parts struct {
	Count int
	// Noun is the word for one of them, such as "frame".
	Noun string
	// RHS returns the b of a part, and Name what the user knows it as, such as "frame 3".
	RHS  func(part int) []float64
	Name func(part int) string
	// Export solves all parts for a caller that shows one, and saves the whole in these Extensions.
	Export     func(ctx context.Context, s spec.Settings) (*Output, error)
	Extensions []string
	// Label and Find are nil unless the parts have names of their own. Then a flag that is
	// called as the Noun picks one: Label gives its value, and Find reads that.
	Label func(part int) string
	Find  func(typed string) (part int, err error)
}

// Named reports whether the parts have names of their own.
func (p Parts) Named() bool { return p.Label != nil }

// Figure is a number worth reporting about a solution.
type Figure struct {
	// Key is its name in JSON.
	Key, Label, Unit string
	Value            float64
}
