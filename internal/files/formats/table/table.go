// Package table turns delimited text and .xlsx workbooks into matrices, vectors and tables to fit.
// It joins these steps, each of which is a package below it:
//
//   - [delimited] and [workbook] read a file into a [sheet] of cells, spelt as they were written.
//   - [layout] finds the header, the body and the decimal marks.
//   - [roles] decides which columns are the target, numbers or categories, and builds the features.
//
// All of them ask [parse] what a single cell means. A plain matrix or vector needs no roles, and is read here.
package table

import (
	"archive/zip"
	"io"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/delimited"
	"gapscope/internal/files/formats/table/layout"
	"gapscope/internal/files/formats/table/roles"
	"gapscope/internal/files/formats/table/sheet"
	"gapscope/internal/files/formats/table/workbook"
)

// Want says what a table is read for.
type Want = sheet.Want

// WantFor returns what a query reads a table for.
func WantFor(query data.Query) Want {
	if query.Layout != nil {
		return Want{Named: true, Rich: true, Truths: true, Layout: query.Layout}
	}
	truths := query.Encode || query.Prepare
	rich := truths || len(query.Include)+len(query.Categorical) > 0
	return Want{Named: true, Target: query.Target, Truths: truths, Rich: rich, Serials: query.Order != ""}
}

// Sheet is a table before its layout is known. One of its methods may be called, once.
type Sheet struct{ cells *sheet.Sheet }

// FromText reads delimited text to its end.
func FromText(text *input.TextReader, want Want) (*Sheet, error) {
	cells, err := delimited.Read(text, want, delimited.Hints{FindHeader: layout.HeaderByNames, MostLevels: roles.MostLevels})
	if err != nil {
		return nil, err
	}
	return &Sheet{cells}, nil
}

// FromWorkbook reads the named sheet of an .xlsx file, whose directory is z.
// An empty name stands for the only sheet with data, or with the target.
func FromWorkbook(z *zip.Reader, file *io.SectionReader, tab string, want Want) (*Sheet, error) {
	sheets, err := workbook.Read(z, file, tab, want)
	if err != nil {
		return nil, err
	}
	cells, err := chooseSheet(sheets, want)
	if err != nil {
		return nil, err
	}
	return &Sheet{cells}, nil
}

// Columns returns the names of the columns.
func (s *Sheet) Columns() ([]string, error) {
	l, err := layout.Find(s.cells)
	if err != nil {
		return nil, err
	}
	return l.Names(), nil
}

// Matrix returns the columns of numbers.
func (s *Sheet) Matrix() (*data.Matrix, error) {
	l, err := layout.Find(s.cells)
	if err != nil {
		return nil, err
	}
	return numeric{l}.matrix()
}

// Vector returns the only row or column of numbers, or the column that was named.
func (s *Sheet) Vector() (*data.Vector, error) {
	l, err := layout.Find(s.cells)
	if err != nil {
		return nil, err
	}
	return numeric{l}.vector()
}

// Table splits the columns into the target and the features.
func (s *Sheet) Table(query data.Query) (*data.Table, error) {
	l, err := layout.Find(s.cells)
	if err != nil {
		return nil, err
	}
	return roles.FromSheet(l, query)
}

// Survey describes the columns as a prepared table would use them, and counts the rows.
func (s *Sheet) Survey() (columns []data.Column, rows int, err error) {
	l, err := layout.Find(s.cells)
	if err != nil {
		return nil, 0, err
	}
	return roles.Survey(l)
}
