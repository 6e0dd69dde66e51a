package screen

import (
	"context"
	"sync"
)

// Background is one piece of a view's work, with the latest value it published.
// The zero value is idle.
type Background[T any] struct {
	cancel func()
	job    *published[T]
}

type published[T any] struct {
	mu      sync.Mutex
	value   T
	failure string
	done    bool
}

func (p *published[T]) set(value T) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.value = value
}

func (p *published[T]) finish(failure string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.failure, p.done = failure, true
}

// Start replaces the work. What it publishes must not be written again.
func (b *Background[T]) Start(tasks *Tasks, work func(ctx context.Context, publish func(T)) error) {
	b.Drop()
	p := new(published[T])
	b.job = p
	b.cancel = tasks.Go(func(ctx context.Context) {
		var failure string
		if err := work(ctx, p.set); err != nil {
			failure = err.Error()
		}
		p.finish(failure)
	}, p.finish)
}

// Drop cancels the work and forgets its value.
func (b *Background[T]) Drop() {
	if b.job != nil {
		b.cancel()
		b.job = nil
	}
}

// Latest returns the last value, and why the work failed if it has.
func (b *Background[T]) Latest() (value T, failure string) {
	if b.job == nil {
		return value, ""
	}
	b.job.mu.Lock()
	defer b.job.mu.Unlock()
	return b.job.value, b.job.failure
}

// Idle reports that nothing has been started, or that it was dropped.
func (b *Background[T]) Idle() bool { return b.job == nil }

// Busy reports whether the work is under way.
func (b *Background[T]) Busy() bool {
	if b.job == nil {
		return false
	}
	b.job.mu.Lock()
	defer b.job.mu.Unlock()
	return !b.job.done
}

// Hide drops work that is under way, and keeps what has finished.
func (b *Background[T]) Hide() {
	if b.Busy() {
		b.Drop()
	}
}

// Tick has nothing to do: views read Latest as they draw.
func (*Background[T]) Tick() {}
