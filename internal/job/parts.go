package job

import (
	"context"
	"iter"
	"math"
	"sync"

	"gapscope/internal/base/text"
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

// batch is how many parts are solved side by side before they are taken in order,
// which keeps what is made of them independent of the threads.
const batch = 64

// parted is a subject of many problems with one A. Settings.Frame picks one of them.
type parted interface {
	Subject
	// rhs returns the b of a part.
	rhs(part int) []float64
	// partName is what the user knows a part as, such as "frame 3".
	partName(in *Instance, part int) string
}

// PartName names one of the problems that make up the subject, or is "" if it is one.
func (in *Instance) PartName(part int) string {
	if p, ok := in.Subject.(parted); ok {
		return p.partName(in, part)
	}
	return ""
}

// crew says how work on many parts is shared out and followed.
type crew struct {
	// threads is 0 for all.
	threads int
	// progress, which may be nil, gets words such as "column 12 of 200".
	progress func(words string)
}

// eachPart does the work for parts 0 to total−1, and yields the results in order. Once
// ctx has ended, it begins no further batch.
func eachPart[T any](ctx context.Context, c crew, noun string, total int, work func(part int) T) iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		var reporting sync.Mutex
		var done int
		for from := 0; from < total && (from == 0 || ctx.Err() == nil); from += batch {
			results := make([]T, min(batch, total-from))
			kernel.SideBySide(len(results), c.threads, func(k int) {
				results[k] = work(from + k)
				reporting.Lock()
				defer reporting.Unlock()
				done++
				if c.progress != nil {
					c.progress(noun + " " + text.Count(done) + " of " + text.Count(total))
				}
			})
			for k, result := range results {
				if !yield(from+k, result) {
					return
				}
			}
		}
	}
}

type solvedPart struct {
	solvers.Result
	err error
}

// solvePart runs one part to its end under resolved settings, on one thread. from may be nil.
func (in *Instance) solvePart(ctx context.Context, s spec.Settings, part int, from *Point, budget *Budget) solvedPart {
	var run *Run
	var err error
	s.Frame = part
	budget.during(ctx, func() { run, err = in.start(ctx, s, from.settings(1)) })
	if err != nil {
		return solvedPart{err: err}
	}
	for run.Sample().Status == solvers.Running {
		budget.during(ctx, func() { run.advance(ctx, math.MaxInt) })
	}
	return solvedPart{Result: run.Result()}
}

// add counts a part into the sums. The status is that of the first part that is not optimal.
func (a *Answer) add(part solvers.Result) {
	a.Primal, a.Dual = a.Primal+part.Primal, a.Dual+part.Dual
	a.Iteration, a.Binding = a.Iteration+part.Iteration, a.Binding || part.Binding
	if part.Status != solvers.Optimal && a.Status == solvers.Optimal {
		a.Status, a.Message = part.Status, part.Message
	}
}

// cutShort marks sums that lack some parts. The lower bound stands, since those add no
// less than zero.
func (a *Answer) cutShort(message string) {
	a.Status = solvers.Limit
	a.Primal = math.Inf(1)
	a.Message = message
}
