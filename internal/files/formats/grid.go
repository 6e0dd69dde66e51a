package formats

import (
	"errors"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/picture"
	"gapscope/internal/files/formats/table"
)

// VectorOrGrid is Vector, as a dense matrix of one column, except that it also takes an array, a
// table or a grey picture of several rows and columns.
func (f *Files) VectorOrGrid(name string) (*data.Matrix, error) {
	return read(f, name, func(m *data.Matrix) []string { return m.Notes }, func(s *source) (*data.Matrix, error) {
		if s.format == formatPicture {
			return s.greyPicture()
		}
		// A table is laid out as a vector or as a matrix, so it may be read twice.
		if s.content == nil {
			if err := s.buffer(s.stream); err != nil {
				return nil, cause(err)
			}
		}
		a, sheet, err := s.numbers(table.Want{Vector: true})
		if err != nil {
			return nil, err
		}
		if sheet != nil {
			return s.vectorOrTable(sheet)
		}
		if err := a.Densify(); err != nil {
			return nil, err
		}
		return a.Matrix()
	})
}

// vectorOrTable takes the sheet as a vector if it is one, and otherwise reads the file again.
func (s *source) vectorOrTable(sheet *table.Sheet) (*data.Matrix, error) {
	v, notVector := sheet.Vector()
	if notVector == nil {
		return &data.Matrix{Rows: len(v.Values), Cols: 1, Dense: v.Values, Notes: v.Notes}, nil
	}
	_, sheet, err := s.numbers(table.Want{})
	if err != nil {
		return nil, notVector
	}
	m, err := sheet.Matrix()
	if err != nil || m.Rows == 1 || m.Cols == 1 {
		return nil, notVector
	}
	return m, nil
}

func (s *source) greyPicture() (*data.Matrix, error) {
	if err := s.refuseVariable(); err != nil {
		return nil, err
	}
	img, err := picture.Read(s.content, false)
	if err != nil {
		return nil, err
	}
	if img.Planes > 1 {
		return nil, errors.New("this picture is in colour, so a pixel is no single number; save the numbers as .npy or a grey TIFF")
	}
	if img.Depth <= data.Uint16 {
		img.Notes = append(img.Notes, "took black as 0 and white as 1")
	}
	return &data.Matrix{Rows: img.Height, Cols: img.Width, Dense: img.Pix, Notes: img.Notes}, nil
}
