package formats

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
)

func piped[T string | []byte](content T) *Files {
	return &Files{Stdin: bytes.NewReader([]byte(content))}
}

func saved(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	check(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func contents(t testing.TB, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	check(t, err)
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

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T comparable](t testing.TB, got []T, want ...T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// refused wants a plain, one-line error that has the given words in it.
func refused(t testing.TB, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) || err.Error() != text.Plain(err.Error()) {
		t.Errorf("got the error %v, want one with %q", err, words)
	}
}

// noted wants a note with the given words or, for "", no note at all.
func noted(t testing.TB, notes []string, words string) {
	t.Helper()
	if all := strings.Join(notes, "\n"); !strings.Contains(all, words) || words == "" && all != "" {
		t.Errorf("got the notes %q, want %q", notes, words)
	}
}

func dense(m *data.Matrix) []float64 {
	if m.Dense != nil {
		return m.Dense
	}
	values := make([]float64, m.Rows*m.Cols)
	for k, v := range m.V {
		values[m.I[k]*m.Cols+m.J[k]] += v
	}
	return values
}

func holds(t testing.TB, m *data.Matrix, rows int, values ...float64) {
	t.Helper()
	equal(t, []int{m.Rows, m.Cols}, rows, len(values)/rows)
	equal(t, dense(m), values...)
}

// allocated counts the bytes that a call asks for.
func allocated(call func()) int {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	call()
	runtime.ReadMemStats(&after)
	return int(after.TotalAlloc - before.TotalAlloc)
}
