package table

import (
	"regexp"
	"slices"
	"strings"

	"gapscope/internal/files/formats/input"
)

// The separator is judged from the start of the text.
const (
	sampleRows  = 100
	sampleBytes = 1 << 18
)

var (
	// declaration is the first line by which a file tells Excel its separator.
	declaration = regexp.MustCompile(`^"?(?i:sep)=([,;|\t ])"?[,;\t ]*\n`)
	wholePart   = regexp.MustCompile(`^[-+−]?\d[\d. \x{a0}\x{202f}]*$`)
	decimalPart = regexp.MustCompile(`^\d+([eE][-+]?\d+)?$`)
)

// FromText splits text whose lines end in \n. The notes come first in the result's.
func FromText(content string, notes []string, want Want) (*Sheet, error) {
	var separator byte
	if declared := declaration.FindStringSubmatch(content[:min(len(content), sampleBytes)]); declared != nil {
		separator, content = declared[1][0], content[len(declared[0])-1:]
	} else {
		separator = findSeparator(content, want)
	}
	rows, err := checkText(content, separator)
	if err != nil {
		return nil, err
	}
	s, err := split(content, separator, min(rows, input.MaxCells)+1)
	if err != nil {
		return nil, err
	}
	if s.marked != nil { // Restoring them copies the list of rows twice.
		if err := input.CheckMemory(2*rowBytes*(rows+2*len(s.marked)), rows+len(s.marked), "rows"); err != nil {
			return nil, err
		}
	}
	s.want, s.notes = want, notes
	if lines := s.restoreLabelled(); lines != nil {
		s.noteRestored(lines)
	}
	if separator == ',' && !want.needsSeveralColumns() {
		err = s.joinDecimals()
	}
	return s, err
}

func (s *Sheet) noteRestored(lines []int) {
	s.note("read %s as data, taking the comment mark for part of a row name; to leave a row out, delete it", s.lines(lines...))
}

// trial is how well a separator fits.
type trial struct {
	// digits counts those that end up in numbers, on rows that are split.
	digits int
	// loose counts the rows that stay whole, or have several numbers in a cell.
	rows, loose int
}

func try(sample string, separator byte, rich bool) trial {
	s, _ := split(sample, separator, sampleRows) // A wrong separator may well fail.
	s.restoreLabelled()
	t := trial{rows: len(s.rows)}
	for _, r := range s.rows {
		if len(r.cells) < 2 || slices.ContainsFunc(r.cells, isList) {
			t.loose++
		}
		for _, cell := range r.cells {
			if rich {
				cell, _ = cutUnit(cell)
			}
			if len(r.cells) > 1 && (isNumber(cell) || isInfinite(cell)) {
				t.digits += len(cell) - strings.Count(cell, ",")
			}
		}
	}
	return t
}

func isList(cell string) bool {
	if !strings.ContainsAny(cell, " \t") || isNumber(cell) {
		return false
	}
	return !slices.ContainsFunc(strings.Fields(cell), func(word string) bool { return !isNumber(word) })
}

// findSeparator picks the one that makes the most digits into numbers. White
// space wins only where no other fits, because names and dates contain it.
func findSeparator(content string, want Want) byte {
	// Under the only name that is needed, commas and spaces are part of the values.
	if line, _, _ := strings.Cut(content, "\n"); len(want.Layout) == 1 && strings.EqualFold(trim(line), want.Layout[0].Name) {
		return '\t'
	}
	// Long comments or rows may fill a sample, so it grows until it has rows.
	size := sampleBytes
	for size < len(content) && size < 16*sampleBytes {
		if s, _ := split(content[:size], '\n', 4); len(s.rows) == 4 {
			break
		}
		size *= 4
	}
	sample := content[:min(len(content), size)]
	best, fit := byte('\t'), try(sample, '\t', want.Rich)
	for _, separator := range []byte(";,|") {
		t := try(sample, separator, want.Rich)
		if t.digits > fit.digits || t.digits == fit.digits && t.rows-t.loose > fit.rows-fit.loose {
			best, fit = separator, t
		}
	}
	if 2*fit.loose >= fit.rows {
		if t := try(sample, ' ', want.Rich); 2*t.loose <= t.rows && (t.digits > fit.digits || want.Rich && fit.loose == fit.rows && namesBySpaces(sample, want)) {
			return ' '
		}
	}
	return best
}

// namesBySpaces reports whether white space sets apart a name that is asked for.
func namesBySpaces(sample string, want Want) bool {
	s, _ := split(sample, ' ', sampleRows)
	s.want = want
	k := s.anchoredHeader()
	return k >= 0 && len(s.rows[k].cells) > 1
}

// joinDecimals finds the one layout that no separator gives away: a single
// column with decimal commas, which looks like two columns of whole numbers.
func (s *Sheet) joinDecimals() error {
	first := slices.IndexFunc(s.rows, func(r row) bool { return isNumber(r.cell(0)) })
	if first < 0 || first > 0 && len(s.rows[first-1].cells) > 1 {
		return nil
	}
	body := s.rows[first:]
	var example *row
	certain := false
	for k, r := range body {
		if len(r.cells) == 1 {
			continue
		}
		if len(r.cells) > 2 || r.quoted || !decimalPart.MatchString(r.cells[1]) || !wholePart.MatchString(r.cells[0]) || !isNumber(r.cells[0]+","+r.cells[1]) {
			return nil
		}
		if example == nil {
			example = &body[k]
		}
		// Nobody writes the whole numbers 05 or -0.
		certain = certain || r.cells[0] == "-0" || len(r.cells[1]) > 1 && r.cells[1][0] == '0'
	}
	oneName := first > 0 && !body[0].afterGap
	if example == nil || !certain && !oneName && (!s.want.Vector || len(body) == 1) {
		return nil
	}
	joined := strings.Join(example.cells, ",")
	if !certain && counts(body, 0) && !slices.ContainsFunc(body, func(r row) bool { return len(r.cells) == 1 }) {
		return s.fault(*example, 0, "%q may be a row number and a value, or one number with a decimal comma; add a header with a name for each column, or use decimal points", joined)
	}
	s.note("read %q on %s, and the like, as one number, not as two columns", joined, s.lines(example.line))
	if err := input.CheckMemory(nameBytes*len(body), len(body), "rows"); err != nil {
		return err
	}
	for k, r := range body {
		body[k].cells = append(r.cells[:0], strings.Join(r.cells, ","))
	}
	s.separator = ';'
	return nil
}
