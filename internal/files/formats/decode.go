package formats

import (
	"archive/zip"
	"cmp"
	"errors"
	"slices"
	"strings"

	"gapscope/internal/files/formats/array"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/libsvm"
	"gapscope/internal/files/formats/market"
	"gapscope/internal/files/formats/matlab"
	"gapscope/internal/files/formats/numpy"
	"gapscope/internal/files/formats/table"
)

// decoded is a file of numbers. One of its fields is set.
type decoded struct {
	array  *array.Array
	sheet  *table.Sheet
	libsvm *libsvm.File
}

// numbers decodes the file as either an array or a sheet.
func (s *source) numbers(want table.Want) (*array.Array, *table.Sheet, error) {
	d, err := s.decode(want)
	if d.libsvm != nil {
		err = errors.New("this is a LIBSVM file, which holds a target and features; give it as a table, with --data")
	}
	return d.array, d.sheet, err
}

func (s *source) decode(want table.Want) (d decoded, err error) {
	switch s.format {
	case formatText:
		return s.text(want)
	case formatZip:
		d.array, d.sheet, err = s.archive(want)
	case formatNPY:
		err = s.refuseVariable()
		if err == nil {
			d.array, err = numpy.Read(s.content, s.content.Size())
		}
	case formatMAT:
		d.array, err = matlab.Read(s.content, s.variable)
	case formatPicture:
		err = errors.New("this is a picture, where a table or an array is needed")
	case formatWAV:
		err = errors.New("this is a sound, where a table, an array or a picture is needed")
	}
	return d, err
}

func (s *source) text(want table.Want) (decoded, error) {
	var text *input.TextReader
	if s.content != nil {
		text = input.TextOfFile(s.content)
	} else {
		text = input.TextOfStream(s.stream)
	}
	d, err := s.parse(text, want)
	return d, cmp.Or(cause(text.Drain()), err)
}

func (s *source) parse(text *input.TextReader, want table.Want) (d decoded, err error) {
	// Without its banner, a list of coordinates would pass for a table.
	isMarket := market.Recognise(text) || s.extension == ".mtx"
	if !isMarket {
		if err := refuseForeignText(text); err != nil {
			return d, err
		}
	}
	if want.Vector && s.variable != "" && !isMarket {
		want.Named = true
		want.Target = s.variable
	} else if err := s.refuseVariable(); err != nil {
		return d, err
	}
	isLIBSVM := !isMarket && !want.Vector && libsvm.Recognise(text)
	isNamedLIBSVM := want.Named && !want.Vector && (s.extension == ".svm" || s.extension == ".libsvm")
	var content string
	if isMarket || isLIBSVM || isNamedLIBSVM {
		content, err = text.All()
		if err != nil {
			return d, err
		}
	}
	switch {
	case isMarket:
		d.array, err = market.Read(content, want.Infinite, want.Named && !want.Vector)
	// The extension speaks for a file whose lines are faulty, or have labels only.
	case isLIBSVM, isNamedLIBSVM && !strings.ContainsAny(content, ",;"):
		d.libsvm, err = libsvm.Read(content)
	default:
		d.sheet, err = table.FromText(text, want)
	}
	return d, err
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
