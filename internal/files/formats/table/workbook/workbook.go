// Package workbook reads the sheets of an .xlsx file into cells. It takes numbers as they are stored,
// tells dates by their format, and warns of formulas that were never computed.
package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// workbook is an open .xlsx file.
type workbook struct {
	*excelize.File
	// dated tells that some style shows a number as a date.
	dated bool
	// tabs are the sheets' names in the file. Excelize knows them by their aliases.
	tabs []string
	// count is the number of cells read so far, in all sheets.
	count int
}

// Read reads the named sheet of an .xlsx file, whose directory is z. For an empty
// name it reads the only sheet or, of several, all that have cells.
func Read(z *zip.Reader, file *io.SectionReader, tab string, want sheet.Want) (sheets []*sheet.Sheet, err error) {
	defer input.Recover(&err)
	book, err := openWorkbook(z, file)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	if tab != "" || len(book.tabs) < 2 {
		k, err := input.Choose("sheet", tab, book.tabs)
		if err != nil {
			return nil, err
		}
		s, err := book.read(k, want)
		return []*sheet.Sheet{s}, err
	}
	for k := range book.tabs {
		s, err := book.read(k, want)
		if err != nil {
			return nil, err
		}
		if len(s.Rows) > 0 {
			sheets = append(sheets, s)
		}
	}
	return sheets, nil
}

func openWorkbook(z *zip.Reader, file *io.SectionReader) (*workbook, error) {
	// Excelize allocates what each member claims before it reads any.
	total := file.Size()
	need := sheet.Growth * int(file.Size())
	for _, member := range z.File {
		size, err := input.Unpacked(member, file.Size())
		if err != nil {
			return nil, err
		}
		total += size
		if total > input.MaxBytes {
			return nil, input.ErrTooLong
		}
		need += unpackingBytes(member)
	}
	if err := input.CheckContents(need, int(file.Size())); err != nil {
		return nil, err
	}
	// With equal limits it unpacks nothing into temporary files.
	f, err := excelize.OpenReader(file, excelize.Options{UnzipSizeLimit: input.MaxBytes, UnzipXMLSizeLimit: input.MaxBytes})
	if err != nil {
		return nil, damaged(err)
	}
	book := &workbook{File: f, dated: keepDateFormats(f), tabs: f.GetSheetList()}
	for _, member := range z.File {
		xml := part(f, member.Name)
		if !strings.HasPrefix(member.Name, "xl/worksheets/") {
			continue
		}
		// Its row reader takes XML that breaks off for the end of the sheet.
		if bytes.Contains(xml, []byte("sheetData>")) && !bytes.HasSuffix(bytes.TrimSpace(xml), []byte("worksheet>")) {
			return nil, input.ErrCutShort
		}
	}
	for k, sheet := range f.WorkBook.Sheets.Sheet {
		if err := f.SetSheetName(sheet.Name, alias(k)); err != nil {
			return nil, damaged(err)
		}
	}
	return book, nil
}

// alias is a name for sheet k that Excelize accepts. It refuses those that Excel
// would not let one type, such as any over 31 characters, but other programs
// write them. No name in XML has a NUL, so an alias is never taken.
func alias(k int) string { return "\x00" + strconv.Itoa(k) }

func damaged(err error) error { return fmt.Errorf("%w (%w)", input.ErrCutShort, err) }

// read takes each number as it is stored, not as its format rounds it. A date
// is stored as a number too, and only its shown form gives it away.
func (b *workbook) read(k int, want sheet.Want) (*sheet.Sheet, error) {
	rows, err := b.checkSheet(k)
	if err != nil {
		return nil, err
	}
	s := &sheet.Sheet{Tab: b.tabs[k], Want: want, Dated: map[int]int{}, Serials: map[sheet.Place]float64{}}
	s.Rows = make([]sheet.Row, 0, rows)
	b.noteFormulas(s, k)
	// These iterators have no temporary files to close.
	stored, err := b.Rows(alias(k))
	if err != nil {
		return nil, damaged(err)
	}
	shown, _ := b.Rows(alias(k))
	xml := b.sheetXML(k)
	hasTruths := want.Truths && (bytes.Contains(xml, []byte(`t="b"`)) || bytes.Contains(xml, []byte(`t='b'`)))
	isBlank := false
	for line := int32(1); stored.Next(); line++ {
		cells, err := stored.Columns(excelize.Options{RawCellValue: true})
		if err == nil && (b.dated || hasTruths) && shown.Next() {
			err = b.show(s, line, cells, shown)
		}
		if err != nil {
			return nil, damaged(err)
		}
		b.count += 1 + len(cells)
		if b.count > input.MaxCells {
			return nil, sheet.TooManyCells(input.MaxCells)
		}
		// Gaps in a row take memory too, though the XML does not list them.
		if err := input.CheckMemory(input.NumberBytes*b.count, b.count, "cells so far"); err != nil {
			return nil, err
		}
		for j := range cells {
			cells[j] = parse.Trim(cells[j])
		}
		r := sheet.NewRow(cells, line)
		r.AfterBlank = isBlank
		isBlank = r.Width() == 0
		if isBlank {
			s.Blanks = append(s.Blanks, line)
		} else {
			s.Rows = append(s.Rows, r)
		}
	}
	if err := stored.Error(); err != nil {
		return nil, damaged(err)
	}
	return s, nil
}

// sheetXML finds sheet k through the workbook's relationships.
func (b *workbook) sheetXML(k int) []byte {
	type link struct {
		ID     string `xml:"Id,attr"`
		Target string `xml:"Target,attr"`
	}
	var links struct{ Relationship []link }
	if xml.Unmarshal(part(b.File, "xl/_rels/workbook.xml.rels"), &links) != nil {
		return nil
	}
	i := slices.IndexFunc(links.Relationship, func(l link) bool { return l.ID == b.WorkBook.Sheets.Sheet[k].ID })
	if i < 0 {
		return nil
	}
	name, absolute := strings.CutPrefix(links.Relationship[i].Target, "/")
	if !absolute {
		name = path.Join("xl", name)
	}
	return part(b.File, name)
}

// part returns a member of the workbook's archive, or nil.
func part(f *excelize.File, name string) []byte {
	member, _ := f.Pkg.Load(name)
	content, _ := member.([]byte)
	return content
}
