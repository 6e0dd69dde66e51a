// Package formats reads users' files as people really save them, and writes
// results atomically. Every error and note is one line of plain text that
// starts with the file's name.
package formats

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync/atomic"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/files/formats/array"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/market"
	"gapscope/internal/files/formats/matlab"
	"gapscope/internal/files/formats/numpy"
	"gapscope/internal/files/formats/picture"
	"gapscope/internal/files/formats/table"
	"gapscope/internal/files/formats/wave"
)

// Files is the data.Source of the local file system.
type Files struct {
	// Stdin is read, once, for the name "-". It may be nil.
	Stdin     io.Reader
	stdinUsed atomic.Bool
}

var _ data.Source = (*Files)(nil)

// Matrix reads a table or an array. A list of numbers is one row.
func (f *Files) Matrix(name string) (*data.Matrix, error) {
	return read(f, name, func(m *data.Matrix) []string { return m.Notes }, func(s *source) (*data.Matrix, error) {
		a, sheet, err := s.numbers(table.Want{})
		switch {
		case err != nil:
			return nil, err
		case sheet != nil:
			return sheet.Matrix()
		}
		return a.Matrix()
	})
}

// Vector reads one row or one column. In a text table, ":name" picks a column.
func (f *Files) Vector(name string) (*data.Vector, error) { return f.vector(name, false) }

// Bounds is Vector, except that entries may be infinite.
func (f *Files) Bounds(name string) (*data.Vector, error) { return f.vector(name, true) }

func (f *Files) vector(name string, infinite bool) (*data.Vector, error) {
	return read(f, name, func(v *data.Vector) []string { return v.Notes }, func(s *source) (*data.Vector, error) {
		a, sheet, err := s.numbers(table.Want{Vector: true, Infinite: infinite})
		switch {
		case err != nil:
			return nil, err
		case sheet != nil:
			return sheet.Vector()
		}
		return a.Vector(infinite)
	})
}

// Table reads named columns and splits off the target. Columns without names
// go by their numbers, from 1.
func (f *Files) Table(name string, query data.Query) (*data.Table, error) {
	return read(f, name, func(t *data.Table) []string { return t.Features.Notes }, func(s *source) (*data.Table, error) {
		a, sheet, err := s.numbers(table.Want{Named: true, Target: query.Target})
		switch {
		case err != nil:
			return nil, err
		case sheet != nil:
			return sheet.Table(query)
		}
		return table.FromArray(a, query)
	})
}

// Image reads a picture, or an array or a table that stands for one. In a text
// table, ":name" picks a column as a signal.
func (f *Files) Image(name string) (*data.Image, error) {
	return read(f, name, func(img *data.Image) []string { return img.Notes }, func(s *source) (*data.Image, error) {
		if s.format == formatPicture {
			if err := s.whole(); err != nil {
				return nil, err
			}
			return picture.Read(s.content)
		}
		isColumn := s.format == formatText && s.variable != ""
		a, sheet, err := s.numbers(table.Want{Vector: isColumn})
		switch {
		case err != nil:
			return nil, err
		case sheet != nil && isColumn:
			v, err := sheet.Vector()
			if err != nil {
				return nil, err
			}
			a = &array.Array{Shape: []int{len(v.Values)}, Values: v.Values, Notes: v.Notes}
		case sheet != nil:
			m, err := sheet.Matrix()
			if err != nil {
				return nil, err
			}
			a = &array.Array{Shape: []int{m.Rows, m.Cols}, Values: m.Dense, Notes: m.Notes}
		}
		return picture.FromArray(a)
	})
}

// Sound reads a WAV file.
func (f *Files) Sound(name string) (*data.Sound, error) {
	return read(f, name, func(s *data.Sound) []string { return s.Notes }, func(s *source) (*data.Sound, error) {
		if s.format != formatWAV {
			return nil, errors.New("this is not a WAV file; convert the sound to WAV")
		}
		if err := s.whole(); err != nil {
			return nil, err
		}
		return wave.Read(s.content)
	})
}

// read opens a file, decodes it, and puts its name on the error or the notes.
func read[T any](f *Files, name string, notes func(*T) []string, decode func(*source) (*T, error)) (result *T, err error) {
	err = f.open(name, func(s *source) error {
		result, err = decode(s)
		return err
	})
	if name == stdinName || strings.HasPrefix(name, stdinName+":") {
		name = "standard input" + name[len(stdinName):]
	}
	if err != nil {
		return nil, named(name, input.Overall(err))
	}
	list := notes(result)
	for k, note := range list {
		list[k] = text.Plain(name + ": " + note)
	}
	return result, nil
}

// whole refuses a variable for a format that has none.
func (s *source) whole() error {
	if s.variable != "" {
		return fmt.Errorf("this file has no parts to pick from; leave out :%s", s.variable)
	}
	return nil
}

// numbers decodes the file as either an array or a sheet.
func (s *source) numbers(want table.Want) (a *array.Array, sheet *table.Sheet, err error) {
	switch s.format {
	case formatText:
		return s.text(want)
	case formatZip:
		return s.archive(want)
	case formatNPY:
		if err = s.whole(); err == nil {
			a, err = numpy.Read(s.content, s.content.Size())
		}
	case formatMAT:
		a, err = matlab.Read(s.content, s.variable)
	case formatPicture:
		err = errors.New("this is a picture, where a table or an array is needed")
	case formatWAV:
		err = errors.New("this is a sound, where a table, an array or a picture is needed")
	}
	return a, nil, err
}

func (s *source) text(want table.Want) (*array.Array, *table.Sheet, error) {
	content, notes, err := input.Text(s.content)
	if err != nil {
		return nil, nil, err
	}
	s.content = nil // What came from a pipe or from gzip is now held twice.
	// Without its banner, a list of coordinates would pass for a table.
	isMarket := market.Recognise(content) || s.extension == ".mtx"
	if want.Vector && s.variable != "" && !isMarket {
		want.Named, want.Target = true, s.variable
	} else if err := s.whole(); err != nil {
		return nil, nil, err
	}
	if isMarket {
		a, err := market.Read(content, want.Infinite)
		return a, nil, err
	}
	sheet, err := table.FromText(content, notes, want)
	return nil, sheet, err
}

func (s *source) archive(want table.Want) (*array.Array, *table.Sheet, error) {
	z, err := zip.NewReader(s.content, s.content.Size())
	if err != nil {
		return nil, nil, input.ErrCutShort
	}
	has := func(suffix string) bool {
		return slices.ContainsFunc(z.File, func(member *zip.File) bool { return strings.HasSuffix(member.Name, suffix) })
	}
	switch {
	case has(".npy"):
		a, err := numpy.ReadArchive(z, s.content.Size(), s.variable)
		return a, nil, err
	case has("workbook.xml"):
		sheet, err := table.FromWorkbook(z, s.content, s.variable, want)
		return nil, sheet, err
	case has("content.xml"), has("workbook.bin"), has(".iwa"):
		return nil, nil, errors.New("this kind of spreadsheet cannot be read; save it as .xlsx or CSV")
	}
	return nil, nil, errors.New("this archive holds neither NumPy arrays nor a workbook; unpack it first")
}
