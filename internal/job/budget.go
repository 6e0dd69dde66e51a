package job

import (
	"context"
	"errors"
	"time"
)

// Budget shares solver threads between users, first come first served. The nil
// Budget lets one user have every core.
type Budget struct {
	turns chan struct{}
}

// NewBudget returns a budget of so many threads.
func NewBudget(threads int) *Budget { return &Budget{turns: make(chan struct{}, max(1, threads))} }

// Turn runs a short piece of work when a thread is free. If ctx ends first, the
// work is left out, so that what nobody waits for takes no thread.
func (b *Budget) Turn(ctx context.Context, work func()) error {
	if b != nil {
		select {
		case b.turns <- struct{}{}:
			defer func() { <-b.turns }()
		case <-ctx.Done():
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	work()
	return nil
}

// During is Turn for work that must run even if ctx ends, and then returns at once.
func (b *Budget) During(ctx context.Context, work func()) {
	if b.Turn(ctx, work) != nil {
		work()
	}
}

// Threads returns how many one user may have at once, or 0 for all.
func (b *Budget) Threads() int {
	if b == nil {
		return 0
	}
	return 1
}

// grace is how long work may go on after the end of its context, so that there is a
// limit to report.
const grace = 500 * time.Millisecond

// ErrGivenUp is the error of [Await] for work that it has stopped waiting for.
var ErrGivenUp = errors.New("the work was given up")

// Await runs work that cannot be cancelled. Soon after ctx ends it stops waiting, and
// leaves the work to finish by itself.
func Await[T any](ctx context.Context, work func() (*T, error)) (*T, error) {
	var result *T
	ended := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		ended <- err
	}()
	select {
	case err := <-ended:
		return result, err
	case <-ctx.Done():
	}
	select {
	case err := <-ended:
		return result, err
	case <-time.After(grace):
		return nil, ErrGivenUp
	}
}
