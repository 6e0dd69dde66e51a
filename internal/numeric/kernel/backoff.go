package kernel

import "time"

const (
	// A Team rests after maxMisses jobs in a row without help, if they span
	// probation, which is ample time for a thread to wake.
	maxMisses = 4
	probation = time.Millisecond
	// The caller then works alone: briefly at first, since a frame of the explorer
	// soon gives its core back, and twice as long each time until help comes.
	firstRest, longestRest = 500 * time.Microsecond, 16 * time.Millisecond
	// longJob is a job so long that a helper's spinning costs little beside it.
	longJob = 2 * time.Millisecond
)

// backoff notices when there is no core to spare. A helper then shares the
// caller's core, and its spinning would halve the caller's speed.
type backoff struct {
	misses       int
	rest         time.Duration
	since, until time.Time
}

func (b *backoff) resting(now time.Time) bool { return now.Before(b.until) }

// record notes a job, and whether a helper ran beside the caller.
func (b *backoff) record(start, end time.Time, helped bool) {
	if helped || end.Sub(start) >= longJob {
		b.misses, b.rest = 0, 0
		return
	}
	if b.misses == 0 {
		b.since = start
	}
	b.misses++
	if b.misses >= maxMisses && end.Sub(b.since) >= probation {
		b.rest = min(max(firstRest, 2*b.rest), longestRest)
		b.misses, b.until = 0, end.Add(b.rest)
	}
}
