package sheet

import (
	"math"
	"unsafe"

	"gapscope/internal/files/formats/table/parse"
)

// Store holds the cells of some rows. A cell is a [parse.Decimal] whenever it can be, so two cells
// are spelt alike only if both are decimals or both are text.
//
// Its lists are open so that a reader can lend it their memory, and append decimals without a call.
type Store struct {
	Styles []parse.Style
	// Words has the bits of a decimal's digits, or of the start and the length of a text.
	// They are floats so that a matrix can take their place.
	Words []float64
	// Text is only appended to while the rows are in use.
	Text []byte
	// Pooled tells that the words are part of the sheet's pool.
	Pooled bool
	// Offset is where they start in it.
	Offset int
}

// Add appends a cell.
func (s *Store) Add(cell string) {
	word, style := s.pack(cell)
	s.Words = append(s.Words, word)
	s.Styles = append(s.Styles, style)
}

func (s *Store) pack(cell string) (float64, parse.Style) {
	if d, end := parse.ScanDecimal(cell, 0, parse.Comma); d.Style != parse.AsText && end == len(cell) {
		return math.Float64frombits(d.Digits), d.Style
	}
	return s.keep(cell), parse.AsText
}

// keep copies a text, and returns its word.
func (s *Store) keep(cell string) float64 {
	word := uint64(len(s.Text))<<32 | uint64(len(cell))
	s.Text = append(s.Text, cell...)
	return math.Float64frombits(word)
}

// kept returns the text whose word has the given bits.
func (s *Store) kept(word uint64) string {
	text := s.Text[word>>32:][:uint32(word)]
	return unsafe.String(unsafe.SliceData(text), len(text))
}

// DropFrom takes back the cells from start on.
func (s *Store) DropFrom(start int) { s.Words, s.Styles = s.Words[:start], s.Styles[:start] }

// RowFrom makes a row of the cells from start on.
func (s *Store) RowFrom(start int, line int32) Row {
	return Row{store: s, start: int32(start), length: int32(len(s.Styles) - start), Line: line}
}
