//go:build unix

package formats

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func hasMode(t *testing.T, path string, want fs.FileMode) {
	t.Helper()
	info, err := os.Lstat(path)
	check(t, err)
	if got := info.Mode(); got.Type() != want.Type() || want.IsRegular() && got != want {
		t.Errorf("%s has the mode %v, want %v", path, got, want)
	}
}

func TestWriteFileModes(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o027))
	path := filepath.Join(t.TempDir(), "x.csv")
	check(t, WriteFile(path, writing("1")))
	hasMode(t, path, 0o640)
	check(t, os.Chmod(path, 0o604))
	check(t, WriteFile(path, writing("2")))
	hasMode(t, path, 0o604)
}

func TestWriteFileFollowsLinks(t *testing.T) {
	folder := t.TempDir()
	link := filepath.Join(folder, "link")
	target := filepath.Join(folder, "target")
	loop := filepath.Join(folder, "loop")
	check(t, os.Symlink("target", link))
	for _, content := range []string{"created", "replaced"} {
		check(t, WriteFile(link, writing(content)))
		equal(t, contents(t, target), []byte(content)...)
		hasMode(t, link, fs.ModeSymlink)
	}
	refused(t, CheckOutput(link, []string{target}), "also an input")
	check(t, os.Symlink("loop", loop))
	refused(t, WriteFile(loop, writing("")), "form a loop")
}

func TestWriteFileKeepsAPipe(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	check(t, syscall.Mkfifo(path, 0o600))
	check(t, CheckOutput(path, nil))
	done := make(chan error)
	go func() { done <- WriteFile(path, func(w io.Writer) error { return WriteNPY(w, []int{2, 3}, reals) }) }()
	m, err := new(Files).Matrix(path)
	check(t, err)
	check(t, <-done)
	holds(t, m, 2, reals...)
	hasMode(t, path, fs.ModeNamedPipe)
}
