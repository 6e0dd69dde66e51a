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

// FromText reads a text to its end, and splits it.
func FromText(text *input.TextReader, want Want) (*Sheet, error) {
	var separator byte
	head := text.Head(sampleBytes)
	if declared := declaration.FindStringSubmatch(head[:min(len(head), sampleBytes)]); declared != nil {
		separator = declared[1][0]
		text.Skip(len(declared[0]) - 1)
	} else {
		separator = findSeparator(text, want)
	}
	s, err := load(text, separator, want.Rich)
	if err != nil {
		return nil, err
	}
	if s.marked != nil { // Restoring them copies the list of rows twice.
		if err := input.CheckMemory(2*rowBytes*(len(s.rows)+2*len(s.marked)), len(s.rows)+len(s.marked), "rows"); err != nil {
			return nil, err
		}
	}
	s.want, s.notes = want, text.Notes()
	if lines := s.restoreLabelled(); lines != nil {
		s.noteRestored(lines)
	}
	if separator == ',' && !want.needsSeveralColumns() {
		err = s.joinDecimals()
	}
	return s, err
}

func (s *Sheet) noteRestored(lines []int32) {
	s.note("read %s as data, taking the comment mark for part of a row name; to leave a row out, delete it", s.lines(lines...))
}

// trial is how well a separator fits.
type trial struct {
	// digits counts those that end up in numbers, on rows that are split.
	digits int
	// loose counts the rows that stay whole, or have several numbers in a cell.
	rows, loose int
}

// sample is the start of a text.
type sample struct {
	text  string
	cells store
}

// split reads up to the given number of rows, or those before an error. They last until the next call.
func (s *sample) split(separator byte, most int) *Sheet {
	s.cells.dropFrom(0)
	s.cells.text = reuse(s.cells.text, len(s.text))
	var found portion
	p := splitter{rest: s.text, separator: separator, store: &s.cells}
	_ = p.split(&found, most) // A wrong separator may well fail.
	return &Sheet{separator: separator, lists: found.lists}
}

func try(sample *sample, separator byte, rich bool) trial {
	s := sample.split(separator, sampleRows)
	s.restoreLabelled()
	t := trial{rows: len(s.rows)}
	for _, r := range s.rows {
		loose := r.len() < 2
		for j := 0; j < r.len() && r.len() > 1; j++ {
			t.digits += countDigits(r, j, rich)
			loose = loose || isList(r.text(j))
		}
		if loose {
			t.loose++
		}
	}
	return t
}

// countDigits returns the length, without commas, of a cell that is a number.
func countDigits(r row, j int, rich bool) int {
	if d := r.decimal(j); d.style != asText {
		return len(d.spell(make([]byte, 0, longestDecimal))) - int(d.style&hasComma/hasComma)
	}
	cell := r.text(j)
	if rich {
		cell, _ = cutUnit(cell)
	}
	if !isNumber(cell) && !isInfinite(cell) {
		return 0
	}
	return len(cell) - strings.Count(cell, ",")
}

func isList(cell string) bool {
	if !strings.ContainsAny(cell, " \t") || isNumber(cell) {
		return false
	}
	return !slices.ContainsFunc(strings.Fields(cell), func(word string) bool { return !isNumber(word) })
}

// findSeparator picks the one that makes the most digits into numbers. White
// space wins only where no other fits, because names and dates contain it.
func findSeparator(text *input.TextReader, want Want) byte {
	// Under the only name that is needed, commas and spaces are part of the values.
	if line, _, _ := strings.Cut(text.Head(0), "\n"); len(want.Layout) == 1 && strings.EqualFold(trim(line), want.Layout[0].Name) {
		return '\t'
	}
	// Long comments or rows may fill a sample, so it grows until it has rows.
	sample := new(sample)
	for size := sampleBytes; ; size *= 4 {
		head := text.Head(size)
		sample.text = head[:min(len(head), size)]
		if len(head) <= size || size == 16*sampleBytes || len(sample.split('\n', 4).rows) == 4 {
			break
		}
	}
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
func namesBySpaces(sample *sample, want Want) bool {
	s := sample.split(' ', sampleRows)
	s.want = want
	k := s.anchoredHeader()
	return k >= 0 && s.rows[k].len() > 1
}

// joinDecimals finds the one layout that no separator gives away: a single
// column with decimal commas, which looks like two columns of whole numbers.
func (s *Sheet) joinDecimals() error {
	first := slices.IndexFunc(s.rows, func(r row) bool { return isNumber(r.cell(0)) })
	if first < 0 || first > 0 && s.rows[first-1].len() > 1 {
		return nil
	}
	body := s.rows[first:]
	var example *row
	certain := false
	for k, r := range body {
		if r.len() == 1 {
			continue
		}
		whole, fraction := r.cell(0), r.cell(1)
		if r.len() > 2 || r.quoted || !isOneNumber(whole, fraction) {
			return nil
		}
		if example == nil {
			example = &body[k]
		}
		// Nobody writes the whole numbers 05 or -0.
		certain = certain || whole == "-0" || len(fraction) > 1 && fraction[0] == '0'
	}
	oneName := first > 0 && !body[0].afterGap
	if example == nil || !certain && !oneName && (!s.want.Vector || len(body) == 1) {
		return nil
	}
	joined := strings.Join(example.cells(), ",")
	if !certain && counts(body, 0) && !slices.ContainsFunc(body, func(r row) bool { return r.len() == 1 }) {
		return s.fault(*example, 0, "%q may be a row number and a value, or one number with a decimal comma; add a header with a name for each column, or use decimal points", joined)
	}
	s.note("read %q on %s, and the like, as one number, not as two columns", joined, s.lines(example.line))
	// A number that is no decimal adds its text.
	if err := input.CheckMemory(nameBytes*len(body), len(body), "rows"); err != nil {
		return err
	}
	for k, r := range body {
		if r.len() == 2 {
			body[k].replace(r.cell(0) + "," + r.cell(1))
		}
	}
	s.separator = ';'
	return nil
}

// isOneNumber reports whether two cells are the parts of a number before and after its comma.
func isOneNumber(whole, fraction string) bool {
	joined := whole + "," + fraction
	if d, end := scanDecimal(joined, 0, comma); d.style != asText && end == len(joined) {
		return d.style.code() != codeBareFraction
	}
	return decimalPart.MatchString(fraction) && wholePart.MatchString(whole) && isNumber(joined)
}
