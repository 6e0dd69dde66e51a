package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/files/formats/input"
)

var (
	errTooManyCells = fmt.Errorf("the table is over the limit of %s cells; save it as a .npy file", text.Count(input.MaxCells))
	errOpenQuote    = errors.New("this quote is never closed; close it or remove it")
)

// splitter cuts text into rows. Package csv does not serve: it has no runs of
// white space, drops comments and blank lines unseen, and copies every row.
type splitter struct {
	rest      string
	line      int
	separator byte
	// cells is a buffer for the current row; count is the total so far.
	cells []string
	count int
}

// split reads up to the given number of rows into a sheet. With an error it
// still returns the rows before it.
func split(content string, separator byte, most int) (*Sheet, error) {
	s, p := &Sheet{separator: separator, rows: make([]row, 0, most)}, splitter{rest: content, separator: separator}
	for gap := false; p.rest != "" && len(s.rows) < most; {
		if p.line++; p.count > input.MaxCells {
			return s, errTooManyCells
		}
		whole, after, _ := strings.Cut(p.rest, "\n")
		line := trim(whole)
		if isComment(line) {
			p.rest = after
			asRow := splitter{rest: whole, line: p.line, separator: separator}
			if r, err := asRow.row(); err == nil && mayBeLabel(r.cell(0), separator) {
				if r.afterGap = gap; hasNumber(r) {
					s.marked = append(s.marked, r)
				} else {
					s.worded = append(s.worded, r)
				}
			}
			if separator == ' ' || line[0] == '#' {
				line = strings.TrimLeft(line, commentMarks)
			}
			// A comment need not be well-formed, and then it is no row or header.
			inner := splitter{rest: line, line: p.line, separator: separator}
			if r, err := inner.row(); err == nil {
				s.comments = append(s.comments, r)
			}
			p.count += inner.count
			continue
		}
		r, err := p.row()
		if err != nil {
			return s, err
		}
		// A lone "" is how a missing value is written in a single column.
		if r.width() == 0 && line != `""` {
			s.blanks, gap = append(s.blanks, r.line), true
			if len(r.cells) > 1 {
				s.hollow = append(s.hollow, r.line)
			}
			continue
		}
		r.afterGap, gap = gap, false
		s.rows = append(s.rows, r)
	}
	return s, nil
}

func isComment(line string) bool {
	if line == "" || isSheetError(line) {
		return false
	}
	return line[0] == '#' || line[0] == '%' || strings.HasPrefix(line, "//") || strings.HasPrefix(line, "```")
}

// row consumes one row, which quotes may carry over several lines.
func (p *splitter) row() (row, error) {
	r := row{line: p.line}
	p.cells = p.cells[:0]
	for more := true; more; {
		if p.count++; p.count > input.MaxCells {
			return r, errTooManyCells
		}
		p.rest = p.rest[p.spaces(p.rest):]
		if p.separator == ' ' && len(p.cells) > 0 && (p.rest == "" || p.rest[0] == '\n' || strings.HasPrefix(p.rest, "# ")) {
			_, p.rest, _ = strings.Cut(p.rest, "\n")
			break
		}
		cell, quoted, err := p.quoted()
		if err != nil {
			return r, input.At(fmt.Sprintf("line %d, column %d", p.line, len(p.cells)+1), err)
		}
		if !quoted {
			cell = p.bare()
		}
		if more = p.rest != "" && p.rest[0] != '\n'; p.rest != "" {
			p.rest = p.rest[1:]
		}
		r.quoted = r.quoted || quoted && len(p.cells) == 0
		p.cells = append(p.cells, trim(cell))
	}
	r.cells = slices.Clone(p.cells)
	return r, nil
}

// spaces counts the padding at the start of s.
func (p *splitter) spaces(s string) int {
	i := 0
	for i < len(s) && (s[i] == ' ' || s[i] == '\t' && p.separator != '\t') {
		i++
	}
	return i
}

// bare consumes a cell without quotes, and a comment that follows a number.
func (p *splitter) bare() string {
	s, separator, i := p.rest, p.separator, 0
	for hashes := 0; i < len(s); i++ {
		c := s[i]
		if c == separator || c == '\n' || c == '\t' && separator == ' ' {
			break
		}
		if c != '#' {
			continue
		}
		if hashes++; hashes == 1 && i > 0 && s[i-1] == ' ' && isNumber(trim(s[:i])) {
			line, _, _ := strings.Cut(s, "\n")
			p.rest = s[len(line):]
			return s[:i]
		}
	}
	p.rest = s[i:]
	return s[:i]
}

// quoted consumes a cell in quotes. One that only starts with a quoted word is
// left for bare, unless that would hide a line end.
func (p *splitter) quoted() (cell string, ok bool, err error) {
	s := p.rest
	if s == "" || s[0] != '"' {
		return "", false, nil
	}
	for i := 1; ; i++ {
		step := strings.IndexByte(s[i:], '"')
		if step < 0 {
			return "", false, errOpenQuote
		}
		i += step
		after := s[i+1:]
		if p.separator != ' ' {
			after = after[p.spaces(after):]
		}
		closes := after == "" || after[0] == '\n' || after[0] == p.separator || p.separator == ' ' && after[0] == '\t'
		// R's write.table escapes a quote with a backslash.
		escaped := s[i-1] == '\\' && (!closes || p.separator == ' ')
		switch {
		case escaped:
		case closes:
			p.rest, p.line = after, p.line+strings.Count(s[:i], "\n")
			return strings.ReplaceAll(strings.ReplaceAll(s[1:i], `""`, `"`), `\"`, `"`), true, nil
		case s[i+1] == '"':
			i++
		case strings.Contains(s[:i], "\n"):
			return "", false, errOpenQuote
		default:
			return "", false, nil
		}
	}
}
