package table

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"gapscope/internal/files/formats/input"
)

var errOpenQuote = errors.New("this quote is never closed; close it or remove it")

// splitter cuts text into rows. Package csv does not serve: it has no runs of
// white space, drops comments and blank lines unseen, and copies every row.
type splitter struct {
	rest      string
	line      int32
	separator byte
	store     *store
	// ranOut tells that the text ended within quotes.
	ranOut bool
}

// split reads up to the given number of rows. With an error it keeps the rows before it.
func (p *splitter) split(dst *portion, most int) error {
	for p.rest != "" && len(dst.rows) < most {
		start := p.rest
		p.line++
		// Only a line that starts with no digit and no minus can be a comment.
		if start[0]-'0' > 9 && start[0] != '-' {
			if whole, after, _ := strings.Cut(start, "\n"); isComment(trim(whole)) {
				if err := p.comment(dst, whole); err != nil {
					return err
				}
				p.rest = after
				continue
			}
		}
		r, err := p.row()
		if err != nil {
			if p.ranOut {
				dst.open, dst.openLine = start, r.line-1
			}
			return err
		}
		if r.width() == 0 && !isLoneGap(start) {
			dst.blanks, dst.gap = append(dst.blanks, r.line), true
			if r.len() > 1 {
				dst.hollow = append(dst.hollow, r.line)
			}
			p.store.dropFrom(r.start)
			continue
		}
		r.afterGap, dst.gap = dst.gap, false
		dst.rows = append(dst.rows, r)
	}
	return nil
}

// isLoneGap reports whether the first line is "", as a missing value is written in a single column.
func isLoneGap(text string) bool {
	line, _, _ := strings.Cut(text, "\n")
	return trim(line) == `""`
}

// comment splits a line with its mark and without. It need not be well-formed, and then
// it is no row or header.
func (p *splitter) comment(dst *portion, whole string) error {
	if len(whole) > input.BlockSize {
		cells := measure(whole, p.separator).cells
		if err := input.CheckMemory(2*growth*(len(whole)+cells*cellBytes), cells, "cells"); err != nil {
			return err
		}
	}
	if dst.aside == nil {
		dst.aside = new(store)
	}
	asRow := splitter{rest: whole, line: p.line, separator: p.separator, store: dst.aside}
	if r, err := asRow.row(); err == nil && mayBeLabel(r.cell(0), p.separator) {
		r.afterGap = dst.gap
		if hasNumber(r) {
			dst.marked = append(dst.marked, r)
		} else {
			dst.worded = append(dst.worded, r)
		}
	}
	asRow.rest = trim(whole)
	if p.separator == ' ' || asRow.rest[0] == '#' {
		asRow.rest = strings.TrimLeft(asRow.rest, commentMarks)
	}
	if r, err := asRow.row(); err == nil {
		dst.comments = append(dst.comments, r)
	}
	return nil
}

func isComment(line string) bool {
	if line == "" || isSheetError(line) {
		return false
	}
	return line[0] == '#' || line[0] == '%' || strings.HasPrefix(line, "//") || strings.HasPrefix(line, "```")
}

// row consumes one row, which quotes may carry over several lines.
func (p *splitter) row() (row, error) {
	r := row{store: p.store, start: int32(len(p.store.styles)), line: p.line}
	for more := true; more && p.decimals(&r); {
		p.rest = p.rest[p.spaces(p.rest):]
		if p.separator == ' ' && r.length > 0 && (p.rest == "" || p.rest[0] == '\n' || strings.HasPrefix(p.rest, "# ")) {
			_, p.rest, _ = strings.Cut(p.rest, "\n")
			break
		}
		cell, quoted, err := p.quoted()
		if err != nil {
			return r, input.At(fmt.Sprintf("line %d, column %d", p.line, r.length+1), err)
		}
		if !quoted {
			cell = p.bare()
		}
		more = p.rest != "" && p.rest[0] != '\n'
		if p.rest != "" {
			p.rest = p.rest[1:]
		}
		r.quoted = r.quoted || quoted && r.length == 0
		p.store.add(trim(cell))
		r.length++
	}
	return r, nil
}

// decimals is a short cut for the usual cells: it consumes those that are a decimal, in
// quotes or not, and end right after it. It reports whether the row goes on.
func (p *splitter) decimals(r *row) (more bool) {
	s := p.rest
	words := p.store.words
	styles := p.store.styles
	separator := p.separator
	other := comma
	if separator == ',' {
		other = point
	}
	done := 0
	for more = true; more; {
		d, end := scanDecimal(s, done, other)
		if d.style == asText {
			i := done + p.spaces(s[done:])
			if i == len(s) || s[i] != '"' {
				d, end = scanDecimal(s, i, other)
			} else if d, end = scanDecimal(s, i+1, comma); d.style != asText && end+1 < len(s) && s[end] == '"' && (s[end+1] == separator || s[end+1] == '\n') {
				r.quoted, end = r.quoted || len(styles) == int(r.start), end+1
			} else {
				break
			}
		}
		if d.style == asText || end == len(s) || s[end] != separator && s[end] != '\n' {
			break
		}
		words, styles = append(words, math.Float64frombits(d.digits)), append(styles, d.style)
		done, more = end+1, s[end] != '\n'
	}
	p.rest, p.store.words, p.store.styles, r.length = s[done:], words, styles, int32(len(styles))-r.start
	return more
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
		hashes++
		if hashes == 1 && i > 0 && s[i-1] == ' ' && isNumber(trim(s[:i])) {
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
			p.rest, p.line = after, p.line+int32(strings.Count(s[:i], "\n"))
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
