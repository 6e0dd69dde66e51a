// Package machine finds out how much memory the process may use, and prepares the heap.
package machine

import (
	"runtime"
	"runtime/debug"

	"gapscope/internal/base/memory"
	"gapscope/internal/numeric/kernel"
)

// Of what is available, the runtime is told to stay within collectAt by collecting
// garbage, and the data must stay within heapShare. The rest is for the runtime's
// own needs, and for gaps between large arrays.
const (
	collectAt = 0.9
	heapShare = 0.85
)

// Limit holds the process to the memory that is available now, if that can be told.
func Limit() {
	bytes := available()
	if bytes <= 0 {
		return
	}
	memory.SetLimit(int64(heapShare * float64(bytes)))
	if bytes > roomy {
		ballast = make([]byte, workingRoom)
	}
	given := debug.SetMemoryLimit(-1) // A negative limit only reads the one that GOMEMLIMIT may have set.
	debug.SetMemoryLimit(min(given, int64(collectAt*float64(bytes))))
}

const (
	// A short path allocates about workingRoom bytes, and a cross-validation hugeRoom.
	workingRoom, hugeRoom = 20 << 20, 160 << 20
	// Neither is prepared with less than roomy bytes available.
	roomy = 2 << 30
)

// ballast is never touched, and so takes no memory. The collector counts it, and then leaves a
// small heap alone until that has grown by as much.
var ballast []byte

// DropBallast is for a long-lived process, whose size matters more than the time of its first collections.
func DropBallast() { ballast = nil }

// MakeRoom prepares the heap for a solver. It collects what reading has left behind, which can be many times the data.
// It also allocates a large vector on huge pages and frees it untouched, so that later objects take its place.
// On ordinary pages, the faults of their first writes can cost a fifth of a short path's time.
func MakeRoom() {
	if ballast != nil {
		runtime.KeepAlive(kernel.NewVector(hugeRoom / 8))
	}
	runtime.GC()
}
