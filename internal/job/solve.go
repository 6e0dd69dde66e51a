package job

import (
	"context"
	"errors"
	"math"
	"time"

	"gapscope/internal/base/text"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

// Watch follows a solve. Its functions may be nil, and are never called at once.
type Watch struct {
	// Sample gets the driver's samples, or one for EveryIteration.
	Sample         func(solvers.Sample)
	EveryIteration bool
	// Parts gets the progress through a subject of many problems, as in "column 12 of 200",
	// and through the choice of λ.
	Parts func(words string)
}

// Answer is a finished solve.
type Answer struct {
	solvers.Result
	// Settings are resolved.
	Settings spec.Settings
	// Chosen is set if λ is the automatic choice, and ChoiceNote is the note of [Instance.Choose].
	Chosen     bool
	ChoiceNote string
	Figures    []Figure
	// Advice, which may be empty, says which assumption of the problem the answer puts in doubt.
	Advice string
	// Whole is set for a subject of many problems. The bounds are then sums over those.
	Whole Whole
}

// Whole is what the solutions of a subject's parts add up to.
type Whole interface {
	// Output returns it as plain data, or nil if parts are lacking that it cannot do without.
	Output() *Output
}

// WithTimeout ends ctx at the time limit of s, if there is one.
func WithTimeout(ctx context.Context, s spec.Settings) (context.Context, context.CancelFunc) {
	if s.Timeout > 0 {
		return context.WithTimeout(ctx, s.Timeout)
	}
	return context.WithCancel(ctx)
}

// Solve runs to the end, on every core.
func (in *Instance) Solve(ctx context.Context, s spec.Settings, watch Watch) (*Answer, error) {
	ctx, cancel := WithTimeout(ctx, s)
	defer cancel()
	if s.Param.Auto {
		return solveChosen(ctx, in, s, watch)
	}
	return in.Subject.Solve(ctx, s, watch)
}

// solveOnce is the solve of a subject that is one problem.
func solveOnce(ctx context.Context, in *Instance, s spec.Settings, watch Watch) (*Answer, error) {
	began := time.Now()
	ctx, s, err := in.Prepare(ctx, s, Vectors{})
	if err != nil {
		return nil, err
	}
	resolving := time.Since(began)
	// Filling the vectors of a huge run takes many seconds, and cannot be stopped.
	run, err := Await(ctx, func() (*Run, error) { return newRun(ctx, in, s, solvers.Settings{}) })
	if errors.Is(err, ErrGivenUp) {
		answer := &Answer{Settings: s}
		answer.Sample = solvers.Sample{Status: solvers.Limit, Primal: math.Inf(1), Dual: math.Inf(-1), Elapsed: time.Since(began)}
		answer.Message = text.Interruption(ctx.Err()) + " while the run was being set up"
		return answer, nil
	} else if err != nil {
		return nil, err
	}
	stride := math.MaxInt
	if watch.EveryIteration {
		stride = 1
	}
	for sample := run.Sample(); ; sample = run.advance(ctx, stride) {
		if watch.Sample != nil {
			watch.Sample(sample)
		}
		if sample.Status != solvers.Running {
			break
		}
	}
	answer := &Answer{Result: run.Result(), Settings: s}
	answer.Elapsed += resolving
	if answer.Status == solvers.Limit {
		answer.Message += MissingBound(answer.Sample)
	}
	if !math.IsInf(answer.Primal, 1) {
		answer.Figures = in.Figures(answer.X)
	}
	answer.Advice = in.Subject.Advice(ctx, s, answer.Result, nil)
	return answer, nil
}

// MissingBound continues the message of a run with which bound it lacks and what would give it. It is "" if it has both.
func MissingBound(s solvers.Sample) string {
	violation := text.Number(s.Violation(), 3)
	switch {
	case math.IsInf(s.Primal, 1):
		return "; no feasible point is known: Ax misses the domain of G by " + violation +
			", and more iterations or a looser constraint would help"
	case math.IsInf(s.Dual, -1):
		return "; there is no lower bound: −Aᵀy misses the domain of F* by " + violation +
			", and a box with two finite sides (--box=L:U) would give one"
	}
	return ""
}

// solveChosen chooses λ and solves there. A choice that is cut short ends as the solve's limit.
func solveChosen(ctx context.Context, in *Instance, s spec.Settings, watch Watch) (*Answer, error) {
	began := time.Now()
	// What the solve would refuse is refused before the wait.
	if _, _, err := in.Prepare(ctx, s, Vectors{}); err != nil {
		return nil, err
	}
	s, note, unfinished := in.Choose(ctx, s, nil, watch.Parts)
	if unfinished != nil && ctx.Err() == nil {
		return nil, unfinished
	}
	answer, err := in.Solve(ctx, s, watch)
	if err != nil {
		return nil, err
	}
	answer.Elapsed = time.Since(began)
	answer.ChoiceNote = note
	answer.Chosen = unfinished == nil
	if !answer.Chosen {
		answer.Status, answer.Message = solvers.Limit, Unchosen(unfinished)
	}
	return answer, nil
}

// Choose returns s with the λ of least estimated error, if s asks for that. Only the data and the box decide it.
// The note, which may be empty, tells of a judgement behind the choice that the user should check. progress, which
// may be nil, is told of each λ that is tried. If ctx ends the search, the error is the context's, and λ is the
// best so far.
func (in *Instance) Choose(
	ctx context.Context, s spec.Settings, budget *Budget, progress func(words string),
) (_ spec.Settings, note string, _ error) {
	if !s.Param.Auto {
		return s, "", nil
	}
	chooser, err := chooserOf(in)
	if err != nil {
		return s, "", err
	}
	return chooser.Choose(ctx, s, budget, progress)
}

// CanChoose reports whether λ can be chosen from the data alone.
func (in *Instance) CanChoose() bool {
	_, err := chooserOf(in)
	return err == nil
}

// chooserOf returns the subject if it can choose the parameter, and otherwise says what to do instead.
func chooserOf(in *Instance) (Chooser, error) {
	if chooser, ok := in.Subject.(Chooser); ok && chooser.CanChoose() {
		return chooser, nil
	}
	k := in.Kind
	way := "give --" + k.Param + " a number"
	if k.HasCV() {
		way += ", or let `gapscope cv " + k.Name + "` choose it"
	}
	return nil, usage("--" + k.Param + " auto needs a picture as the input, and " + k.Name + " has none; " + way)
}

// Unchosen says that a context's error has cut [Instance.Choose] short.
func Unchosen(err error) string { return text.Interruption(err) + " while λ was being chosen" }
