package table

import (
	"archive/zip"
	"bytes"
	"fmt"

	"gapscope/internal/base/text"
	"gapscope/internal/files/formats/input"
)

// The memory that the parts of a table take, in bytes.
const (
	rowBytes  = 24
	lineBytes = 4
	// cellBytes is a word and a style. A cell that is no decimal has its text besides.
	cellBytes = input.NumberBytes + 2
	// storeBytes is a store without its cells.
	storeBytes = 112
	// workBytes is for the blocks of text, and the rows of numbers, that are being worked on.
	workBytes = 16 * input.BlockSize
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

func tooManyCells(limit int) error {
	return fmt.Errorf("the table is over the limit of %s cells; save it as a .npy file", text.Count(limit))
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
	// Each row has a store of its own, and the matrix cannot take their place.
	need := rows*(rowBytes+storeBytes) + cells*(cellBytes+input.NumberBytes) + count(content, "f")*growth*nameBytes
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
