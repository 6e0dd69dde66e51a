package job

import (
	"cmp"
	"context"
	"runtime"
	"sync"
)

// Budget shares solver threads between users, first come first served. The nil
// Budget lets one user have every core.
type Budget struct {
	turns chan struct{}
}

// NewBudget returns a budget of so many threads.
func NewBudget(threads int) *Budget { return &Budget{turns: make(chan struct{}, max(1, threads))} }

// during runs a short piece of work in its turn. If ctx ends first it runs
// anyway, since it then returns at once.
func (b *Budget) during(ctx context.Context, work func()) {
	if b != nil {
		select {
		case b.turns <- struct{}{}:
			defer func() { <-b.turns }()
		case <-ctx.Done():
		}
	}
	work()
}

func (b *Budget) threads() int {
	if b == nil {
		return 0
	}
	return 1
}

// sideBySide does n pieces of work on the given number of threads, or on all
// for 0. The first is the caller's own.
func sideBySide(n, threads int, work func(k int)) {
	queue := make(chan int, n)
	for k := range n {
		queue <- k
	}
	close(queue)
	drain := func() {
		for k := range queue {
			work(k)
		}
	}
	var group sync.WaitGroup
	for range min(n, cmp.Or(threads, runtime.GOMAXPROCS(0))) - 1 {
		group.Go(drain)
	}
	drain()
	group.Wait()
}
