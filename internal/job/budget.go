package job

import (
	"context"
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

// during is Turn for work that must run even if ctx ends, and then returns at once.
func (b *Budget) during(ctx context.Context, work func()) {
	if b.Turn(ctx, work) != nil {
		work()
	}
}

func (b *Budget) threads() int {
	if b == nil {
		return 0
	}
	return 1
}
