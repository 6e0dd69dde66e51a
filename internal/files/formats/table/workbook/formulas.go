package workbook

import (
	"bytes"
	"cmp"
	"encoding/xml"

	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// formulas sorts a sheet's formulas by the result that was saved with them.
// Excelize's row reader does not tell a formula from a constant.
type formulas struct {
	// unsaved and zero are the cells, such as C2, with no result and with 0.
	unsaved, zero []string
	// computed tells that some formula has any other result.
	computed bool
}

// noteFormulas warns of the formulas in sheet k that were never computed. Some
// libraries save those without a result. Others save 0 for each and ask the
// spreadsheet to compute them: both signs together tell that 0 from a true one.
func (b *workbook) noteFormulas(s *sheet.Sheet, k int) {
	found := b.formulas(k)
	if found.unsaved != nil {
		s.Note("formulas with no saved value count as empty cells (%s); saving the workbook in a spreadsheet computes them",
			input.List(found.unsaved))
	}
	if found.zero == nil || found.computed || !b.awaitsCalculation() {
		return
	}
	s.Note("the formulas were all saved as 0, probably without being computed, and count as 0 (%s); "+
		"recalculate the workbook in a spreadsheet and save it", input.List(found.zero))
}

// awaitsCalculation reports whether the writer disowns the results it saved.
func (b *workbook) awaitsCalculation() bool {
	calc := b.WorkBook.CalcPr
	is := func(flag *bool, value bool) bool { return flag != nil && *flag == value }
	return calc != nil && (is(calc.FullCalcOnLoad, true) || is(calc.CalcOnSave, false) || is(calc.CalcCompleted, false))
}

// formulas scans sheet k. Broken XML is left for the row reader to report.
func (b *workbook) formulas(k int) formulas {
	var found formulas
	content := b.sheetXML(k)
	if !bytes.Contains(content, []byte("</f>")) && !bytes.Contains(content, []byte(":f>")) {
		return found
	}
	decoder := xml.NewDecoder(bytes.NewReader(content))
	decoder.CharsetReader = b.CharsetReader
	for {
		token, err := decoder.Token()
		if err != nil {
			return found
		}
		start, ok := token.(xml.StartElement)
		if !ok || start.Name.Local != "c" {
			continue
		}
		var cell sheetCell
		if err := decoder.DecodeElement(&cell, &start); err == nil && cell.Formula != nil {
			found.add(cell)
		}
	}
}

// sheetCell is the element c of a sheet's XML.
type sheetCell struct {
	Name    string    `xml:"r,attr"`
	Type    string    `xml:"t,attr"`
	Formula *struct{} `xml:"f"`
	Result  *string   `xml:"v"`
}

func (f *formulas) add(cell sheetCell) {
	name := cmp.Or(cell.Name, "an unnamed cell")
	// A result of type str may truly be empty, as that of =IF(A1>0, A1, "").
	if cell.Result == nil || *cell.Result == "" && cell.Type != "str" {
		f.unsaved = append(f.unsaved, name)
	} else if v, ok := parse.Float(*cell.Result); ok && v == 0 {
		f.zero = append(f.zero, name)
	} else {
		f.computed = true
	}
}
