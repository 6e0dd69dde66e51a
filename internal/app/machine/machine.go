// Package machine finds out how much memory the process may use.
package machine

import (
	"runtime/debug"

	"gapscope/internal/base/memory"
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
	if bytes := available(); bytes > 0 {
		memory.SetLimit(int64(heapShare * float64(bytes)))
		debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), int64(collectAt*float64(bytes))))
	}
}
