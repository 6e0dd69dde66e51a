package formats

import (
	"errors"
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table"
	"gapscope/internal/files/formats/table/roles"
	"gapscope/internal/files/formats/wave"
)

// mostSurveyed is how many arrays of a file are looked at. Of more, the user must pick one.
const mostSurveyed = 64

// Survey finds out what a file of data holds. It does not decode a picture.
func (f *Files) Survey(name string) (*data.Contents, error) {
	return read(f, name, func(*data.Contents) []string { return nil }, func(s *source) (c *data.Contents, err error) {
		c = &data.Contents{Name: name}
		switch s.format {
		case formatPicture:
			c.Kind = data.KindImage
		case formatWAV:
			c.Kind = data.KindSound
			err = s.refuseVariable()
			if err == nil {
				c.Sound, err = wave.Read(s.content)
			}
		default:
			err = s.surveyNumbers(c)
		}
		return c, err
	})
}

// surveyNumbers describes an array, several of them, or a table.
func (s *source) surveyNumbers(c *data.Contents) error {
	c.Kind = data.KindArray
	isColumn := s.format == formatText && s.variable != ""
	d, err := s.decode(table.Want{Named: true, Vector: isColumn, Rich: !isColumn, Truths: !isColumn})
	several, isSeveral := errors.AsType[*input.Several](err)
	if isSeveral && several.What != "sheet" && len(several.Names) <= mostSurveyed {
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
	case d.libsvm != nil:
		label, err := roles.SurveyLIBSVM(d.libsvm)
		c.Kind = data.KindTable
		c.Columns = []data.Column{label}
		c.Target = label.Name
		return err
	case d.array != nil:
		c.Arrays = []data.Array{{Shape: d.array.Squeezed(), Sparse: d.array.Sparse}}
		return d.array.Check(false)
	case isColumn:
		v, err := d.sheet.Vector()
		if err == nil {
			c.Arrays = []data.Array{{Shape: []int{len(v.Values)}}}
		}
		return err
	}
	return s.surveySheet(c, d.sheet)
}

// surveySheet takes a table for a vector if it has one row, or one column of any use.
func (s *source) surveySheet(c *data.Contents, sheet *table.Sheet) error {
	columns, rows, err := sheet.Survey()
	numbers := slices.DeleteFunc(slices.Clone(columns), func(c data.Column) bool { return !c.Numeric })
	hasCategories := slices.ContainsFunc(columns, func(c data.Column) bool { return c.Category })
	isVector := len(numbers) > 0 && (rows <= 1 || len(numbers) == 1 && !hasCategories)
	if !isVector {
		c.Kind = data.KindTable
		c.Columns = columns
		return err
	}
	vector := data.Array{Shape: []int{rows * len(numbers)}}
	if s.format == formatText && slices.ContainsFunc(columns, func(c data.Column) bool { return c.Numbering }) {
		vector.Variable = numbers[0].Name
	}
	c.Arrays = []data.Array{vector}
	return err
}
