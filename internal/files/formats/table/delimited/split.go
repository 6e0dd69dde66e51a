package delimited

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

var errOpenQuote = errors.New("this quote is never closed; close it or remove it")

// splitter cuts text into rows. Package csv does not serve: it has no runs of
// white space, drops comments and blank lines unseen, and copies every row.
type splitter struct {
	rest      string
	line      int32
	separator byte
	store     *sheet.Store
	// start is where the current row starts in the store, and startsQuoted tells that its first cell was in quotes.
	start        int
	startsQuoted bool
	// ranOut tells that the text ended within quotes.
	ranOut bool
}

// split reads up to the given number of rows. With an error it keeps the rows before it.
func (p *splitter) split(dst *portion, most int) error {
	for p.rest != "" && len(dst.Rows) < most {
		start := p.rest
		p.line++
		// Only a line that starts with no digit and no minus can be a comment.
		if start[0]-'0' > 9 && start[0] != '-' {
			if whole, after, _ := strings.Cut(start, "\n"); isComment(parse.Trim(whole)) {
				if err := p.comment(dst, whole); err != nil {
					return err
				}
				p.rest = after
				continue
			}
		}
		line := p.line
		r, err := p.row()
		if err != nil {
			if p.ranOut {
				dst.open, dst.openLine = start, line-1
			}
			return err
		}
		if r.Width() == 0 && !isLoneGap(start) {
			dst.blankPending = true
			dst.Blanks = append(dst.Blanks, r.Line)
			if r.Len() > 1 {
				dst.EmptyRows = append(dst.EmptyRows, r.Line)
			}
			p.store.DropFrom(p.start)
			continue
		}
		r.AfterBlank = dst.blankPending
		dst.blankPending = false
		dst.Rows = append(dst.Rows, r)
	}
	return nil
}

// isLoneGap reports whether the first line is "", as a missing value is written in a single column.
func isLoneGap(text string) bool {
	line, _, _ := strings.Cut(text, "\n")
	return parse.Trim(line) == `""`
}

// row consumes one row, which quotes may carry over several lines.
func (p *splitter) row() (sheet.Row, error) {
	line := p.line
	p.start = len(p.store.Styles)
	p.startsQuoted = false
	for more := true; more && p.decimals(); {
		j := len(p.store.Styles) - p.start
		p.rest = p.rest[p.spaces(p.rest):]
		// Between runs of white space no cell is empty, so padding or a comment at the end of a line is none.
		if p.separator == ' ' && j > 0 && endsLine(p.rest) {
			_, p.rest, _ = strings.Cut(p.rest, "\n")
			break
		}
		cell, quoted, err := p.quoted()
		if err != nil {
			return sheet.Row{}, input.At(fmt.Sprintf("line %d, column %d", p.line, j+1), err)
		}
		if !quoted {
			cell = p.bare()
		} else if j == 0 {
			p.startsQuoted = true
		}
		more = p.rest != "" && p.rest[0] != '\n'
		if p.rest != "" {
			p.rest = p.rest[1:]
		}
		p.store.Add(parse.Trim(cell))
	}
	r := p.store.RowFrom(p.start, line)
	r.Quoted = p.startsQuoted
	return r, nil
}

// endsLine reports whether nothing but a comment is left of the first line of s.
func endsLine(s string) bool { return s == "" || s[0] == '\n' || strings.HasPrefix(s, "# ") }

// decimals is a short cut for the usual cells: it consumes those that are a decimal, in
// quotes or not, and end right after it. It reports whether the row goes on.
func (p *splitter) decimals() (more bool) {
	// Local copies stay in registers.
	s, separator := p.rest, p.separator
	words, styles := p.store.Words, p.store.Styles
	other := parse.Comma
	if separator == ',' {
		other = parse.Point
	}
	done := 0
	for more = true; more; {
		d, end := parse.ScanDecimal(s, done, other)
		if d.Style == parse.AsText {
			i := done + p.spaces(s[done:])
			if i == len(s) || s[i] != '"' {
				d, end = parse.ScanDecimal(s, i, other)
			} else {
				d, end = parse.ScanDecimal(s, i+1, parse.Comma)
				if d.Style == parse.AsText || !endsCell(s, end+1, separator) || s[end] != '"' {
					break
				}
				p.startsQuoted = p.startsQuoted || len(styles) == p.start
				end++
			}
		}
		if d.Style == parse.AsText || !endsCell(s, end, separator) {
			break
		}
		words = append(words, math.Float64frombits(d.Digits))
		styles = append(styles, d.Style)
		done = end + 1
		more = s[end] != '\n'
	}
	p.rest = s[done:]
	p.store.Words, p.store.Styles = words, styles
	return more
}

// endsCell reports whether s[i] is the separator or the end of a line.
func endsCell(s string, i int, separator byte) bool {
	return i < len(s) && (s[i] == separator || s[i] == '\n')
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
	s, separator := p.rest, p.separator
	i := 0
	for hashes := 0; i < len(s); i++ {
		c := s[i]
		if c == separator || c == '\n' || c == '\t' && separator == ' ' {
			break
		}
		if c != '#' {
			continue
		}
		hashes++
		if hashes == 1 && i > 0 && s[i-1] == ' ' && parse.IsNumber(parse.Trim(s[:i])) {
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
			p.ranOut = true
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
			p.rest = after
			p.line += int32(strings.Count(s[:i], "\n"))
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
