// Package expect has the checks that the tests of the readers share. Only tests import it.
package expect

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
)

// NoError ends the test if there is an error.
func NoError(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Equal wants a list with the given items.
func Equal[T comparable](t testing.TB, got []T, want ...T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// Refused wants a plain, one-line error that has the given words in it.
func Refused(t testing.TB, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) || err.Error() != text.Plain(err.Error()) {
		t.Errorf("got the error %v, want one with %q", err, words)
	}
}

// Noted wants a note with the given words or, for "", no note at all.
func Noted(t testing.TB, notes []string, words string) {
	t.Helper()
	all := strings.Join(notes, "\n")
	if !strings.Contains(all, words) || words == "" && all != "" {
		t.Errorf("got the notes %q, want %q", notes, words)
	}
}

// Matrix wants a dense or sparse matrix with so many rows, and these values row by row.
func Matrix(t testing.TB, m *data.Matrix, rows int, values ...float64) {
	t.Helper()
	Equal(t, []int{m.Rows, m.Cols}, rows, len(values)/rows)
	Equal(t, dense(m), values...)
}

// Features wants features with these names, given with bars between them, and these values. NaN equals NaN.
func Features(t testing.TB, table *data.Table, names string, values ...float64) {
	t.Helper()
	m := &table.Features
	gotNames := strings.Join(m.ColumnNames, "|")
	got := dense(m)
	if gotNames != names || fmt.Sprint(got) != fmt.Sprint(values) || m.Rows*m.Cols != len(values) {
		t.Errorf("got %s %v, want %s %v", gotNames, got, names, values)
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
