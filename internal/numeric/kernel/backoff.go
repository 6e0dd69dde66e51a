package kernel

import "time"

const (
	// A Team backs off after maxMisses jobs in a row without help, if they span
	// wakeTime, which is ample for a thread to wake.
	maxMisses = 4
	wakeTime  = time.Millisecond
	// The caller then works alone for a pause: briefly at first, since a frame of the explorer
	// soon gives its core back, and twice as long each time until help comes.
	firstPause, longestPause = 500 * time.Microsecond, 16 * time.Millisecond
	// longJob is a job so long that a helper's spinning costs little beside it.
	longJob = 2 * time.Millisecond
)

// backoff notices when there is no core to spare. A helper then shares the
// caller's core, and its spinning would halve the caller's speed.
type backoff struct {
	// misses counts the jobs without help, the first of which began at since.
	misses int
	since  time.Time
	// pause is the length of the last one, which ends at until.
	pause time.Duration
	until time.Time
}

func (b *backoff) isPaused(now time.Time) bool { return now.Before(b.until) }

// record notes a job, and whether a helper ran beside the caller.
func (b *backoff) record(start, end time.Time, helped bool) {
	if helped || end.Sub(start) >= longJob {
		b.misses = 0
		b.pause = 0
		return
	}
	if b.misses == 0 {
		b.since = start
	}
	b.misses++
	if b.misses >= maxMisses && end.Sub(b.since) >= wakeTime {
		b.pause = min(max(firstPause, 2*b.pause), longestPause)
		b.until = end.Add(b.pause)
		b.misses = 0
	}
}
