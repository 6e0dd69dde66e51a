package job

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/base/text"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

const (
	defaultMaxIter = 100_000
	defaultTol     = 1e-6
	// farFromOne is the decades of √(σ/τ) from which equal steps are a poor start.
	farFromOne = 3
)

// UsageError is an error in what the user asked for.
type UsageError struct{ error }

// Unwrap returns the cause.
func (e UsageError) Unwrap() error { return e.error }

// Usage marks an error as a [UsageError].
func Usage(err error) error { return UsageError{err} }

func usage(message string) error { return UsageError{errors.New(message)} }

// Resolve fills in every default, and refuses what does not apply.
func (in *Instance) Resolve(ctx context.Context, s spec.Settings) (spec.Settings, error) {
	s.Solver = cmp.Or(s.Solver, in.Kind.Solvers[0])
	if err := in.CheckSolve(s); err != nil {
		return s, err
	}
	s.Param = cmp.Or(s.Param, in.Defaults.Param)
	if !s.Param.Set && in.Kind.HasPath() {
		s.Param = in.Subject.DefaultParam(ctx)
	}
	s.Box = cmp.Or(s.Box, in.Defaults.Box)
	s.Tol = spec.Of(in.Tolerance(s))
	s.MaxIter = cmp.Or(s.MaxIter, defaultMaxIter)
	// If ctx ends before ‖A‖ is known, no step will be taken.
	if s.Solver == Plain && (!math.IsNaN(in.Norm(ctx)) || ctx.Err() == nil) {
		if s.Tau == 0 && s.Sigma == 0 {
			s.Tau = in.Defaults.Tau
		}
		s.Tau, s.Sigma = solvers.PDHG{Tau: s.Tau, Sigma: s.Sigma}.Steps(in.A)
	}
	return s, nil
}

// ResolveProblem is Resolve for work that states the problem and solves nothing. If
// the solver would refuse the box, it gives way to one that takes it.
func (in *Instance) ResolveProblem(ctx context.Context, s spec.Settings) (spec.Settings, error) {
	if in.HasBounds(s) || in.Weights != nil {
		s = For(Adaptive, s)
	}
	return in.Resolve(ctx, s)
}

// HasBounds reports whether the settings or the instance's files put bounds on x.
func (in *Instance) HasBounds(s spec.Settings) bool {
	return s.Box.Mode == spec.BoxBounds || in.Bounds != nil
}

// ExactBox returns the box of s as far as it acts on the solution path, so that two
// settings with the same one have the same path.
func (in *Instance) ExactBox(s spec.Settings) spec.Box {
	if !in.HasBounds(s) || s.Box.Iterative {
		return spec.Box{}
	}
	return s.Box
}

// SuitedTau returns a τ for pdhg if the data's scale is so far from 1 that σ = τ
// would crawl, and otherwise 0. √(σ/τ) should be about ‖y*‖/‖x*‖, and with F = ‖·‖₁
// that is near √n/‖b‖.
func (in *Instance) SuitedTau(ctx context.Context) float64 {
	if !in.Kind.HasPath() {
		return 0
	}
	_, n := in.A.Dims()
	decades := math.Round(math.Log10(math.Sqrt(float64(n)) / floats.Norm(in.B, 2)))
	if math.Abs(decades) < farFromOne || math.IsInf(decades, 0) || math.IsNaN(in.Norm(ctx)) {
		return 0
	}
	tau, _ := solvers.PDHG{}.Steps(in.A)
	return tau / math.Pow(10, decades)
}

// Tolerance returns that of s, or the default.
func (in *Instance) Tolerance(s spec.Settings) float64 {
	return cmp.Or(s.Tol, in.Defaults.Tol, spec.Of(defaultTol)).Value
}

// Check refuses settings, with their solver named, that do not apply.
func (in *Instance) Check(s spec.Settings) error {
	if reason := in.Kind.Unfit[s.Solver]; reason != "" {
		return usage(reason)
	}
	if !slices.Contains(in.Kind.Solvers, s.Solver) {
		return UsageError{text.Unknown("solver for "+in.Kind.Name, s.Solver, in.Kind.Solvers)}
	}
	if err := s.Check(in.Kind.Param); err != nil {
		return UsageError{err}
	}
	if s.Param.Auto {
		if _, err := chooserOf(in); err != nil {
			return err
		}
	}
	solver := SolverNamed(s.Solver)
	refuse := func(what string, takes func(Solver) bool) error {
		return usage(what + " not apply to " + s.Solver + "; use --solver " + SolversWith(takes, "or"))
	}
	for _, knob := range solver.foreignKnobs() {
		if *knob.In(&s) > 0 {
			return refuse("--"+knob.Flag+" does", func(v Solver) bool { return v.has(knob) })
		}
	}
	parts := in.Subject.Parts().Count
	switch {
	case (s.Tau > 0 || s.Sigma > 0) && !solver.Steps:
		return refuse("--tau and --sigma do", func(v Solver) bool { return v.Steps })
	case in.HasBounds(s) && !solver.Box:
		return refuse("a box does", func(v Solver) bool { return v.Box })
	case in.Weights != nil && !solver.Box:
		return refuse("--penalty, --keep and --widths do", func(v Solver) bool { return v.Box })
	case s.Box.Mode == spec.BoxBounds && in.Bounds != nil:
		return usage("give either --box or --lower and --upper")
	case s.Frame < 0 || parts > 0 && s.Frame >= parts:
		return usage("the experiment's frame is beyond these data; remove that key")
	}
	return nil
}

// CheckSolve is Check for a solve at one parameter.
func (in *Instance) CheckSolve(s spec.Settings) error {
	if err := in.Check(s); err != nil {
		return err
	}
	if k := in.Kind; k.Positive && s.Param == spec.Of(0) {
		return usage("solving " + k.Title + " needs --" + k.Param + " above 0; the path goes down to 0")
	}
	return nil
}
