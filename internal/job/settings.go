package job

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gapscope/internal/base/text"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

const (
	defaultMaxIter = 100_000
	defaultTol     = 1e-6
)

// UsageError is an error in what the user asked for.
type UsageError struct{ error }

// Unwrap returns the cause.
func (e UsageError) Unwrap() error { return e.error }

func usage(message string) error { return UsageError{errors.New(message)} }

// Resolve fills in every default, and refuses what does not apply.
func (in *Instance) Resolve(ctx context.Context, s spec.Settings) (spec.Settings, error) {
	s.Solver = cmp.Or(s.Solver, in.Kind.Solvers[0])
	if err := in.CheckSolve(s); err != nil {
		return s, err
	}
	s.Param = cmp.Or(s.Param, in.Defaults.Param)
	if !s.Param.Set && in.Kind.HasPath() {
		s.Param = in.guessParam(ctx)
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
		s = For(adaptive, s)
	}
	return in.Resolve(ctx, s)
}

// HasBounds reports whether the settings or the instance's files put bounds on x.
func (in *Instance) HasBounds(s spec.Settings) bool {
	return s.Box.Mode == spec.BoxBounds || in.Bounds != nil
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
	if s.Param.Auto && !in.CanChoose() {
		return in.cannotChoose()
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
	switch frames := in.Subject.Frames(); {
	case (s.Tau > 0 || s.Sigma > 0) && !solver.Steps:
		return refuse("--tau and --sigma do", func(v Solver) bool { return v.Steps })
	case in.HasBounds(s) && !solver.Box:
		return refuse("a box does", func(v Solver) bool { return v.Box })
	case in.Weights != nil && !solver.Box:
		return refuse("--penalty, --keep and --widths do", func(v Solver) bool { return v.Box })
	case s.Box.Mode == spec.BoxBounds && in.Bounds != nil:
		return usage("give either --box or --lower and --upper")
	case s.Frame < 0 || frames > 0 && s.Frame >= frames:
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
