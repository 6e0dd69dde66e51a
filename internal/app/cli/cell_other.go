//go:build !unix

package cli

// cellSize returns zeros: only the terminal itself can tell.
func cellSize() (width, height int) { return 0, 0 }
