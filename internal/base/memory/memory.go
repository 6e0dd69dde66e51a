// Package memory keeps work within the memory that the process may use, since Go
// cannot recover from running out. Until [SetLimit] is called there is no limit.
// The package does no I/O.
package memory

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"runtime/metrics"
	"sync/atomic"
	"time"

	"gapscope/internal/base/text"
)

// ErrFull is the error of a [Guard].
var ErrFull = errors.New("the memory is nearly full")

// limit bounds the heap, in bytes. Zero is no limit.
var limit atomic.Int64

// SetLimit sets the bytes that the heap may take, or with 0 lifts the limit.
func SetLimit(bytes int64) { limit.Store(bytes) }

func inUse() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// Room returns the bytes that are free. If they seem fewer than wanted, it collects
// the garbage before it answers.
func Room(wanted float64) float64 {
	most := limit.Load()
	if most == 0 {
		return math.Inf(1)
	}
	if wanted > 0 && float64(most-inUse()) < wanted {
		runtime.GC()
	}
	return max(0, float64(most-inUse()))
}

// Shortage is the error for work that would not fit.
type Shortage struct {
	// Work is the subject of the message, such as "this run".
	Work       string
	Need, Room float64
}

func (s *Shortage) Error() string {
	return fmt.Sprintf("%s needs about %s of memory, and %s is free", s.Work, text.Bytes(s.Need), text.Bytes(s.Room))
}

// Check returns a [*Shortage] unless so many more bytes fit.
func Check(work string, bytes float64) error {
	if room := Room(bytes); room < bytes {
		return &Shortage{Work: work, Need: bytes, Room: room}
	}
	return nil
}

const (
	// guardInterval is short enough that little can be allocated in it.
	guardInterval = time.Millisecond
	// usualReserve is what a guard keeps free at least, unless that is over a third of what is free when it starts.
	usualReserve = 32 << 20
	// margin is the factor by which more than the reserve must be free after a collection. Without it, a heap
	// just under the line would be collected at every step.
	margin = 1.25
)

// Guard returns a context for work that needs so many bytes at once and may then grow. Its Err becomes [ErrFull]
// when the work has used three quarters of the rest, which leaves room to report it.
//
// The work must poll Err. Done is not closed for lack of memory, since nothing watches between the calls; that way
// paused work costs no processor time. A derived context does not call Err either, so derive the guard last.
func Guard(ctx context.Context, need float64) context.Context {
	if limit.Load() == 0 {
		return ctx
	}
	room := Room(0)
	reserve := max(min(usualReserve, room/3), (room-need)/4)
	return &guard{Context: ctx, reserve: reserve, began: time.Now()}
}

type guard struct {
	context.Context
	reserve float64
	began   time.Time
	// due is when to look at the heap next, counted from began.
	due  atomic.Int64
	full atomic.Bool
}

func (g *guard) Err() error {
	now := time.Since(g.began)
	if int64(now) >= g.due.Load() && !g.full.Load() {
		g.due.Store(int64(now + guardInterval))
		// Only a heap that seems full is collected, and then looked at again.
		g.full.Store(Room(0) < g.reserve && Room(math.Inf(1)) < margin*g.reserve)
	}
	if g.full.Load() {
		return ErrFull
	}
	return g.Context.Err()
}
