package kernel

import (
	"runtime"
	"sync/atomic"
	"time"
)

// The states of a helper. The caller moves it to offered, back to idle, and to
// awaited; the helper makes the other moves.
const (
	absent  int32 = iota // no goroutine
	idle                 // spinning, and not touching the job
	offered              // a job is ready
	working              // inside the job
	awaited              // inside the job, with the caller asleep on done
)

const (
	// idleLifetime is how long an idle helper stays. Waking a thread takes tens of
	// microseconds, which is longer than many jobs.
	idleLifetime = time.Millisecond
	// awaitSpin is how long the caller spins for a working helper before it
	// sleeps and so frees its core for that helper.
	awaitSpin = 100 * time.Microsecond
	// yieldEvery is how long a helper spins before it lets other goroutines run.
	yieldEvery = 50 * time.Microsecond
)

// member is one thread of a Team, with its share [next, end) of the parts.
type member struct {
	state atomic.Int32
	next  atomic.Int64
	end   int64
	done  chan struct{}
	loop  func()    // bound once, so that starting it does not allocate
	_     [128]byte // keeps members on separate cache lines
}

// claim takes the next part of the share.
func (m *member) claim() (part int, ok bool) {
	if m.next.Load() >= m.end {
		return 0, false
	}
	next := m.next.Add(1)
	return int(next - 1), next <= m.end
}

// offer invites the helper to the current job.
func (m *member) offer() {
	if m.state.Swap(offered) == absent {
		go m.loop()
	}
}

// await withdraws the offer or, if it was taken, waits for the helper to finish.
// It reports whether the helper ran beside the caller: one that has come and gone
// already, or that is stuck, more likely took turns with it.
func (m *member) await() (helped bool) {
	if m.state.CompareAndSwap(offered, idle) {
		return false
	}
	if !m.spinWhile(working, awaitSpin) && m.state.CompareAndSwap(working, awaited) {
		<-m.done
		return false
	}
	return m.state.Load() == idle
}

// serve runs job for every offer, until none has come for a while.
func (m *member) serve(job func()) {
	var waited time.Duration
	for {
		switch {
		case m.spinWhile(idle, yieldEvery):
			if m.state.CompareAndSwap(offered, working) {
				job()
				if m.state.Swap(idle) == awaited {
					m.done <- struct{}{}
				}
			}
			waited = 0
		case waited < idleLifetime:
			waited += yieldEvery
			runtime.Gosched()
		case m.state.CompareAndSwap(idle, absent):
			return
		}
	}
}

// spinWhile waits in a state for at most limit, and reports whether the state changed.
func (m *member) spinWhile(state int32, limit time.Duration) (changed bool) {
	const pollsPerClockRead = 256
	if m.state.Load() != state {
		return true
	}
	for start := time.Now(); time.Since(start) < limit; {
		for range pollsPerClockRead {
			if m.state.Load() != state {
				return true
			}
		}
	}
	return false
}
