package job

import (
	"cmp"
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/samples"
	"gapscope/internal/spec"
	"gapscope/model"
	"gapscope/solvers"
)

// Kind is a named problem. It says all that the commands and the views need to know
// of it, so that none of them goes by its name.
type Kind struct {
	Name, Title, Formula string
	// Param is the flag that sets Settings.Param, or "" if there is none. Symbol is
	// the parameter's letter.
	Param, Symbol string
	// SetBy names, for a problem without such a flag, what its parameters come from.
	SetBy string
	// Positive is set if a solve needs the parameter above 0.
	Positive bool

	Terms
	// Transform, if not nil, turns the loaded data into the problem's A and b.
	Transform func(in *Instance)
	// Feasible is set if, without a box, some x meets the constraints at every parameter.
	Feasible bool
	// Convexity is the modulus of strong convexity of F, or 0.
	Convexity float64
	// Certify says how the bounds are had from an iterate.
	Certify Certification

	// Path is nil unless the solution can be followed along the parameter.
	Path *Path
	// Loss is nil unless the parameter can be cross-validated along that path.
	Loss samples.Loss
	// LossFor, if not nil, returns that loss with the settings that an input gives it.
	LossFor func(in spec.Input) samples.Loss
	// IsDefault, if not nil, reports whether the command fit picks this problem by itself, for an input with such a target.
	IsDefault func(in spec.Input, target []float64) bool
	// Program is set for the linear program min ‖x‖₁ subject to ‖Ax − b‖∞ ≤ δ.
	Program bool

	// DefaultSolver may be empty for the first that fits. Unfit gives the reason against
	// a solver that would otherwise fit. [Kind.Complete] derives Solvers from them.
	DefaultSolver string
	Unfit         map[string]string
	// Solvers lists those that fit, the default first.
	Solvers []string

	// Flags lists the fields of spec.Input that apply, by their flags.
	Flags []string
	// NeedsFunctions is set if the user must name F and G along with the files.
	NeedsFunctions bool
	Builtins       []Builtin
	// Load builds an instance from the user's files.
	Load func(in spec.Input, source data.Source) (*Instance, error)
}

// Terms are the parts of min F(x) + G(Ax), as functions and in words.
type Terms struct {
	// Functions returns F and G for a right-hand side and a parameter. A kind whose loss has a free intercept
	// leaves G nil, and each of its instances has that of its design.
	Functions func(b []float64, param float64) (f, g model.Function)
	F, G, A   Part
	// Constraint is set if G only forbids: it is 0 or ∞.
	Constraint bool
	// OwnBox is set if F is 0, and the box is part of the problem: it is meant to bind.
	OwnBox bool
	// X, B and Y are the unknown, the data and the dual point, and Larger says what a
	// larger parameter does.
	X, B, Y Part
	Larger  string
	// Entry is the word for one entry of x, or "" for "entry".
	Entry string
	// Harmless, if not empty, says why the default box changes no answer.
	Harmless string
}

// Part is a symbol of a problem.
type Part struct {
	// Symbols is its formula, and Words says in a few words what it is for. Meaning, which
	// may be empty, is a phrase that spells the formula out.
	Symbols, Words, Meaning string
}

// Certification is a way from an iterate to its bounds.
type Certification int

const (
	// Repair moves the iterate until it gives finite bounds.
	Repair Certification = iota
	// RepairInBall also shows the ball ‖x‖₁ ≤ R as the default box. F is ‖x‖₁.
	RepairInBall
	// BoxAlone takes the iterate as it is, so that the effect of the box can be seen.
	BoxAlone
)

// Path is how a problem's solution path is computed.
type Path struct {
	// Solver is the exact solver that follows it, and Trace its stream of breakpoints.
	Solver string
	Trace  solvers.PathFunc
	// TraceFor takes the place of Trace and Top for a loss with a free intercept, whose path depends on the design's G.
	TraceFor func(g samples.InterceptFunction) solvers.PathFunc
	// Transposes is set if the solver keeps a copy of Aᵀ.
	Transposes bool
	// Top returns the least parameter at which x = 0 is a solution.
	Top func(a model.Operator, b []float64) float64
	// Tube is set if the parameter bounds the residual. Each step then has a dual
	// half with a y of its own, and the path may end at a smallest feasible value.
	Tube bool
}

// HasPath reports whether the problem has one solution path, along a flag's parameter.
func (k *Kind) HasPath() bool { return k.Path != nil && k.Param != "" }

// HasCV reports whether the problem is a fit to samples along such a path.
func (k *Kind) HasCV() bool { return k.Loss != nil }

// HasFit reports whether it is one that suits a table as it is. A bound on every row's error does not.
func (k *Kind) HasFit() bool { return k.HasCV() && !k.Loss.Traits().RowBound }

// InSteps reports whether x is constant between the breakpoints of the path.
func (k *Kind) InSteps() bool { return k.LossTraits().Path == samples.Steps }

// LossTraits returns those of the problem's loss, which are all unset if it has none.
func (k *Kind) LossTraits() samples.Traits {
	if !k.HasCV() {
		return samples.Traits{}
	}
	return k.Loss.Traits()
}

// HasProgram reports whether the whole problem is one linear program.
func (k *Kind) HasProgram() bool { return k.Program }

// Letter is the parameter's symbol. A tube that has no flag is still δ wide.
func (k *Kind) Letter() string { return cmp.Or(k.Symbol, "δ") }

// InTube reports whether the parameter bounds every entry of the residual.
func (k *Kind) InTube() bool { return k.Path != nil && k.Path.Tube }

// Takes reports whether a field of spec.Input applies.
func (k *Kind) Takes(flag string) bool { return slices.Contains(k.Flags, flag) }

// Complete fills in Solvers, and returns k.
func (k *Kind) Complete() *Kind {
	k.Solvers = nil
	for _, s := range solverTable {
		switch {
		case s.Name == k.DefaultSolver:
			k.Solvers = slices.Insert(k.Solvers, 0, s.Name)
		case k.Unfit[s.Name] == "" && (s.fits == nil || s.fits(k)):
			k.Solvers = append(k.Solvers, s.Name)
		}
	}
	return k
}
