package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"gapscope/internal/files/formats/input"
)

// literals are the parts of a number format that are shown as they stand. The
// group keeps a duration's unit, as in [h].
var literals = regexp.MustCompile(`"[^"]*"|\[(?i:(h+|m+|s+))\]|\[[^\]]*\]|[\\_*].|(?i:general)`)

// Built-in number formats. That of text leaves a number's digits alone.
const (
	formatDate = 14
	formatText = 49
)

// shownRounding is above the relative error of a number shown without a format.
const shownRounding = 1e-12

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

// FromWorkbook reads the named sheet of an .xlsx file, whose directory is z.
// An empty name stands for the only sheet with data, or with the target.
func FromWorkbook(z *zip.Reader, file *io.SectionReader, tab string, want Want) (s *Sheet, err error) {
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
		return book.read(k, want)
	}
	var sheets []*Sheet
	for k := range book.tabs {
		s, err = book.read(k, want)
		if err != nil {
			return nil, err
		}
		if len(s.rows) > 0 {
			sheets = append(sheets, s)
		}
	}
	return chooseSheet(sheets)
}

func openWorkbook(z *zip.Reader, file *io.SectionReader) (*workbook, error) {
	// Excelize allocates what each member claims before it reads any.
	total, need := file.Size(), growth*int(file.Size())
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

// keepDateFormats turns off every other number format, so that only a date is
// shown as anything but its number. It reports whether any is left.
func keepDateFormats(f *excelize.File) (dated bool) {
	if f.Styles == nil || f.Styles.CellXfs == nil {
		return false
	}
	// A file may give its own meaning to the number of a built-in format.
	codes := map[int]string{}
	if f.Styles.NumFmts != nil {
		for _, format := range f.Styles.NumFmts.NumFmt {
			codes[format.NumFmtID] = literals.ReplaceAllString(format.FormatCode, "$1")
		}
	}
	for k, style := range f.Styles.CellXfs.Xf {
		if style.NumFmtID == nil {
			continue
		}
		n, format := *style.NumFmtID, &f.Styles.CellXfs.Xf[k].NumFmtID
		switch code, custom := codes[n]; {
		case strings.ContainsAny(code, "ymdhsYMDHS"), !custom && (n >= 14 && n <= 22 || n >= 45 && n <= 47):
			dated = true
		// These East Asian dates depend on a language that the file does not name.
		case !custom && (n >= 27 && n <= 36 || n >= 50 && n <= 58):
			dated, *format = true, new(formatDate)
		default:
			*format = new(formatText)
		}
	}
	return dated
}

// read takes each number as it is stored, not as its format rounds it. A date
// is stored as a number too, and only its shown form gives it away.
func (b *workbook) read(k int, want Want) (*Sheet, error) {
	rows, err := b.checkSheet(k)
	if err != nil {
		return nil, err
	}
	s := &Sheet{tab: b.tabs[k], want: want, dated: map[int]int{}, serials: map[place]float64{}}
	s.rows = make([]row, 0, rows)
	b.noteFormulas(s, k)
	// These iterators have no temporary files to close.
	stored, err := b.Rows(alias(k))
	if err != nil {
		return nil, damaged(err)
	}
	shown, _ := b.Rows(alias(k))
	xml := b.sheetXML(k)
	hasTruths := want.Truths && (bytes.Contains(xml, []byte(`t="b"`)) || bytes.Contains(xml, []byte(`t='b'`)))
	for line, gap := int32(1), false; stored.Next(); line++ {
		cells, err := stored.Columns(excelize.Options{RawCellValue: true})
		if err == nil && (b.dated || hasTruths) && shown.Next() {
			err = b.show(s, line, cells, shown)
		}
		if err != nil {
			return nil, damaged(err)
		}
		b.count += 1 + len(cells)
		if b.count > input.MaxCells {
			return nil, tooManyCells(input.MaxCells)
		}
		// Gaps in a row take memory too, though the XML does not list them.
		if err := input.CheckMemory(input.NumberBytes*b.count, b.count, "cells so far"); err != nil {
			return nil, err
		}
		for j := range cells {
			cells[j] = trim(cells[j])
		}
		r := newRow(cells, line)
		r.afterGap = gap
		gap = r.width() == 0
		if gap {
			s.blanks = append(s.blanks, line)
		} else {
			s.rows = append(s.rows, r)
		}
	}
	if err := stored.Error(); err != nil {
		return nil, damaged(err)
	}
	return s, nil
}

// show replaces the numbers that stand for dates, and for truth values if those are wanted.
func (b *workbook) show(s *Sheet, line int32, cells []string, shown *excelize.Rows) error {
	texts, err := shown.Columns()
	for j, text := range texts[:min(len(texts), len(cells))] {
		isTruth := text == "TRUE" || text == "FALSE"
		if isTruth && s.want.Truths {
			cells[j] = text
		}
		if text == cells[j] || isTruth || !b.dated {
			continue
		}
		stored, ok := parsePlain(cells[j])
		if v, plain := parsePlain(text); !ok || plain && math.Abs(v-stored) <= shownRounding*math.Abs(stored) {
			continue
		}
		s.dated[j]++
		if s.want.Serials {
			s.serials[place{line, int32(j)}] = stored
		}
		// A date shown as 2024 or 03.2024 must not pass for that number.
		cells[j] = text
		if isNumber(trim(text)) {
			cells[j] = "date " + text
		}
	}
	return err
}

// chooseSheet narrows the sheets down to those with numbers, then to those
// with the target, as long as any are left. Where text is data too, the names come first.
func chooseSheet(sheets []*Sheet) (*Sheet, error) {
	all := tabsOf(sheets)
	tests := []func(*Sheet) bool{(*Sheet).isProse, (*Sheet).lacksTarget}
	if len(sheets) > 0 && sheets[0].want.Rich {
		tests = []func(*Sheet) bool{(*Sheet).lacksAnchors, (*Sheet).isProse, (*Sheet).lacksTarget}
	}
	for _, unfit := range tests {
		if fit := slices.DeleteFunc(slices.Clone(sheets), unfit); len(fit) > 0 {
			sheets = fit
		}
	}
	if _, err := input.Choose("sheet", "", tabsOf(sheets)); err != nil {
		return nil, err
	}
	s := sheets[0]
	if len(all) > 1 {
		s.note("read the sheet %s out of %s; add :NAME to the file's name for another", input.Quote(s.tab), input.List(all))
	}
	return s, nil
}

func tabsOf(sheets []*Sheet) []string {
	tabs := make([]string, len(sheets))
	for k, s := range sheets {
		tabs[k] = s.tab
	}
	return tabs
}

// isProse reports whether numbers are the exception among the first rows.
func (s *Sheet) isProse() bool {
	top, numeric := s.rows[:min(len(s.rows), sampleRows)], 0
	for _, r := range top {
		if hasNumber(r) {
			numeric++
		}
	}
	return 2*numeric < len(top)
}

func (s *Sheet) lacksTarget() bool {
	return !slices.ContainsFunc(s.rows[:min(len(s.rows), sampleRows)], s.hasTarget)
}

func (s *Sheet) lacksAnchors() bool {
	anchors, k := s.want.anchors(), s.anchoredHeader()
	return k < 0 || countAnchors(s.rows[k], anchors) < len(anchors)
}
