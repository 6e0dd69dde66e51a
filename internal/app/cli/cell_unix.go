//go:build unix

package cli

import (
	"os"

	"golang.org/x/sys/unix"
)

// cellSize returns the pixels of a cell as the terminal has told the system, or zeros.
func cellSize() (width, height int) {
	size, err := unix.IoctlGetWinsize(int(os.Stdout.Fd()), unix.TIOCGWINSZ)
	if err != nil || size.Col == 0 || size.Row == 0 {
		return 0, 0
	}
	return int(size.Xpixel / size.Col), int(size.Ypixel / size.Row)
}
