package workbook

import (
	"archive/zip"
	"bytes"

	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/sheet"
)

// sharedStringBytes is what Excelize keeps for an entry of a workbook's list of texts.
const sharedStringBytes = 400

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
	need := rows*(sheet.RowBytes+sheet.StoreBytes) + cells*(sheet.CellBytes+input.NumberBytes)
	need += count(content, "f") * sheet.Growth * sheet.NameBytes // Formulas are listed by name.
	if b.SharedStrings == nil {
		shared := part(b.File, "xl/sharedStrings.xml")
		need += len(shared) + count(shared, "si")*sharedStringBytes
	}
	return rows, input.CheckMemory(need, cells, "cells")
}
