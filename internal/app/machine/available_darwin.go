package machine

import "golang.org/x/sys/unix"

// available is the installed memory: macOS compresses and swaps out the rest.
func available() int64 {
	bytes, _ := unix.SysctlUint64("hw.memsize")
	return int64(bytes)
}
