package screen

import (
	"context"
	"image/color"

	"gapscope/internal/job"
	"gapscope/internal/samples"
	"gapscope/internal/spec"
)

// Subject is how the explorer shows what an instance's data stand for. Each subject has a package
// under tui/internal/subjects that implements it, and the views and dialogs ask nothing else about it.
type Subject interface {
	Traits() Traits
	Words() Words
	Fit() Fit
	// IteratePanes returns three panes for the Gap view: the one to show if there is room for
	// only one, then the input alone and the iterate alone. x is nil before the first iterate.
	IteratePanes(c *Context, x []float64) []Pane
	// NewSolution returns the contents of the Solution view.
	NewSolution(c *Context) Solution
	// Saves lists the files that the answer is best saved as. exact is set if its x is the exact one.
	Saves(c *Context, param spec.Number, exact bool) []Save
}

// Traits are what the views need to know of a subject.
type Traits struct {
	// Unit is a usual size for an entry of x.
	Unit float64
	// FixedNorm is set if ‖A‖ is the same for data of any seed and size.
	FixedNorm bool
	// Numbers returns those that tell these data from others under any problem. If it is nil, their source does.
	Numbers func() [][]float64
}

// Words are what the views say of a subject. Any may be empty.
type Words struct {
	// Purpose follows the size of a user's data in the list of instances, as in ", to predict price".
	Purpose string
	// GapSections are added to the explanation of the Gap view.
	GapSections []Section
	// ShortLabels are for the figures beside the Path view's coefficients, by their keys. PathTerms define them.
	ShortLabels map[string]string
	PathTerms   []Definition
	Part        PartWords
}

// PartWords are for a subject of many problems.
type PartWords struct {
	// InFull names a part where its noun alone would be unclear, as in "frame of the sound".
	InFull string
	// Control and Help are the words beside the control that picks one, and its help.
	Control, Help string
	// OnPath defines the noun in the Path view.
	OnPath string
}

// Fit describes a fit to rows that can be cross-validated. The zero value is that of any other subject.
type Fit struct {
	Rows          int
	CrossValidate func(ctx context.Context, box spec.Box, progress func(samples.Progress), budget *job.Budget) (*job.Validation, error)
	// Prepared is set if the rows were prepared as by the command fit, whose arguments Args then returns.
	Prepared bool
	Args     func(s spec.Settings) []string
}

// Save is a kind of file that can be saved, and what goes into it.
type Save struct{ Extension, Contents string }

// Solution is what the Solution view shows of one instance. The methods that it shares with [View] are called as those.
type Solution interface {
	Answerer
	Hide()
	Busy() bool
	Tick()
	Keys() []Binding
	Explain() Explanation
	Status() Status
	Layout() Layout
	// Close stops all work, as another instance takes its place.
	Close()
}

// Status is what stands over a solution's panes.
type Status struct {
	// Headline says which answer is shown.
	Headline string
	Color    color.Color
	// Facts follow it as far as they fit, the most important first.
	Facts []string
	// Warning says what keeps the answer from being the one that was asked for, or is "".
	Warning string
}

// Layout is a solution's panes, the main one first, and their places on small,
// ordinary and large screens.
type Layout struct {
	Panes                  []Pane
	Short, Ordinary, Roomy Block
}
