// Package table turns delimited text and .xlsx workbooks into matrices, vectors and tables to fit.
// It only joins the steps, each of which is a package below it:
//
//   - [delimited] and [workbook] read a file into a [sheet] of cells, spelt as they were written.
//   - [layout] finds the header, the body and the decimal marks.
//   - [roles] decides which columns are the target, numbers or categories, and builds the features.
//
// All of them ask [parse] what a single cell means.
package table

import (
	"gapscope/internal/data"
	"gapscope/internal/files/formats/table/layout"
	"gapscope/internal/files/formats/table/roles"
	"gapscope/internal/files/formats/table/sheet"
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
