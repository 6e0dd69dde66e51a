package kernel

import (
	"runtime"
	"sync/atomic"
	"time"
)

// A Team runs the parts of a job on several cores. It serves one goroutine at a
// time, and a part must not use the Team that runs it. A nil Team is one thread.
//
// There is nothing to close: helpers start on demand and end by themselves a
// millisecond after their last part.
type Team struct {
	members []member // members[0] is the caller
	active  int      // members with a share of the current job
	work    func(part int)
	failure atomic.Pointer[failure]
	backoff backoff
	product product
}

// failure carries a panic, whose value can have any type, from a part to the caller.
type failure struct{ value any }

// NewTeam returns a Team of the given size, or if threads ≤ 0 of as many as can
// run at once.
func NewTeam(threads int) *Team {
	if threads <= 0 {
		threads = min(runtime.GOMAXPROCS(0), runtime.NumCPU())
	}
	t := &Team{members: make([]member, threads)}
	for i := 1; i < threads; i++ {
		m := &t.members[i]
		m.done = make(chan struct{}, 1)
		m.loop = func() { m.serve(func() { t.drain(i) }) }
	}
	t.product.bind()
	return t
}

// Size returns the number of threads, the caller's included.
func (t *Team) Size() int {
	if t == nil {
		return 1
	}
	return len(t.members)
}

// Run calls work(0), …, work(parts−1) and returns when all are done. If a part
// panics, Run panics with the same value once no part is running.
//
// Each thread starts on the same range of parts in every call, which keeps its
// data in its own cache, and then takes what others have not begun. work escapes
// to the heap, so a hot loop should build the closure once.
func (t *Team) Run(parts int, work func(part int)) {
	active := min(t.Size(), parts)
	if active <= 1 || t.backoff.isPaused(time.Now()) {
		for part := range parts {
			work(part)
		}
		return
	}
	start := time.Now()
	t.work = work
	t.active = active
	for i := range active {
		t.members[i].next.Store(int64(i * parts / active))
		t.members[i].end = int64((i + 1) * parts / active)
	}
	for i := 1; i < active; i++ {
		t.members[i].offer()
	}
	t.drain(0)
	helped := false
	for i := 1; i < active; i++ {
		helped = t.members[i].await() || helped
	}
	t.backoff.record(start, time.Now(), helped)
	t.work = nil
	if t.failure.Load() != nil {
		panic(t.failure.Swap(nil).value)
	}
}

// drain runs unclaimed parts, beginning with the share of member first.
func (t *Team) drain(first int) {
	defer func() {
		if value := recover(); value != nil {
			t.failure.CompareAndSwap(nil, &failure{value})
		}
	}()
	for i := range t.active {
		m := &t.members[(first+i)%t.active]
		for part, ok := m.claim(); ok; part, ok = m.claim() {
			t.work(part)
		}
	}
}
