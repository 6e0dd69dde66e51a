package delimited

import (
	"cmp"
	"slices"

	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/sheet"
)

// portion is what a stretch of text holds.
type portion struct {
	sheet.Lines
	// commentCells has the cells of the comments.
	commentCells *sheet.Store
	// blankPending tells that a blank line has come since the last row.
	blankPending bool
	// open is the text of a last row that ends within quotes, which follows line openLine.
	open     string
	openLine int32
}

// followBlank tells the lines up to the first row that a blank one came before the portion.
func (p *portion) followBlank() {
	for _, list := range [][]sheet.Row{p.Rows, p.Marked, p.MarkedText} {
		for k := 0; k < len(list) && (len(p.Rows) == 0 || list[k].Line <= p.Rows[0].Line); k++ {
			list[k].AfterBlank = true
		}
	}
}

// otherBytes is the memory of the lines that are no rows.
func (p *portion) otherBytes() int {
	comments := len(p.Comments) + len(p.Marked) + len(p.MarkedText)
	blanks := len(p.Blanks) + len(p.EmptyRows)
	bytes := sheet.Growth * (comments*sheet.RowBytes + blanks*lineBytes)
	if p.commentCells != nil {
		bytes += cap(p.commentCells.Words)*sheet.CellBytes + cap(p.commentCells.Text)
	}
	return bytes
}

// extendLists appends the lines that follow.
func extendLists(l, more *sheet.Lines) error {
	var errs [6]error
	l.Rows, errs[0] = extend(l.Rows, more.Rows, sheet.RowBytes)
	l.Comments, errs[1] = extend(l.Comments, more.Comments, sheet.RowBytes)
	l.Marked, errs[2] = extend(l.Marked, more.Marked, sheet.RowBytes)
	l.MarkedText, errs[3] = extend(l.MarkedText, more.MarkedText, sheet.RowBytes)
	l.Blanks, errs[4] = extend(l.Blanks, more.Blanks, lineBytes)
	l.EmptyRows, errs[5] = extend(l.EmptyRows, more.EmptyRows, lineBytes)
	return cmp.Or(errs[:]...)
}

// extend appends to a list whose items have the given size, if it still fits in memory.
func extend[T sheet.Row | int32 | byte](list, more []T, bytes int) ([]T, error) {
	if n := len(list) + len(more); n > cap(list) {
		if err := input.CheckMemory(2*n*bytes, n, "lines"); err != nil {
			return list, err
		}
		list = slices.Grow(list, n+len(more))
	}
	return append(list, more...), nil
}
