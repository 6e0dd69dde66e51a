package table

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"gapscope/internal/files/formats/input"
)

// summary matches the label of a row that sums up the others.
var summary = regexp.MustCompile(`(?i)^((grand )?totals?|sum|summe|gesamt|mean|average):?$`)

// layout is a sheet whose header and data rows are known.
type layout struct {
	*Sheet
	body []row
	// header is nil if there is none. It has a cell for each column.
	header *row
	// width is the number of columns.
	width int
	// numeric tells which columns mostly hold numbers, near the top.
	numeric []bool
	// numerics counts them.
	numerics int
	// commas tells which columns have one, once the body has been scanned.
	commas []bool
}

var errNoRows = errors.New("there are no rows of data")

func (s *Sheet) layout() (*layout, error) {
	// Where columns go by position, an empty first one is a column of gaps.
	if !s.want.byPosition() || s.isWorkbook() {
		s.cutMargin()
	}
	l := &layout{Sheet: s}
	if err := l.findBody(); err != nil {
		return nil, err
	}
	footer := l.cutFooter()
	if s.want.Layout != nil {
		if err := l.restoreBlankRows(footer); err != nil {
			return nil, err
		}
	}
	if len(l.body) == 0 {
		return nil, fmt.Errorf("%w after %s", errNoRows, s.describe(*l.header))
	}
	if err := l.checkWidths(); err != nil {
		return nil, err
	}
	l.noteGaps()
	return l, nil
}

// findBody divides the rows into titles, the header and the body.
func (l *layout) findBody() error {
	if l.want.Rich {
		if found, err := l.findRichHeader(); found {
			return err
		}
	}
	if l.survey() {
		return l.findHeader()
	}
	if len(l.rows) == 0 {
		return errNoRows
	}
	if r := l.rows[0]; len(l.rows) == 1 && !r.has(func(cell string) bool { return !isWord(cell) }) {
		return fmt.Errorf("%w after %s", errNoRows, l.describe(r))
	}
	advice := "check that this is the right file"
	if l.want.Named && !l.want.Vector && !l.want.Rich {
		advice += ", or add " + flagEncode + " for a table of text"
	}
	last := l.rows[min(len(l.rows), sampleRows)-1]
	j := max(0, last.index(startsLikeNumber))
	return l.fault(last, j, "%s is not a number, and no row of numbers comes before it; %s", input.Quote(last.cell(j)), advice)
}

// cutMargin removes the empty columns on the left. In a lone line of text they
// are missing values.
func (s *Sheet) cutMargin() {
	if len(s.rows) == 0 || len(s.rows) == 1 && !s.isWorkbook() {
		return
	}
	margin := s.rows[0].len()
	for _, r := range s.rows {
		margin = min(margin, max(0, r.index(isFilled)))
		if margin == 0 {
			return
		}
	}
	s.note("skipped the empty columns before %s", s.column(margin))
	for k := range s.rows {
		s.rows[k].start += int32(margin)
		s.rows[k].length -= int32(margin)
	}
	s.margin = margin
}

func (l *layout) isValue(cell string) bool {
	return isNumber(cell) || l.want.Infinite && isInfinite(cell) || l.want.Rich && isQuantity(cell)
}

// survey learns the usual shape of a row with numbers, if there is one.
func (l *layout) survey() bool {
	var sample []row
	widths, cells := map[int]int{}, 0
	for _, r := range l.rows {
		if len(sample) == sampleRows || len(sample) > 4 && cells > sampleBytes {
			break
		}
		if r.has(l.isValue) {
			sample, cells = append(sample, r), cells+r.len()
			widths[r.width()]++
			if widths[r.width()] > widths[l.width] || widths[r.width()] == widths[l.width] && r.width() > l.width {
				l.width = r.width()
			}
		}
	}
	if sample == nil {
		return false
	}
	numbers := make([]int, l.width)
	for _, r := range sample {
		if r.width() != l.width {
			continue
		}
		for j := range numbers {
			if r.isDecimal(j) || l.isValue(r.text(j)) {
				numbers[j]++
			}
		}
	}
	// At least the fullest column counts, however many gaps it has.
	enough := min((widths[l.width]+1)/2, slices.Max(numbers))
	l.numeric = make([]bool, l.width)
	for j, n := range numbers {
		l.numeric[j] = n >= enough
		if l.numeric[j] {
			l.numerics++
		}
	}
	return true
}

// inNumeric counts the row's cells in numeric columns that pass a test.
func (l *layout) inNumeric(r row, test func(string) bool) int {
	n := 0
	for j := range min(r.len(), len(l.numeric)) {
		if l.numeric[j] && test(r.cell(j)) {
			n++
		}
	}
	return n
}

// cutFooter drops notes and totals below the data. It returns the first line that it
// drops, or a number beyond all lines.
func (l *layout) cutFooter() (footer int32) {
	footer = math.MaxInt32
	for len(l.body) > 1 && len(l.rows)-len(l.body) < sampleRows {
		last, above := l.body[len(l.body)-1], l.body[:len(l.body)-1]
		j := last.index(isFilled)
		if j < 0 || !isWord(last.cell(j)) || l.want.hasLevel(last.cell(j)) {
			return footer
		}
		label := last.cell(j)
		prose := !last.has(l.isValue) && (last.countFilled() == 1 || l.separator == ' ')
		switch {
		case summary.MatchString(label) && !slices.ContainsFunc(above, func(r row) bool { return strings.EqualFold(r.cell(j), label) }):
			l.note("skipped %s, which sums up the others", l.describe(last))
		case prose && (last.afterGap || last.len() == 1 && l.isRemark(label)):
			l.note("skipped %s below the table", l.describe(last))
		default:
			return footer
		}
		l.body, footer = above, last.line
	}
	return footer
}

// isRemark judges the only cell of a last row. A workbook leaves out empty cells, so there
// it may be a name and then gaps, which is a row to predict.
func (l *layout) isRemark(cell string) bool {
	if l.want.Layout != nil && l.isWorkbook() {
		return l.width > 1 && (strings.Contains(cell, ":") || strings.Count(cell, " ") > 2)
	}
	return l.numerics > 1 || l.want.Rich && !l.isWorkbook() && l.width > 1
}

// isWord reports whether the cell is text that no one meant as a value.
func isWord(cell string) bool {
	return !startsLikeNumber(cell) && !isMissing(cell) && !isInfinite(cell)
}

func (l *layout) checkWidths() error {
	// Empty cells at the end may be left out, but not between runs of spaces.
	least := len(l.numeric)
	if l.isWorkbook() {
		least = 0
	}
	if l.header != nil {
		l.width = max(l.width, l.header.width())
	} else if l.want.byPosition() {
		l.width = max(l.width, l.body[0].len())
	} else if first := l.body[0]; len(l.body) == 1 && first.len() > l.width+1 {
		l.width = first.len() - 1 // One separator may end a row; more leave gaps.
	} else if first.len() > l.width && !l.isWorkbook() {
		l.width++ // An empty last column, which is noted when it is left out.
	}
	// Without a header, the last columns may be empty in most rows.
	most := 0
	if l.header == nil && l.want.Named {
		most = l.body[0].len()
	}
	for _, r := range l.body {
		if n := r.width(); n > max(l.width, most) && !l.isWorkbook() {
			return l.fault(r, l.width, "the row has %d cells where the others have %d; look for a stray separator, and put text that contains one in quotes", n, l.width)
		} else if n > l.width {
			l.width = n
		}
		if n := r.len(); n < least {
			return l.fault(r, n, "the row ends after %d of %d cells; remove the row or fill it in", n, least)
		}
	}
	return nil
}

// noteGaps reports the lines among the data that may have been rows.
func (l *layout) noteGaps() {
	first, last := l.body[0].line, l.body[len(l.body)-1].line
	if l.header != nil {
		first = l.header.line
	}
	blanks := slices.DeleteFunc(l.blanks, func(line int32) bool { return line < first || line > last })
	if len(blanks) > 0 {
		l.note("skipped the blank %s", l.lines(blanks...))
	}
	var hidden []int32
	for _, r := range l.comments {
		if r.line != first && r.width() == len(l.numeric) && l.inNumeric(r, l.isValue) > 0 {
			hidden = append(hidden, r.line)
		}
	}
	advice := ""
	if !l.numeric[0] {
		advice = "; to keep a row, put its name in quotes"
	}
	if hidden != nil {
		l.note("skipped the commented-out %s%s", l.lines(hidden...), advice)
	}
}
