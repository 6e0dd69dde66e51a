package table

import (
	"archive/zip"
	"bytes"
	"strings"

	"gapscope/internal/files/formats/input"
)

// The memory that the parts of a table take, in bytes.
const (
	rowBytes = 40
	// cellBytes is a string's header, with the allocator's rounding, and its number.
	cellBytes = 18 + input.NumberBytes
	// nameBytes is a string's header and a short text of its own.
	nameBytes = 32
	// columnBytes is a column's name and its place in the lists that survey, sort and parse it.
	columnBytes = 112
	// useBytes is what is known of a column that may become a feature, and its [data.Use].
	useBytes = 400
	// sharedStringBytes is what Excelize keeps for an entry of a workbook's list of texts.
	sharedStringBytes = 400
	// growth is how many times its final size a list takes while it is appended to.
	growth = 3
)

// checkText refuses text whose rows and numbers would not fit. It returns a bound on the rows.
func checkText(content string, separator byte) (rows int, err error) {
	var need, cells, widest int
	for line := range strings.Lines(content) {
		width := countCells(line, separator)
		switch line = trim(line); {
		case line == "": // Its number is kept, and written out for a note.
			need += growth*input.NumberBytes + nameBytes
			continue
		case isComment(line): // It is split with its mark and without.
			need += 2 * (growth*rowBytes + width*cellBytes)
		default:
			need += rowBytes + width*cellBytes
			rows++
		}
		cells, widest = cells+width, max(widest, width)
	}
	return rows, input.CheckMemory(need+widest*columnBytes, cells, "cells")
}

// countCells takes no account of quotes, so it may count too many.
func countCells(line string, separator byte) int {
	if separator != ' ' {
		return 1 + strings.Count(line, string(separator))
	}
	count := 0
	for range strings.FieldsSeq(line) {
		count++
	}
	return count
}

// unpackingBytes is what Excelize allocates for a member. Its buffer has the member's
// size, and is replaced by one of twice that unless the last read, which for DEFLATE is
// the last window, brings the end of the file and at least [bytes.MinRead] bytes.
func unpackingBytes(member *zip.File) int {
	const window = 1 << 15
	size := int(member.UncompressedSize64)
	if member.Method == zip.Store || size%window < bytes.MinRead {
		return 3 * size
	}
	return size
}

// checkSheet refuses sheet k if its rows and numbers would not fit. It returns the
// rows that its XML lists.
func (b *workbook) checkSheet(k int) (rows int, err error) {
	content := b.sheetXML(k)
	// An element's name may have a prefix, as in </x:c>.
	count := func(content []byte, element string) int {
		if n := bytes.Count(content, []byte("</"+element+">")); n > 0 {
			return n
		}
		return bytes.Count(content, []byte(":"+element+">"))
	}
	rows, cells := count(content, "row"), count(content, "c")
	// Unlike a cell of a text file, each has a copy of its digits.
	const digitBytes = 24
	need := rows*rowBytes + cells*(cellBytes+digitBytes) + count(content, "f")*growth*nameBytes
	if b.SharedStrings == nil {
		shared := part(b.File, "xl/sharedStrings.xml")
		need += len(shared) + count(shared, "si")*sharedStringBytes
	}
	return rows, input.CheckMemory(need, cells, "cells")
}

// checkNames refuses a column whose cells would not fit as names.
func (l *layout) checkNames(j int) error {
	need := 0
	for _, r := range l.body {
		need += nameBytes + len(r.cell(j))
	}
	return input.CheckMemory(need, len(l.body), "rows")
}
