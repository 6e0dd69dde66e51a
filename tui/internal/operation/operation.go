// Package operation runs the explorer's slow work, such as reading a file, off the screen's goroutine.
package operation

import (
	"context"
	"errors"
	"slices"

	"gapscope/internal/job"
	"gapscope/tui/internal/screen"
)

// Kind says what an operation does, in the word that the header shows.
type Kind string

// The kinds of operation.
const (
	Opening Kind = "opening"
	Listing Kind = "listing"
	Saving  Kind = "saving"
)

// Work is the slow part of an operation. It must not touch the explorer's state: it returns
// a function that does, which is called on the screen's goroutine unless there is an error.
type Work func(ctx context.Context) (apply func(), err error)

// Runner holds the operations that are under way.
type Runner struct {
	tasks      *screen.Tasks
	budget     *job.Budget
	readsFiles bool
	running    []running
}

type running struct {
	kind   Kind
	cancel func()
	done   chan outcome
}

type outcome struct {
	apply func()
	err   error
}

// NewRunner returns a runner whose work takes turns in the budget. Reading a file cannot be
// cancelled, so with readsFiles set, stopping the tasks waits only for saves.
func NewRunner(tasks *screen.Tasks, budget *job.Budget, readsFiles bool) *Runner {
	return &Runner{tasks: tasks, budget: budget, readsFiles: readsFiles}
}

// Start begins an operation. It replaces an earlier one of its kind, but nothing replaces a save.
func (r *Runner) Start(kind Kind, work Work) {
	spawn := r.tasks.Go
	if kind != Saving {
		r.Cancel(kind)
		if r.readsFiles {
			spawn = r.tasks.Detach
		}
	}
	done := make(chan outcome, 1)
	run := func(ctx context.Context) {
		var result outcome
		if err := r.budget.Turn(ctx, func() { result.apply, result.err = work(ctx) }); err != nil {
			result.err = err
		}
		done <- result
	}
	panicked := func(reason string) { done <- outcome{err: errors.New(reason)} }
	r.running = append(r.running, running{kind: kind, cancel: spawn(run, panicked), done: done})
}

// Cancel stops the operations of a kind, and drops their results.
func (r *Runner) Cancel(kind Kind) {
	r.running = slices.DeleteFunc(r.running, func(op running) bool {
		if op.kind == kind {
			op.cancel()
		}
		return op.kind == kind
	})
}

// Collect applies the result of each operation that has ended, or passes its error to fail.
func (r *Runner) Collect(fail func(words string)) {
	for {
		// A result may start or cancel other operations, so the search begins anew each time.
		i := slices.IndexFunc(r.running, func(op running) bool { return len(op.done) > 0 })
		if i < 0 {
			return
		}
		ended := r.running[i]
		r.running = slices.Delete(r.running, i, i+1)
		ended.cancel()
		if result := <-ended.done; result.err != nil {
			fail(result.err.Error())
		} else {
			result.apply()
		}
	}
}

// Busy reports whether any operation has yet to be collected.
func (r *Runner) Busy() bool { return len(r.running) > 0 }

// Has reports whether one of a kind has yet to be collected.
func (r *Runner) Has(kind Kind) bool {
	return slices.ContainsFunc(r.running, func(op running) bool { return op.kind == kind })
}

// Awaited returns the kind of the oldest operation that the user waits for, or "".
// Nobody waits for a listing, which comes with typing.
func (r *Runner) Awaited() Kind {
	for _, op := range r.running {
		if op.kind != Listing {
			return op.kind
		}
	}
	return ""
}
