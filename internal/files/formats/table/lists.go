package table

import (
	"cmp"
	"slices"

	"gapscope/internal/files/formats/input"
)

// lists are the lines of a table, sorted by what they are.
type lists struct {
	rows []row
	// comments are split into cells too: one may be the header, or a row.
	comments []row
	// marked are the comments with numbers whose mark may be the start of a row
	// name, split with the mark left on.
	// Those without numbers are worded.
	marked, worded []row
	// blanks are the numbers of the blank lines, and hollow of those that have separators.
	blanks, hollow []int32
}

// extend appends the lines that follow.
func (l *lists) extend(more *lists) error {
	var errs [6]error
	l.rows, errs[0] = extend(l.rows, more.rows, rowBytes)
	l.comments, errs[1] = extend(l.comments, more.comments, rowBytes)
	l.marked, errs[2] = extend(l.marked, more.marked, rowBytes)
	l.worded, errs[3] = extend(l.worded, more.worded, rowBytes)
	l.blanks, errs[4] = extend(l.blanks, more.blanks, lineBytes)
	l.hollow, errs[5] = extend(l.hollow, more.hollow, lineBytes)
	return cmp.Or(errs[:]...)
}

// extend appends to a list whose items have the given size, if it still fits in memory.
func extend[T row | int32 | byte](list, more []T, bytes int) ([]T, error) {
	if n := len(list) + len(more); n > cap(list) {
		if err := input.CheckMemory(2*n*bytes, n, "lines"); err != nil {
			return list, err
		}
		list = slices.Grow(list, n+len(more))
	}
	return append(list, more...), nil
}

// portion is what a stretch of text holds.
type portion struct {
	lists
	// aside has the cells of the comments.
	aside *store
	// gap tells that a blank line has come since the last row.
	gap bool
	// open is the text of a last row that ends within quotes, which follows line openLine.
	open     string
	openLine int32
}

// followGap tells the lines up to the first row that a blank one came before the portion.
func (p *portion) followGap() {
	for _, list := range [][]row{p.rows, p.marked, p.worded} {
		for k := 0; k < len(list) && (len(p.rows) == 0 || list[k].line <= p.rows[0].line); k++ {
			list[k].afterGap = true
		}
	}
}

// asideBytes is the memory of the lines that are no rows.
func (p *portion) asideBytes() int {
	bytes := growth * ((len(p.comments)+len(p.marked)+len(p.worded))*rowBytes + (len(p.blanks)+len(p.hollow))*lineBytes)
	if p.aside != nil {
		bytes += cap(p.aside.words)*cellBytes + cap(p.aside.text)
	}
	return bytes
}
