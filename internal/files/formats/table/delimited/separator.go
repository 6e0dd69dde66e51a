package delimited

import (
	"regexp"
	"slices"
	"strings"

	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/pipeline"
	"gapscope/internal/files/formats/table/sheet"
)

// sampleBytes is how much of a text the separator is judged from, unless that has too few rows.
const sampleBytes = 1 << 18

// declaration is the first line by which a file tells Excel its separator.
var declaration = regexp.MustCompile(`^"?(?i:sep)=([,;|\t ])"?[,;\t ]*\n`)

// declaredSeparator consumes the declaration, if there is one. It leaves a blank line, so that the others keep their numbers.
func declaredSeparator(text *input.TextReader) (separator byte, declared bool) {
	head := text.Head(sampleBytes)
	found := declaration.FindStringSubmatch(head[:min(len(head), sampleBytes)])
	if found == nil {
		return 0, false
	}
	text.Skip(len(found[0]) - 1)
	return found[1][0], true
}

// trial is how well a separator fits.
type trial struct {
	// digits counts those that end up in numbers, on rows that are split.
	digits int
	// loose counts the rows that stay whole, or have several numbers in a cell.
	rows, loose int
}

// beats reports whether more digits end up in numbers or, of as many, more rows are split well.
func (t trial) beats(other trial) bool {
	return t.digits > other.digits || t.digits == other.digits && t.rows-t.loose > other.rows-other.loose
}

// sample is the start of a text.
type sample struct {
	text  string
	cells sheet.Store
}

// split reads up to the given number of rows, or those before an error. They last until the next call.
func (s *sample) split(separator byte, most int) *sheet.Sheet {
	s.cells.DropFrom(0)
	s.cells.Text = pipeline.Reuse(s.cells.Text, len(s.text))
	var found portion
	p := splitter{rest: s.text, separator: separator, store: &s.cells}
	_ = p.split(&found, most) // A wrong separator may well fail.
	return &sheet.Sheet{Separator: separator, Lines: found.Lines}
}

// try splits the sample at a separator. With rich set, percentages and amounts count as numbers.
func try(sample *sample, separator byte, rich bool) trial {
	s := sample.split(separator, sheet.SampleRows)
	restoreLabelled(s)
	t := trial{rows: len(s.Rows)}
	for _, r := range s.Rows {
		if r.Len() < 2 {
			t.loose++
			continue
		}
		hasList := false
		for j := range r.Len() {
			t.digits += countDigits(r, j, rich)
			hasList = hasList || isList(r.Text(j))
		}
		if hasList {
			t.loose++
		}
	}
	return t
}

// countDigits returns the length, without commas, of a cell that is a number.
func countDigits(r sheet.Row, j int, rich bool) int {
	if d := r.Decimal(j); d.Style != parse.AsText {
		if d.Style.UsesComma() {
			return d.Len() - 1
		}
		return d.Len()
	}
	cell := r.Text(j)
	if rich {
		cell, _ = parse.CutUnit(cell)
	}
	if !parse.IsNumber(cell) && !parse.IsInfinite(cell) {
		return 0
	}
	return len(cell) - strings.Count(cell, ",")
}

// isList reports whether the cell is several numbers with white space between them.
func isList(cell string) bool {
	if !strings.ContainsAny(cell, " \t") || parse.IsNumber(cell) {
		return false
	}
	return !slices.ContainsFunc(strings.Fields(cell), func(word string) bool { return !parse.IsNumber(word) })
}

// findSeparator picks the one that makes the most digits into numbers. White
// space wins only where no other fits, because names and dates contain it.
func findSeparator(text *input.TextReader, want sheet.Want, findHeader func(*sheet.Sheet) int) byte {
	// Under the only name that is needed, commas and spaces are part of the values.
	firstLine, _, _ := strings.Cut(text.Head(0), "\n")
	if len(want.Layout) == 1 && strings.EqualFold(parse.Trim(firstLine), want.Layout[0].Name) {
		return '\t'
	}
	sample := takeSample(text)
	best := byte('\t')
	fit := try(sample, best, want.Rich)
	for _, separator := range []byte(";,|") {
		if t := try(sample, separator, want.Rich); t.beats(fit) {
			best, fit = separator, t
		}
	}
	if 2*fit.loose < fit.rows {
		return best
	}
	spaces := try(sample, ' ', want.Rich)
	switch {
	case 2*spaces.loose > spaces.rows:
		return best
	case spaces.digits > fit.digits:
		return ' '
	case want.Rich && fit.loose == fit.rows && namesBySpaces(sample, want, findHeader):
		return ' '
	}
	return best
}

// takeSample returns the start of a text. Long comments or rows may fill a sample, so it grows until it has a few rows.
func takeSample(text *input.TextReader) *sample {
	const leastRows, mostBytes = 4, 16 * sampleBytes
	s := new(sample)
	for size := sampleBytes; ; size *= 4 {
		head := text.Head(size)
		s.text = head[:min(len(head), size)]
		isWhole := len(head) <= size
		if isWhole || size == mostBytes || len(s.split('\n', leastRows).Rows) == leastRows {
			return s
		}
	}
}

// namesBySpaces reports whether white space sets apart a name that is asked for.
func namesBySpaces(sample *sample, want sheet.Want, findHeader func(*sheet.Sheet) int) bool {
	s := sample.split(' ', sheet.SampleRows)
	s.Want = want
	k := findHeader(s)
	return k >= 0 && s.Rows[k].Len() > 1
}
