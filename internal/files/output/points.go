// Package output writes results to files: solutions, paths, traces, linear
// programs and figures. Each file is replaced all at once, and its extension,
// in any letter case, picks the format.
package output

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/files/formats"
	"gapscope/internal/job"
)

// SolutionExtensions lists the formats of an instance's answer.
func SolutionExtensions(in *job.Instance) []string { return in.Subject.Formats().Solution }

// DualExtensions lists the formats of [Dual].
func DualExtensions(in *job.Instance) []string { return in.Subject.Formats().Dual }

// write replaces the file at path, if its extension is among the known ones.
func write(path string, known []string, encode func(w io.Writer, extension string) error) error {
	extension := strings.ToLower(filepath.Ext(path))
	if !slices.Contains(known, extension) {
		return fmt.Errorf("%s: the extension picks the format; end the name in one of %s", text.Plain(path), strings.Join(known, ", "))
	}
	return formats.WriteFile(path, func(w io.Writer) error { return encode(w, extension) })
}

// Solution writes the x of one run, in the original units.
func Solution(path string, in *job.Instance, x []float64) error {
	if _, n := in.A.Dims(); len(x) != n {
		return fmt.Errorf("%s: there is no solution to write: x has %d of %d entries", text.Plain(path), len(x), n)
	}
	return Write(path, in.Subject.Solution(x))
}

// Dual writes y, in the units of the problem as it was solved.
func Dual(path string, in *job.Instance, y []float64) error {
	if m, _ := in.A.Dims(); len(y) != m {
		return fmt.Errorf("%s: there is no dual point to write: y has %d of %d entries", text.Plain(path), len(y), m)
	}
	return Write(path, in.Subject.Dual(y))
}

// Write writes a subject's result in the form that the extension asks for.
func Write(path string, out *job.Output) error {
	return write(path, out.Extensions, func(w io.Writer, extension string) error {
		switch extension {
		case ".npy":
			shape, values := out.Array()
			return formats.WriteNPY(w, shape, values)
		case ".csv":
			return writeSheet(w, out.Sheet)
		case ".wav":
			return formats.WriteWAV(w, out.Sound)
		}
		return formats.WriteImage(w, extension, out.Image)
	})
}

func writeSheet(w io.Writer, sheet job.Sheet) error {
	table := newTable(w, sheet.Header...)
	i := 0
	for row := range sheet.Rows {
		if sheet.Label != nil {
			table.Text(sheet.Label(i))
		}
		numbers(table, row...)
		i++
	}
	return table.Flush()
}
