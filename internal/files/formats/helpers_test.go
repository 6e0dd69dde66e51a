package formats

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
)

func piped[T string | []byte](content T) *Files {
	return &Files{Stdin: bytes.NewReader([]byte(content))}
}

func saved(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	expect.NoError(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func contents(t testing.TB, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	expect.NoError(t, err)
	return content
}

func fixtures(t testing.TB, pattern string) []string {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join("testdata", pattern))
	if len(paths) == 0 {
		t.Fatalf("no fixture matches %s", pattern)
	}
	return paths
}

// allocated counts the bytes that a call asks for.
func allocated(call func()) int {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	call()
	runtime.ReadMemStats(&after)
	return int(after.TotalAlloc - before.TotalAlloc)
}

func tableOf(t *testing.T, content string, query data.Query) *data.Table {
	t.Helper()
	table, err := piped(content).Table("-", query)
	expect.NoError(t, err)
	return table
}
