package formats

import (
	"errors"
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table"
	"gapscope/internal/files/formats/wave"
)

// mostSurveyed is how many arrays of a file are looked at. Of more, the user must pick one.
const mostSurveyed = 64

// Survey finds out what a file of data holds. It does not decode a picture.
func (f *Files) Survey(name string) (*data.Contents, error) {
	return read(f, name, func(*data.Contents) []string { return nil }, func(s *source) (c *data.Contents, err error) {
		switch c = (&data.Contents{Name: name}); s.format {
		case formatPicture:
			c.Kind = data.KindImage
		case formatWAV:
			if c.Kind, err = data.KindSound, s.whole(); err == nil {
				c.Sound, err = wave.Read(s.content)
			}
		default:
			err = s.surveyNumbers(c)
		}
		return c, err
	})
}

// surveyNumbers takes a table of one row or one column for a vector.
func (s *source) surveyNumbers(c *data.Contents) error {
	c.Kind = data.KindArray
	isColumn := s.format == formatText && s.variable != ""
	a, sheet, err := s.numbers(table.Want{Named: true, Vector: isColumn})
	if several, ok := errors.AsType[*input.Several](err); ok && several.What != "sheet" && len(several.Names) <= mostSurveyed {
		// Text and other variables that cannot be read are passed over.
		for _, s.variable = range several.Names {
			if a, _, err := s.numbers(table.Want{}); err == nil {
				c.Arrays = append(c.Arrays, data.Array{Variable: s.variable, Shape: a.Squeezed(), Sparse: a.Sparse})
			}
		}
		if c.Arrays != nil {
			return nil
		}
	}
	switch {
	case err != nil:
		return err
	case sheet == nil:
		c.Arrays = []data.Array{{Shape: a.Squeezed(), Sparse: a.Sparse}}
		return a.Check(false)
	case isColumn:
		v, err := sheet.Vector()
		if err == nil {
			c.Arrays = []data.Array{{Shape: []int{len(v.Values)}}}
		}
		return err
	}
	columns, rows, err := sheet.Survey()
	numbers := slices.DeleteFunc(slices.Clone(columns), func(c data.Column) bool { return !c.Numeric })
	hasClasses := slices.ContainsFunc(columns, func(c data.Column) bool { return !c.Numeric && c.Classes[0] > 0 })
	if rows == 1 || len(numbers) == 1 && !hasClasses {
		c.Arrays = []data.Array{{Shape: []int{rows * len(numbers)}}}
	} else {
		c.Kind, c.Columns = data.KindTable, columns
	}
	return err
}
