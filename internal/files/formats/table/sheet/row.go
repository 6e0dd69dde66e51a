package sheet

import (
	"math"
	"slices"

	"gapscope/internal/files/formats/table/parse"
)

// Row is a line that is neither blank nor a comment.
type Row struct {
	store *Store
	// Its cells are length from start on.
	start, length int32
	Line          int32
	// Quoted tells that the first cell was in quotes.
	Quoted bool
	// AfterBlank tells that a blank line came before.
	AfterBlank bool
}

// NewRow returns a row with a store of its own.
func NewRow(cells []string, line int32) Row {
	s := &Store{Styles: make([]parse.Style, 0, len(cells)), Words: make([]float64, 0, len(cells))}
	for _, cell := range cells {
		s.Add(cell)
	}
	return Row{store: s, length: int32(len(cells)), Line: line}
}

// Len counts the cells, empty ones too.
func (r Row) Len() int { return int(r.length) }

// Styles returns the style of each cell, for loops over all cells of a table.
func (r Row) Styles() []parse.Style { return r.store.Styles[r.start:][:r.length] }

// Words returns what goes with each style: for a decimal, the bits of its digits.
func (r Row) Words() []float64 { return r.store.Words[r.start:][:r.length] }

// Decimal returns cell j, whose style tells whether it is one.
func (r Row) Decimal(j int) parse.Decimal {
	if j >= r.Len() {
		return parse.Decimal{Style: parse.AsText}
	}
	j += int(r.start)
	return parse.Decimal{Digits: math.Float64bits(r.store.Words[j]), Style: r.store.Styles[j]}
}

// IsDecimal reports whether cell j is a decimal.
func (r Row) IsDecimal(j int) bool {
	return j < r.Len() && r.store.Styles[int(r.start)+j] != parse.AsText
}

// Text returns cell j, or "" if that is a decimal.
func (r Row) Text(j int) string {
	d := r.Decimal(j)
	if d.Style != parse.AsText {
		return ""
	}
	return r.store.kept(d.Digits)
}

// Cell returns cell j as it was written, and "" beyond the row's end.
func (r Row) Cell(j int) string {
	d := r.Decimal(j)
	if d.Style != parse.AsText {
		return d.String()
	}
	return r.store.kept(d.Digits)
}

// IsFilled reports whether cell j is not empty. The low half of a text's word is its length.
func (r Row) IsFilled(j int) bool { return r.IsDecimal(j) || uint32(r.Decimal(j).Digits) > 0 }

// Cells spells out the whole row.
func (r Row) Cells() []string {
	cells := make([]string, r.Len())
	for j := range cells {
		cells[j] = r.Cell(j)
	}
	return cells
}

// Index returns the first cell that passes a test, or −1.
func (r Row) Index(test func(cell string) bool) int {
	for j := range r.Len() {
		if test(r.Cell(j)) {
			return j
		}
	}
	return -1
}

// Has reports whether some cell passes a test.
func (r Row) Has(test func(cell string) bool) bool { return r.Index(test) >= 0 }

// HasNumber reports whether some cell is a finite number, with either decimal mark.
func (r Row) HasNumber() bool { return r.Has(parse.IsNumber) }

// Equal reports whether two rows have the same cells.
func (r Row) Equal(other Row) bool {
	for j := range r.Len() {
		if r.Text(j) != other.Text(j) {
			return false
		}
		if (r.IsDecimal(j) || other.IsDecimal(j)) && r.Decimal(j) != other.Decimal(j) {
			return false
		}
	}
	return r.length == other.length
}

// Width counts the cells up to the last that is not empty.
func (r Row) Width() int {
	n := r.Len()
	for n > 0 && !r.IsFilled(n-1) {
		n--
	}
	return n
}

// Filled returns the cells that are not empty.
func (r Row) Filled() []string {
	return slices.DeleteFunc(r.Cells(), func(cell string) bool { return cell == "" })
}

// CountFilled counts the cells that are not empty.
func (r Row) CountFilled() (count int) {
	for j, s := range r.Styles() {
		if s != parse.AsText || r.IsFilled(j) {
			count++
		}
	}
	return count
}

// WithCorner returns a header with an empty cell in front, above the row names.
func (r Row) WithCorner() *Row { return new(NewRow(append([]string{""}, r.Cells()...), r.Line)) }

// Replace makes cell the row's only one.
func (r *Row) Replace(cell string) {
	r.length = 1
	r.Set(0, cell)
}

// Set respells a cell that the row has.
func (r Row) Set(j int, cell string) { r.Words()[j], r.Styles()[j] = r.store.pack(cell) }

// SetText is [Row.Set], but keeps even a decimal as text, which takes none of the short cuts for decimals.
func (r Row) SetText(j int, cell string) {
	r.Words()[j], r.Styles()[j] = r.store.keep(cell), parse.AsText
}

// CutLeft removes the first n cells.
func (r *Row) CutLeft(n int) {
	r.start += int32(n)
	r.length -= int32(n)
}
