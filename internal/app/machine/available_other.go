//go:build !linux && !darwin && !windows

package machine

// available is unknown.
func available() int64 { return 0 }
