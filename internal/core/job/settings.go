package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/base/text"
	"gapscope/internal/core/spec"
	"gapscope/internal/numeric/kernel"
	"gapscope/solvers"
)

const (
	defaultMaxIter = 100_000
	defaultTol     = 1e-6
	// defaultShare is where on the way from its least to its greatest useful
	// value the parameter lies when nobody has chosen it.
	defaultShare = 0.1
	// farFromOne is the decades of √(σ/τ) from which equal steps are a poor start.
	farFromOne = 3
	// guessBreakpoints bounds the search for the least feasible δ.
	guessBreakpoints = 2000
)

// UsageError is an error in what the user asked for.
type UsageError struct{ error }

// Unwrap returns the cause.
func (e UsageError) Unwrap() error { return e.error }

func usage(message string) error { return UsageError{errors.New(message)} }

// HasPath reports whether the problem has one solution path.
func (k *Kind) HasPath() bool { return k.Form <= Lasso && k.Param != "" }

// HasCV reports whether the problem is a regression along such a path.
func (k *Kind) HasCV() bool { return k.HasPath() && slices.Contains(k.Flags, "standardize") }

// Exact reports whether a solver ends at the optimum by itself.
func Exact(solver string) bool { return !HasSteps(solver) && solver != "admm" }

// HasSteps reports whether a solver takes τ and σ.
func HasSteps(solver string) bool { return solver == "pdhg" || solver == "restarted" }

// For switches s to another solver, and drops what that one does not take.
func (in *Instance) For(solver string, s spec.Settings) spec.Settings {
	if s.Solver = solver; !HasSteps(solver) {
		s.Tau, s.Sigma = 0, 0
	}
	if solver != "admm" {
		s.Rho = 0
	}
	if Exact(solver) {
		s.Box = spec.Box{}
	}
	return s
}

// Resolve fills in every default, and refuses what does not apply.
func (in *Instance) Resolve(ctx context.Context, s spec.Settings) (spec.Settings, error) {
	s.Solver = cmp.Or(s.Solver, in.Kind.Solvers[0])
	if err := in.Check(s); err != nil {
		return s, err
	}
	s.Param = cmp.Or(s.Param, in.Defaults.Param)
	if !s.Param.Set && in.Kind.HasPath() {
		s.Param = in.guessParam(ctx)
	}
	if in.Kind.Form == Lasso && s.Param.Value == 0 {
		return s, usage("solving the lasso needs --lambda above 0; the path goes down to 0")
	}
	s.Box = cmp.Or(s.Box, in.Defaults.Box)
	s.Tol = spec.Of(in.Tolerance(s))
	s.MaxIter = cmp.Or(s.MaxIter, defaultMaxIter)
	// If ctx ends before ‖A‖ is known, no step will be taken.
	if s.Solver == "pdhg" && (!math.IsNaN(in.Norm(ctx)) || ctx.Err() == nil) {
		if s.Tau == 0 && s.Sigma == 0 {
			s.Tau = in.Defaults.Tau
		}
		s.Tau, s.Sigma = solvers.PDHG{Tau: s.Tau, Sigma: s.Sigma}.Steps(in.A)
	}
	return s, nil
}

// Tolerance returns that of s, or the default.
func (in *Instance) Tolerance(s spec.Settings) float64 {
	return cmp.Or(s.Tol, in.Defaults.Tol, spec.Of(defaultTol)).Value
}

// Check refuses settings, with their solver named, that do not apply.
func (in *Instance) Check(s spec.Settings) error {
	if s.Solver == "lp" && in.Sound != nil {
		return UsageError{fmt.Errorf("a frame has %d constraints, far more than lp can take; houdini solves it exactly", FrameLength)}
	}
	if !slices.Contains(in.Kind.Solvers, s.Solver) {
		return UsageError{text.Unknown("solver for "+in.Kind.Name, s.Solver, in.Kind.Solvers)}
	}
	names := []string{in.Kind.Param, "tau", "sigma", "rho", "tol", "max-iter", "timeout"}
	for i, v := range []float64{s.Param.Value, s.Tau, s.Sigma, s.Rho, s.Tol.Value, float64(s.MaxIter), s.Timeout.Seconds()} {
		if !(v >= 0) || math.IsInf(v, 1) {
			return UsageError{fmt.Errorf("--%s is %g; it must be finite and not negative", names[i], v)}
		}
	}
	if err := s.Box.Check(); err != nil {
		return UsageError{err}
	}
	switch {
	case (s.Tau > 0 || s.Sigma > 0) && !HasSteps(s.Solver):
		return usage("--tau and --sigma do not apply to " + s.Solver + "; use --solver pdhg or restarted")
	case s.Rho > 0 && s.Solver != "admm":
		return usage("--rho does not apply to " + s.Solver + "; use --solver admm")
	case (s.Box.Mode == spec.BoxBounds || in.Bounds != nil) && Exact(s.Solver):
		return usage("a box does not apply to " + s.Solver + "; use --solver restarted, pdhg or admm")
	case s.Box.Mode == spec.BoxBounds && in.Bounds != nil:
		return usage("give either --box or --lower and --upper")
	case s.Frame < 0 || in.Sound != nil && s.Frame >= in.Sound.Frames():
		return usage("the sound has no such frame")
	}
	return nil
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

// guessParam picks a parameter for data that came without one: feasible, and
// small enough for x to be interesting.
func (in *Instance) guessParam(ctx context.Context) spec.Number {
	in.guess.Lock()
	defer in.guess.Unlock()
	if in.guess.Set {
		return in.guess.Number
	}
	top, least := kernel.MaxAbs(in.B), 0.0
	if in.Kind.Form == Lasso {
		_, n := in.A.Dims()
		correlation := make([]float64, n)
		in.A.Adjoint(correlation, in.B)
		top = cmp.Or(kernel.MaxAbs(correlation), 1)
	} else {
		count := 0
		for p, err := range solvers.LinfPath(ctx, in.A, in.B, solvers.PathSettings{Target: defaultShare * top}) {
			if count++; err != nil || count > guessBreakpoints {
				break
			}
			if least = p.Param; least <= defaultShare*top {
				least = 0
			}
		}
	}
	guess := spec.Of(least + defaultShare*(top-least))
	if ctx.Err() == nil {
		in.guess.Number = guess
	}
	return guess
}
