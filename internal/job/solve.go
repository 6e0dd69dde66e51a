package job

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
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
	// Chosen is set if λ is the automatic choice.
	Chosen bool
	// ChoiceNote is that of [Instance.ChooseWithNote].
	ChoiceNote string
	Figures    []Figure
	// Advice, which may be empty, says which assumption of the problem the answer puts in doubt.
	Advice string
	// Sound is the restored sound. The bounds are then sums over its frames.
	Sound *data.Sound
	// Estimate is a graph's, once every column has a feasible point. The bounds are sums
	// over the columns. If the status is infeasible, Y is the certificate for Column.
	Estimate *Estimate
	Column   int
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
	began := time.Now()
	timed := func(answer *Answer, err error) (*Answer, error) {
		if err == nil {
			answer.Elapsed = time.Since(began)
		}
		return answer, err
	}
	if s.Param.Auto {
		return timed(in.solveChosen(ctx, s, watch))
	}
	if graph, ok := in.Subject.(*Graph); ok {
		return timed(in.solveColumns(ctx, graph, s, nil, watch.Parts))
	}
	ctx, s, err := in.prepare(ctx, s, vectors{})
	if err != nil {
		return nil, err
	}
	if sound, ok := in.Subject.(*Sound); ok {
		return timed(in.restore(ctx, sound, s, watch.Parts))
	}
	resolving := time.Since(began)
	// Filling the vectors of a huge run takes many seconds, and cannot be stopped.
	run, err := Await(ctx, func() (*Run, error) { return in.start(ctx, s, solvers.Settings{}) })
	if errors.Is(err, ErrGivenUp) {
		sample := solvers.Sample{Status: solvers.Limit, Primal: math.Inf(1), Dual: math.Inf(-1), Elapsed: time.Since(began)}
		return &Answer{Result: solvers.Result{Sample: sample, Message: text.Interruption(ctx.Err()) + " while the run was being set up"}, Settings: s}, nil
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
		answer.Message += advice(answer.Sample)
	}
	if !math.IsInf(answer.Primal, 1) {
		answer.Figures = in.Figures(answer.X)
	}
	answer.Advice = in.EdgeAdvice(ctx, s, answer.Result, nil)
	return answer, nil
}

// solveChosen chooses λ and solves there. A choice that is cut short ends as the solve's limit.
func (in *Instance) solveChosen(ctx context.Context, s spec.Settings, watch Watch) (*Answer, error) {
	// What the solve would refuse is refused before the wait.
	if _, _, err := in.prepare(ctx, s, vectors{}); err != nil {
		return nil, err
	}
	s, note, unfinished := in.ChooseWithNote(ctx, s, nil, watch.Parts)
	if unfinished != nil && ctx.Err() == nil {
		return nil, unfinished
	}
	answer, err := in.Solve(ctx, s, watch)
	if err != nil {
		return nil, err
	}
	answer.ChoiceNote = note
	answer.Chosen = unfinished == nil
	if !answer.Chosen {
		answer.Status, answer.Message = solvers.Limit, Unchosen(unfinished)
	}
	return answer, nil
}

// advice says which bound is missing and what would give it.
func advice(s solvers.Sample) string {
	switch violation := text.Number(s.Violation(), 3); {
	case math.IsInf(s.Primal, 1):
		return fmt.Sprintf("; no feasible point is known: Ax misses the domain of G by %s, and more iterations or a looser constraint would help", violation)
	case math.IsInf(s.Dual, -1):
		return fmt.Sprintf("; there is no lower bound: −Aᵀy misses the domain of F* by %s, and a box with two finite sides (--box=L:U) would give one", violation)
	}
	return ""
}
