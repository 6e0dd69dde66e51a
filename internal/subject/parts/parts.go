// Package parts solves the many problems of one subject side by side, and sums their bounds.
package parts

import (
	"context"
	"iter"
	"math"
	"sync"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

// Batch is how many parts are solved side by side before they are taken in order,
// which keeps what is made of them independent of the threads.
const Batch = 64

// Pool says how work on many parts is shared out and followed.
type Pool struct {
	// Threads is 0 for all.
	Threads int
	// Progress, which may be nil, gets words such as "column 12 of 200".
	Progress func(words string)
}

// Each does the work for parts 0 to total−1, and yields the results in order. Once
// ctx has ended, it begins no further batch.
func Each[T any](ctx context.Context, pool Pool, noun string, total int, work func(part int) T) iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		var reporting sync.Mutex
		var done int
		report := func() {
			reporting.Lock()
			defer reporting.Unlock()
			done++
			if pool.Progress != nil {
				pool.Progress(noun + " " + text.Count(done) + " of " + text.Count(total))
			}
		}
		for from := 0; from < total; from += Batch {
			results := make([]T, min(Batch, total-from))
			kernel.SideBySide(len(results), pool.Threads, func(k int) {
				results[k] = work(from + k)
				report()
			})
			for k, result := range results {
				if !yield(from+k, result) {
					return
				}
			}
			if ctx.Err() != nil {
				return
			}
		}
	}
}

// Solved is the result of one part, unless Err says why its run could not start.
type Solved struct {
	solvers.Result
	Err error
}

// Solve runs one part to its end under resolved settings, on one thread. from may be nil.
func Solve(ctx context.Context, in *job.Instance, s spec.Settings, part int, from *job.Point, budget *job.Budget) Solved {
	s.Frame = part
	result, err := in.SolvePart(ctx, s, from, budget)
	return Solved{result, err}
}

// Sum adds up the results of parts.
type Sum struct{ solvers.Result }

// NewSum returns that of no parts.
func NewSum() *Sum {
	sum := new(Sum)
	sum.Status = solvers.Optimal
	return sum
}

// Add counts a part in. The status is that of the first part that is not optimal.
func (s *Sum) Add(part solvers.Result) {
	s.Primal += part.Primal
	s.Dual += part.Dual
	s.Iteration += part.Iteration
	s.Binding = s.Binding || part.Binding
	if part.Status != solvers.Optimal && s.Status == solvers.Optimal {
		s.Status, s.Message = part.Status, part.Message
	}
}

// CutShort marks a sum that lacks some parts. The lower bound stands, since those add no
// less than zero.
func (s *Sum) CutShort(message string) {
	s.Status = solvers.Limit
	s.Primal = math.Inf(1)
	s.Message = message
}
