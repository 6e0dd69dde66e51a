package job

import (
	"cmp"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

const (
	// Plain names the solver whose steps are just what the user sets. The explorer opens
	// on it, and a sweep maps it.
	Plain = "pdhg"
	// Adaptive names the one that finds its own steps.
	Adaptive = "restarted"

	// convexityShare is how much of F's strong convexity shortens τ. Any share up to 1
	// gives the O(1/k²) rate; less keeps τ from falling too early.
	convexityShare = 0.5
	// usualProduct is the least στ‖A‖² that passes for the default, and so gets no remark.
	usualProduct = 0.95
)

// Solver is a row of the table of solvers. The zero value is no solver.
type Solver struct {
	Name string
	// About says what it is, in one sentence of at most 62 characters.
	About string
	// Exact is set if it ends at the optimum by itself, and Blocking if it cannot be
	// stopped or watched, which keeps it out of the explorer.
	Exact, Blocking bool
	// Steps is set if it takes τ and σ, and Box if it takes bounds and weights on x.
	Steps, Box bool
	// Knobs are its other settings.
	Knobs []Knob

	// fits is nil for a solver that takes any problem.
	fits   func(k *Kind) bool
	method func(k *Kind, s spec.Settings) solvers.Method
	// remark says in a few words what is special about a run, given ‖A‖.
	remark func(k *Kind, last solvers.Sample, norm func() float64) []string
	// vectors are those that it keeps beside the certificate's.
	vectors Vectors
}

// Knob is a positive setting that a solver chooses for itself unless it is set.
type Knob struct {
	// Flag names its row in the table of settings.
	Flag, Symbol string
	// Words say in a dozen cells what it is, and About in a clause what it does.
	Words, About string
	// In returns where settings keep it, and Now its value during a run.
	In  func(s *spec.Settings) *float64
	Now func(s solvers.Sample) float64
}

// solverTable is in the order in which solvers are offered.
var solverTable = []Solver{
	{
		Name: "houdini", Exact: true, Box: true, fits: follows("houdini"), vectors: Vectors{1, 5},
		About:  "Follows the exact path down to δ, moving y and x in turn.",
		method: func(*Kind, spec.Settings) solvers.Method { return solvers.Houdini{} },
	},
	{
		Name: "homotopy", Exact: true, Box: true, fits: follows("homotopy"), vectors: Vectors{1, 5},
		About:  "Follows the exact path down to λ, as columns enter and leave.",
		method: func(*Kind, spec.Settings) solvers.Method { return solvers.Homotopy{} },
	},
	{
		Name: "lp", Exact: true, Blocking: true, fits: (*Kind).HasProgram, vectors: Vectors{1, 5},
		About:  "Solves the whole linear program by the simplex method.",
		method: func(*Kind, spec.Settings) solvers.Method { return solvers.Simplex{} },
	},
	{
		Name: Plain, Steps: true, Box: true, vectors: Vectors{1, 1}, remark: remarkOnSteps,
		About: "Primal-dual hybrid gradient (Chambolle–Pock), with steps τ, σ.",
		method: func(k *Kind, s spec.Settings) solvers.Method {
			return solvers.PDHG{Tau: s.Tau, Sigma: s.Sigma, Convexity: convexityShare * k.Convexity}
		},
	},
	{
		Name: Adaptive, Steps: true, Box: true, vectors: Vectors{3, 3},
		About:  "Takes pdhg's steps, and restarts them with a better σ/τ.",
		method: func(_ *Kind, s spec.Settings) solvers.Method { return solvers.Restarted{Tau: s.Tau, Sigma: s.Sigma} },
		remark: func(_ *Kind, last solvers.Sample, _ func() float64) []string {
			return []string{text.Count(last.Restarts) + " restarts"}
		},
	},
	{
		Name: "admm", Box: true, vectors: Vectors{8, 6},
		About: "Treats F and G apart, and joins them through a linear system.",
		Knobs: []Knob{{
			Flag: "rho", Symbol: "ρ", Words: "penalty", About: "how hard admm pulls its copies of the unknowns together",
			In:  func(s *spec.Settings) *float64 { return &s.Rho },
			Now: func(s solvers.Sample) float64 { return s.Rho },
		}},
		method: func(_ *Kind, s spec.Settings) solvers.Method { return solvers.ADMM{Rho: s.Rho} },
	},
}

// follows is the test for a solver that follows a path.
func follows(name string) func(*Kind) bool {
	return func(k *Kind) bool { return k.Path != nil && k.Path.Solver == name }
}

// remarkOnSteps gives the steps, unless acceleration keeps changing them.
func remarkOnSteps(k *Kind, last solvers.Sample, norm func() float64) []string {
	if k.Convexity > 0 {
		return []string{"accelerated"}
	}
	remarks := []string{"σ/τ " + text.Number(last.Sigma/last.Tau, 2)}
	product := last.Sigma * last.Tau * norm() * norm()
	if product < usualProduct || product >= 1 {
		remarks = append(remarks, "στ‖A‖² "+text.Number(product, 2))
	}
	return remarks
}

// SolverNamed returns a row of the table, or the zero Solver for an unknown name.
func SolverNamed(name string) Solver {
	if i := slices.IndexFunc(solverTable, func(s Solver) bool { return s.Name == name }); i >= 0 {
		return solverTable[i]
	}
	return Solver{}
}

// Place numbers the solvers alike on every problem, from 0. The exact ones share 0, as
// a problem has only one that can be watched.
func (v Solver) Place() int {
	iterative := slices.DeleteFunc(slices.Clone(solverTable), func(s Solver) bool { return s.Exact })
	return 1 + slices.IndexFunc(iterative, func(s Solver) bool { return s.Name == v.Name })
}

// SolversWith lists the names of those that pass a test, for a sentence.
func SolversWith(test func(Solver) bool, conjunction string) string {
	var names []string
	for _, s := range solverTable {
		if test(s) {
			names = append(names, s.Name)
		}
	}
	return text.List(names, conjunction)
}

// Remarks says what is special about a run of this solver on an instance, so far.
func (v Solver) Remarks(in *Instance, last solvers.Sample) (remarks []string) {
	if v.Exact {
		remarks = append(remarks, "exact")
	}
	if v.remark != nil {
		remarks = append(remarks, v.remark(in.Kind, last, in.A.Norm)...)
	}
	if last.Finished {
		remarks = append(remarks, "finished")
	}
	for _, knob := range v.Knobs {
		remarks = append(remarks, knob.Symbol+" "+text.Number(knob.Now(last), 2))
	}
	return remarks
}

func (v Solver) has(knob Knob) bool {
	return slices.ContainsFunc(v.Knobs, func(own Knob) bool { return own.Flag == knob.Flag })
}

// foreignKnobs lists those of the other solvers.
func (v Solver) foreignKnobs() (knobs []Knob) {
	for _, other := range solverTable {
		knobs = append(knobs, other.Knobs...)
	}
	return slices.DeleteFunc(knobs, v.has)
}

// Borrow returns s with the settings that this solver does not take copied from other.
func (v Solver) Borrow(s, other spec.Settings) spec.Settings {
	if !v.Steps {
		s.Tau, s.Sigma = other.Tau, other.Sigma
	}
	forOthers := v.Exact && cmp.Or(s.Box, other.Box).Iterative
	if !v.Box || forOthers {
		s.Box = other.Box
	}
	for _, knob := range v.foreignKnobs() {
		*knob.In(&s) = *knob.In(&other)
	}
	return s
}

// For switches s to another solver, and drops what that one does not take.
func For(solver string, s spec.Settings) spec.Settings {
	s.Solver = solver
	return SolverNamed(solver).Borrow(s, spec.Settings{})
}

// Untuned returns s with the steps and knobs of every solver left to their defaults.
func Untuned(s spec.Settings) spec.Settings { return Solver{Box: true}.Borrow(s, spec.Settings{}) }

// Implied returns the solver that s names, else the one whose knob it sets, else [Plain].
func Implied(s spec.Settings) string {
	for _, v := range solverTable {
		if s.Solver == "" && slices.ContainsFunc(v.Knobs, func(knob Knob) bool { return *knob.In(&s) > 0 }) {
			return v.Name
		}
	}
	return cmp.Or(s.Solver, Plain)
}

// Regime is what theory promises for a length of the steps, στ‖A‖².
type Regime int

const (
	// Safe is below 1, where every solver with steps converges.
	Safe Regime = iota
	// Edge is from 1 to below the solver's [Solver.StepLimit], where it still converges.
	Edge
	// TooLarge is from that limit on. Nothing is guaranteed there.
	TooLarge
)

// StepLimit returns the στ‖A‖² below which the solver is sure to converge on a problem.
// The sharp bound of 4/3 is proved only for pdhg without acceleration.
func (v Solver) StepLimit(k *Kind) float64 {
	if v.Name == Plain && k.Convexity == 0 {
		return 4.0 / 3
	}
	return 1
}

// StepLimitText is that limit as people write it.
func (v Solver) StepLimitText(k *Kind) string {
	if v.StepLimit(k) > 1 {
		return "4/3"
	}
	return "1"
}

// Regime classifies a product στ‖A‖² for the solver on a problem.
func (v Solver) Regime(k *Kind, product float64) Regime {
	switch {
	case product < 1:
		return Safe
	case product < v.StepLimit(k):
		return Edge
	}
	return TooLarge
}
