//go:build unix

package formats

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"gapscope/internal/files/formats/expect"
)

func hasMode(t *testing.T, path string, want fs.FileMode) {
	t.Helper()
	info, err := os.Lstat(path)
	expect.NoError(t, err)
	if got := info.Mode(); got.Type() != want.Type() || want.IsRegular() && got != want {
		t.Errorf("%s has the mode %v, want %v", path, got, want)
	}
}

func TestWriteFileModes(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o027))
	path := filepath.Join(t.TempDir(), "x.csv")
	expect.NoError(t, WriteFile(path, writing("1")))
	hasMode(t, path, 0o640)
	expect.NoError(t, os.Chmod(path, 0o604))
	expect.NoError(t, WriteFile(path, writing("2")))
	hasMode(t, path, 0o604)
}

func TestWriteFileFollowsLinks(t *testing.T) {
	folder := t.TempDir()
	link := filepath.Join(folder, "link")
	target := filepath.Join(folder, "target")
	loop := filepath.Join(folder, "loop")
	expect.NoError(t, os.Symlink("target", link))
	for _, content := range []string{"created", "replaced"} {
		expect.NoError(t, WriteFile(link, writing(content)))
		expect.Equal(t, contents(t, target), []byte(content)...)
		hasMode(t, link, fs.ModeSymlink)
	}
	expect.Refused(t, CheckOutput(link, []string{target}), "also an input")
	expect.NoError(t, os.Symlink("loop", loop))
	expect.Refused(t, WriteFile(loop, writing("")), "form a loop")
}

func TestWriteFileKeepsAPipe(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	expect.NoError(t, syscall.Mkfifo(path, 0o600))
	expect.NoError(t, CheckOutput(path, nil))
	done := make(chan error)
	go func() { done <- WriteFile(path, func(w io.Writer) error { return WriteNPY(w, []int{2, 3}, reals) }) }()
	m, err := new(Files).Matrix(path)
	expect.NoError(t, err)
	expect.NoError(t, <-done)
	expect.Matrix(t, m, 2, reals...)
	hasMode(t, path, fs.ModeNamedPipe)
}
