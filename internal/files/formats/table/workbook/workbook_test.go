package workbook_test

import (
	"archive/zip"
	"bytes"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"gapscope/internal/data"
	"gapscope/internal/files/formats"
	"gapscope/internal/files/formats/expect"
)

const sheets = "../../testdata/arrays/sheets.xlsx"

func TestPickingASheet(t *testing.T) {
	_, err := new(formats.Files).Matrix(sheets)
	expect.Refused(t, err, "2 sheets (A, Right side); pick one")
	_, err = new(formats.Files).Matrix(sheets + ":Right sid")
	expect.Refused(t, err, `did you mean "Right side"`)

	m, err := new(formats.Files).Matrix(sheets + ":a")
	expect.NoError(t, err)
	expect.Matrix(t, m, 2, 1.5, 0, -2, 0, 0.25, 300)
	v, err := new(formats.Files).Vector(sheets + ":Right side")
	expect.NoError(t, err)
	expect.Equal(t, v.Values, 1, -2.5, 4)
}

// workbook has a sheet of notes, and then the columns x and y.
func workbook(t *testing.T, edit func(*excelize.File)) []byte {
	t.Helper()
	book := excelize.NewFile()
	expect.NoError(t, book.SetCellStr("Sheet1", "A1", "About this file"))
	_, err := book.NewSheet("Data")
	expect.NoError(t, err)
	expect.NoError(t, book.SetSheetRow("Data", "A1", &[]string{"x", "y"}))
	expect.NoError(t, book.SetSheetRow("Data", "A2", &[]float64{0.123456789012345, 1}))
	expect.NoError(t, book.SetSheetRow("Data", "A3", &[]float64{1.234, 2}))
	edit(book)
	buffer, err := book.WriteToBuffer()
	expect.NoError(t, err)
	return buffer.Bytes()
}

func TestNumberFormatsDoNotRound(t *testing.T) {
	content := workbook(t, func(book *excelize.File) {
		percent, err := book.NewStyle(&excelize.Style{NumFmt: 9})
		expect.NoError(t, err)
		expect.NoError(t, book.SetCellStyle("Data", "A2", "A3", percent))
		expect.NoError(t, book.SetCellValue("Data", "C2", time.Date(2024, 1, 2, 0, 0, 0, 0, time.UTC)))
	})
	table, err := piped(content).Table("-", data.Query{Target: "y"})
	expect.NoError(t, err)
	expect.Matrix(t, &table.Features, 2, 0.123456789012345, 1.234)
	expect.Noted(t, table.Features.Notes, `read the sheet "Data"`)
	expect.Noted(t, table.Features.Notes, "no numbers: column C")
}

func TestADateAmongNumbersIsRefused(t *testing.T) {
	_, err := piped(workbook(t, func(book *excelize.File) {
		expect.NoError(t, book.SetCellValue("Data", "B3", time.Date(2024, 5, 1, 0, 0, 0, 0, time.UTC)))
	})).Matrix("-")
	expect.Refused(t, err, `sheet "Data", row 3, column B`)
}

func TestTheFormatAloneMakesADate(t *testing.T) {
	read := func(style excelize.Style, v float64) (*data.Matrix, error) {
		return piped(workbook(t, func(book *excelize.File) {
			id, err := book.NewStyle(&style)
			expect.NoError(t, err)
			expect.NoError(t, book.SetCellStyle("Data", "B3", "B3", id))
			expect.NoError(t, book.SetCellDefault("Data", "B3", strconv.FormatFloat(v, 'E', -1, 64)))
			expect.NoError(t, book.SetCellBool("Data", "B2", true))
			expect.NoError(t, book.SetCellValue("Data", "C2", time.Date(2024, 1, 2, 0, 0, 0, 0, time.UTC)))
		})).Matrix("-")
	}
	for _, code := range []string{"yyyymmdd", "mm.yyyy", "dddd", "[$-407]mmmm yyyy", "[h]", "[mm]"} {
		_, err := read(excelize.Style{CustomNumFmt: &code}, 45356)
		expect.Refused(t, err, "row 3, column B")
	}
	_, err := read(excelize.Style{NumFmt: 31}, 45356)
	expect.Refused(t, err, "row 3, column B")

	for _, code := range []string{"# ??/??", "000-00", `0.0 "decibels"`, `0 "[h]"`, "[Magenta]0", "General"} {
		for _, v := range []float64{3.3125, -1e-20 / 3, 1e25 / 3, 0} {
			m, err := read(excelize.Style{CustomNumFmt: &code}, v)
			expect.NoError(t, err)
			expect.Matrix(t, m, 2, 0.123456789012345, 1, 1.234, v)
		}
	}
}

func TestFormulasWithoutAValueAreNoted(t *testing.T) {
	read := func(edit func(*excelize.File)) *data.Matrix {
		m, err := piped(workbook(t, edit)).Matrix("-")
		expect.NoError(t, err)
		expect.Matrix(t, m, 2, 0.123456789012345, 1, 1.234, 2)
		return m
	}
	plain := read(func(*excelize.File) {})
	m := read(func(book *excelize.File) { expect.NoError(t, book.SetCellFormula("Data", "A4", "A2+A3")) })
	expect.Noted(t, m.Notes, "formulas with no saved value")
	if len(plain.Notes) != len(m.Notes)-1 {
		t.Errorf("without a formula the notes are %q", plain.Notes)
	}
}

// rewritten passes every member of a workbook through edit.
func rewritten(t *testing.T, content []byte, edit func(xml string) string) []byte {
	t.Helper()
	whole, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	expect.NoError(t, err)
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, member := range whole.File {
		r, err := member.Open()
		expect.NoError(t, err)
		xml, err := io.ReadAll(r)
		expect.NoError(t, err)
		part, err := w.Create(member.Name)
		expect.NoError(t, err)
		_, err = io.WriteString(part, edit(string(xml)))
		expect.NoError(t, err)
	}
	expect.NoError(t, w.Close())
	return out.Bytes()
}

func TestASheetThatBreaksOffIsRefused(t *testing.T) {
	_, err := piped(rewritten(t, workbook(t, func(*excelize.File) {}), func(xml string) string {
		xml, _, _ = strings.Cut(xml, `<row r="3"`)
		return xml
	})).Matrix("-")
	expect.Refused(t, err, "cut short")
}

func TestOnlyUncomputedFormulasAreNoted(t *testing.T) {
	const zero, onLoad = "><f>A2*0</f><v>0</v>", `fullCalcOnLoad="1"`
	plain := workbook(t, func(*excelize.File) {})
	for _, c := range []struct{ calc, c2, c3, note string }{
		{onLoad, zero, zero, "all saved as 0, probably without being computed, and count as 0 (C2, C3)"},
		{onLoad, "><v>7</v>", zero, "as 0 (C3)"},
		{`calcMode="manual" calcOnSave="0"`, zero, zero, "saved as 0"},
		{"", zero, zero, ""},
		{onLoad, zero, "><f>B3</f><v>2</v>", ""},
		{onLoad, "><v>0</v>", "><v>0</v>", ""},
		{"", "><f>A2</f><v/>", `><f t="shared" si="0"/>`, "no saved value count as empty cells (C2, C3)"},
		{"", ` t="str"><f>""</f><v></v>`, "><v></v>", ""},
	} {
		content := rewritten(t, plain, strings.NewReplacer(
			"<calcPr ", "<calcPr "+c.calc+" ",
			`<c r="B2"><v>1</v></c>`, `<c r="B2"><v>1</v></c><c r="C2"`+c.c2+"</c>",
			`<c r="B3"><v>2</v></c>`, `<c r="B3"><v>2</v></c><c r="C3"`+c.c3+"</c>",
		).Replace)
		m, err := piped(content).Matrix("-:Data")
		expect.NoError(t, err)
		expect.Noted(t, slices.DeleteFunc(m.Notes, func(note string) bool { return !strings.Contains(note, "formula") }), c.note)
	}
}

func TestSheetNamesThatExcelForbids(t *testing.T) {
	plain := workbook(t, func(*excelize.File) {})
	for _, tab := range []string{strings.Repeat("Long name ", 5) + "é", "2024/25 [raw]: why?", "'quoted'", "SHEET1"} {
		content := rewritten(t, plain, strings.NewReplacer(`name="Data"`, `name="`+tab+`"`).Replace)
		for _, part := range []string{"", ":" + tab, ":" + strings.ReplaceAll(tab, "é", "\xe9")} {
			m, err := piped(content).Matrix("-" + part)
			expect.NoError(t, err)
			expect.Matrix(t, m, 2, 0.123456789012345, 1, 1.234, 2)
		}
	}
}

func piped(content []byte) *formats.Files { return &formats.Files{Stdin: bytes.NewReader(content)} }
