package tui

import (
	"context"
	"errors"
	"slices"
)

// errand is slow work of the root model, such as reading a file, done off the
// screen's goroutine.
type errand struct {
	// name says what is going on, in the header.
	name   string
	cancel func()
	done   chan report
}

// report is the end of an errand: what to do next, or why it failed.
type report struct {
	then func()
	err  error
}

const opening, listing, saving = "opening", "listing", "saving"

// send starts an errand. It takes the place of an earlier one of its name, but
// nothing takes the place of a save.
func (e *explorer) send(name string, work func() (then func(), err error)) {
	e.sendWith(name, func(context.Context) (func(), error) { return work() })
}

// sendWith is send for work that can be cancelled.
func (e *explorer) sendWith(name string, work func(ctx context.Context) (then func(), err error)) {
	if name != saving {
		e.recall(name)
	}
	done, budget := make(chan report, 1), e.c.Budget
	// Reading a file cannot be cancelled, and quitting does not wait for it.
	start := e.c.Tasks.Go
	if name != saving && e.options.Files != nil {
		start = e.c.Tasks.Detach
	}
	cancel := start(func(ctx context.Context) {
		var r report
		if err := budget.Turn(ctx, func() { r.then, r.err = work(ctx) }); err != nil {
			r.err = err
		}
		done <- r
	}, func(reason string) { done <- report{err: errors.New(reason)} })
	e.errands = append(e.errands, errand{name, cancel, done})
}

func (e *explorer) isSaving() bool { return e.isUnderWay(saving) }

func (e *explorer) isUnderWay(name string) bool {
	return slices.ContainsFunc(e.errands, func(r errand) bool { return r.name == name })
}

// recall forgets an errand: whatever it brings back is dropped.
func (e *explorer) recall(name string) {
	e.errands = slices.DeleteFunc(e.errands, func(r errand) bool {
		if r.name == name {
			r.cancel()
		}
		return r.name == name
	})
}

// collect takes the report of each errand that has ended. One that has failed
// leaves everything as it was.
func (e *explorer) collect() {
	for {
		i := slices.IndexFunc(e.errands, func(r errand) bool { return len(r.done) > 0 })
		if i < 0 {
			return
		}
		ended := e.errands[i]
		e.errands = slices.Delete(e.errands, i, i+1)
		ended.cancel()
		if r := <-ended.done; r.err != nil {
			e.notice = notice{words: r.err.Error(), bad: true}
		} else {
			r.then()
		}
	}
}
