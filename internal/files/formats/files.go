// Package formats reads users' files as people really save them, and writes
// results atomically. Every error and note is one line of plain text that
// starts with the file's name.
package formats

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"sync/atomic"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/files/formats/array"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/picture"
	"gapscope/internal/files/formats/table"
	"gapscope/internal/files/formats/table/roles"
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
		d, err := s.decode(table.WantFor(query))
		switch {
		case err != nil:
			return nil, err
		case d.sheet != nil:
			return d.sheet.Table(query)
		case d.libsvm != nil:
			return roles.FromLIBSVM(d.libsvm, query)
		}
		return roles.FromArray(d.array, query)
	})
}

// Image reads a picture, or an array or a table that stands for one. In a text
// table, ":name" picks a column as a signal.
func (f *Files) Image(name string) (*data.Image, error) { return f.image(name, false) }

// ImageWithGaps is Image, except that the file may hold NaN, and that transparent pixels become NaN.
func (f *Files) ImageWithGaps(name string) (*data.Image, error) { return f.image(name, true) }

func (f *Files) image(name string, gaps bool) (*data.Image, error) {
	return read(f, name, func(img *data.Image) []string { return img.Notes }, func(s *source) (*data.Image, error) {
		if s.format == formatPicture {
			if err := s.refuseVariable(); err != nil {
				return nil, err
			}
			return picture.Read(s.content, gaps)
		}
		a, err := s.pixels()
		if err != nil {
			return nil, err
		}
		return picture.FromArray(a, gaps)
	})
}

// Mask reads a picture, an array or a table that marks some pixels of another picture. It has 1 at those, and 0 elsewhere.
func (f *Files) Mask(name string, of *data.Image) (*data.Image, error) {
	return read(f, name, func(img *data.Image) []string { return img.Notes }, func(s *source) (*data.Image, error) {
		if s.format == formatPicture {
			if err := s.refuseVariable(); err != nil {
				return nil, err
			}
			return picture.ReadMask(s.content, of)
		}
		a, err := s.pixels()
		if err != nil {
			return nil, err
		}
		return picture.MaskFromArray(a, of)
	})
}

// pixels decodes an array or a table that stands for a picture.
func (s *source) pixels() (*array.Array, error) {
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
	return a, nil
}

// Sound reads a WAV file.
func (f *Files) Sound(name string) (*data.Sound, error) {
	return read(f, name, func(s *data.Sound) []string { return s.Notes }, func(s *source) (*data.Sound, error) {
		if s.format != formatWAV {
			return nil, errors.New("this is not a WAV file; convert the sound to WAV")
		}
		if err := s.refuseVariable(); err != nil {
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

// refuseVariable is for the formats that have no parts to pick from.
func (s *source) refuseVariable() error {
	if s.variable != "" {
		return fmt.Errorf("this file has no parts to pick from; leave out :%s", s.variable)
	}
	return nil
}
