// Package pipeline spreads a sequence of tasks over several threads, and keeps their order.
package pipeline

import (
	"runtime"
	"sync"
)

// mostWorkers is about as many as one reader of a file can keep busy.
const mostWorkers = 8

// Run works on several tasks at a time, with the outcome of doing one after the other.
// The function take sets up the next task, or reports that there is none, and finish uses its result;
// each sees one task at a time, in order. The first error of finish ends the work.
// A T is used again for later tasks, so that it can keep its buffers.
func Run[T any](take func(*T) bool, work func(*T), finish func(*T) error) error {
	var (
		taking  sync.Mutex
		workers sync.WaitGroup
		// One worker more than there are cores makes up for the one that awaits its turn.
		spare = min(runtime.GOMAXPROCS(0), mostWorkers)
		// last gets the first error among the tasks taken so far, once they are all finished.
		last = make(chan error, 1)
		over bool
		run  func()
	)
	run = func() {
		task := new(T)
		failed := false
		for {
			taking.Lock()
			over = over || failed || !take(task)
			if over {
				taking.Unlock()
				return
			}
			before := last
			done := make(chan error, 1)
			last = done
			if spare > 0 {
				spare--
				workers.Go(run)
			}
			taking.Unlock()

			work(task)
			err := <-before
			if err == nil {
				err = finish(task)
			}
			done <- err
			failed = err != nil
		}
	}
	last <- nil
	run()
	workers.Wait()
	return <-last
}

// Reuse empties a buffer, or replaces it if it has no room for n items.
func Reuse[T any](buffer []T, n int) []T {
	if cap(buffer) < n {
		return make([]T, 0, n+n/8) // The next task may be a little larger.
	}
	return buffer[:0]
}
