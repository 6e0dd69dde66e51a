package screen

import (
	"context"
	"sync"
)

// Tasks owns an explorer's goroutines.
type Tasks struct {
	ctx    context.Context
	cancel context.CancelFunc
	mu     sync.Mutex
	group  sync.WaitGroup
}

// NewTasks returns tasks that end with ctx at the latest.
func NewTasks(ctx context.Context) *Tasks {
	t := new(Tasks)
	t.ctx, t.cancel = context.WithCancel(ctx)
	return t
}

// Go runs work until it returns or cancel is called. A panic in it goes to
// failed instead of ending the process, which other visitors may share.
func (t *Tasks) Go(work func(ctx context.Context), failed func(reason string)) (cancel func()) {
	return t.start(t.group.Go, work, failed)
}

// Detach is Go for work that Stop does not wait for.
func (t *Tasks) Detach(work func(ctx context.Context), failed func(reason string)) (cancel func()) {
	return t.start(func(f func()) { go f() }, work, failed)
}

func (t *Tasks) start(spawn func(func()), work func(ctx context.Context), failed func(reason string)) (cancel func()) {
	ctx, cancel := context.WithCancel(t.ctx)
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.ctx.Err() == nil {
		spawn(func() {
			defer func() {
				if recover() != nil {
					failed("an internal error stopped this run")
				}
			}()
			work(ctx)
		})
	}
	return cancel
}

// Stop cancels every task and waits for them.
func (t *Tasks) Stop() {
	t.mu.Lock()
	t.cancel()
	t.mu.Unlock()
	t.group.Wait()
}
