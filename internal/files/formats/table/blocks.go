package table

import (
	"cmp"
	"math/bits"
	"slices"
	"strings"

	"gapscope/internal/files/formats/input"
)

// extent bounds what some text holds. It takes no account of quotes, so it may count too many.
type extent struct{ lines, cells int }

func measure(text string, separator byte) extent {
	lines := strings.Count(text, "\n")
	if !strings.HasSuffix(text, "\n") {
		lines++
	}
	if separator == ' ' {
		return extent{lines, lines + countPadded(text)}
	}
	return extent{lines, lines + strings.Count(text, string(separator))}
}

// countPadded bounds the runs of spaces and tabs. It looks at eight bytes at a time.
func countPadded(text string) (count int) {
	const low = 0x7f * everyByte
	// nonzero sets the top bit of each byte that has any.
	nonzero := func(word uint64) uint64 { return word&low + low | word }
	var before uint64
	for ; len(text) >= 8; text = text[8:] {
		word := eight(text)
		padding := ^(nonzero(word^' '*everyByte)&nonzero(word^'\t'*everyByte) | low)
		count += bits.OnesCount64(padding &^ (padding<<8 | before>>56))
		before = padding
	}
	return count + strings.Count(text, " ") + strings.Count(text, "\t")
}

// measureRest consumes the text.
func measureRest(text *input.TextReader, separator byte) (all extent, err error) {
	take := func(b *block) bool {
		b.text = text.Next(&b.buffer)
		return b.text != ""
	}
	err = pipeline(take, func(b *block) { b.extent = measure(b.text, separator) }, func(b *block) error {
		all = extent{all.lines + b.lines, all.cells + b.cells}
		return nil
	})
	return all, cmp.Or(err, text.Err())
}

// block is some whole lines, and what they hold if the first of them starts a row.
type block struct {
	text string
	extent
	// line is the number of the one before its first.
	line  int32
	store *store
	portion
	err error
	// buffer and scratch serve one block after another, for its text and for that of its cells.
	buffer, scratch []byte
}

// loader splits the blocks of a text side by side, and joins their rows in order.
type loader struct {
	text  *input.TextReader
	sheet *Sheet

	// These belong to take. The styles go with the end of the sheet's pool.
	styles []style
	taken  extent
	err    error

	// These belong to join. open is the start of a row whose quotes go on beyond its block,
	// and tried how long that was when it was last split.
	open     []byte
	openLine int32
	tried    int
	gap      bool
	// joined counts the cells so far, and spent their bytes beyond what was reserved.
	joined, spent int
}

// load reads all the rows of a text. With categories, it leaves room to encode them.
func load(text *input.TextReader, separator byte, categories bool) (*Sheet, error) {
	l := &loader{text: text, sheet: &Sheet{separator: separator}}
	if again := text.Again(); again != nil {
		wider := 0
		if categories {
			wider = guessEntries(text.Head(0), separator)
		}
		if err := l.reserve(again, wider); err != nil {
			return nil, err
		}
	}
	err := pipeline(l.take, l.split, l.join)
	if err == nil {
		err = l.err
	}
	if err == nil && len(l.open) > 0 {
		last := &block{text: string(l.open), line: l.openLine, store: new(store)}
		l.split(last)
		if last.err != nil {
			return nil, last.err
		}
		err = l.add(last)
	}
	if input.IsShortage(err) {
		err = l.restate(err)
	}
	return l.sheet, err
}

// reserve makes one pool for all the cells of a file, so that the matrix can take its place.
// For a matrix that is wider than the table, there is room in front of the cells.
func (l *loader) reserve(text *input.TextReader, wider int) error {
	all, err := measureRest(text, l.sheet.separator)
	if err != nil {
		return err
	}
	if all.cells > input.MaxValues {
		return tooManyCells(input.MaxValues)
	}
	need := all.cells*cellBytes + all.lines*rowBytes + min(workBytes, all.cells*cellBytes)
	front := all.lines * wider
	if err := input.CheckMemory(need, all.cells, "cells"); err != nil {
		return err
	}
	// The room rests on a guess, so it must not be what makes the memory run out.
	if front > 2*all.cells || input.CheckMemory(2*(need+input.NumberBytes*front), 0, "") != nil {
		front = 0
	}
	l.sheet.pool = input.NewNumbers(front + all.cells)
	l.styles = make([]style, all.cells)
	l.sheet.rows = make([]row, 0, all.lines)
	return nil
}

// guessEntries guesses from the first rows how many entries the categories add to a row.
func guessEntries(head string, separator byte) (wider int) {
	rows := (&sample{text: head[:min(len(head), sampleBytes)]}).split(separator, 10*sampleRows).rows
	if len(rows) < sampleRows {
		return 0
	}
	for j := range rows[len(rows)/2].len() {
		words := map[string]bool{}
		for _, r := range rows {
			if len(words) <= mostLevels+1 && isWord(r.text(j)) {
				words[r.text(j)] = true
			}
		}
		// One is the column's name. A quarter more is for the levels that are rare.
		if levels := len(words) - 1; levels > 1 && levels <= mostLevels {
			wider += levels + levels/4
		}
	}
	return wider
}

func (l *loader) take(b *block) bool {
	b.text = l.text.Next(&b.buffer)
	if b.text == "" {
		l.err = l.text.Err()
		return false
	}
	b.extent, b.line, b.store = measure(b.text, l.sheet.separator), int32(l.taken.lines), new(store)
	from, to := l.taken.cells, l.taken.cells+b.cells
	l.taken = (extent{l.taken.lines + b.lines, to})
	if to > input.MaxValues {
		l.err = tooManyCells(input.MaxValues)
		return false
	}
	// The text of its cells is the most that a pooled block adds.
	need := len(b.text)
	if to <= len(l.styles) {
		at := len(l.sheet.pool) - len(l.styles) + from
		*b.store = store{styles: l.styles[from:from:to], words: l.sheet.pool[at : at : at+b.cells], pooled: true, offset: at}
	} else {
		need += b.cells*cellBytes + b.lines*rowBytes
	}
	l.err = input.CheckMemory(need, to, "cells")
	return l.err == nil
}

func (l *loader) split(b *block) {
	s := b.store
	if !s.pooled && s.styles == nil {
		s.styles, s.words = make([]style, 0, b.cells), make([]float64, 0, b.cells)
	}
	s.dropFrom(0)
	s.text = b.scratch[:0]
	b.portion = portion{lists: lists{rows: reuse(b.rows, b.lines)}}
	p := splitter{rest: b.text, line: b.line, separator: l.sheet.separator, store: s}
	b.err = p.split(&b.portion, len(b.text))
	b.scratch, s.text = s.text, slices.Clone(s.text)
}

// join adds a block's rows to the sheet. If the block starts within quotes, it is split again.
func (l *loader) join(b *block) (err error) {
	if len(l.open) > 0 {
		// To wait for twice the text keeps the time linear, however long the cell is.
		l.open, err = extend(l.open, []byte(b.text), 1)
		if err != nil || len(l.open) < 2*l.tried {
			return err
		}
		if err := input.CheckContents(growth*len(l.open), len(l.open)); err != nil {
			return err
		}
		b.text = string(l.open)
		b.line = l.openLine
		l.open = l.open[:0]
		l.split(b)
	}
	if b.open != "" {
		l.open, l.openLine, l.tried = append(l.open, b.open...), b.openLine, len(b.open)
	} else if b.err != nil {
		return b.err
	}
	return l.add(b)
}

func (l *loader) add(b *block) error {
	if l.gap {
		b.followGap()
	}
	l.gap = b.gap || l.gap && len(b.rows) == 0
	l.joined += b.cells
	l.spent += len(b.store.text) + b.asideBytes()
	if !b.store.pooled {
		l.spent += b.cells*cellBytes + growth*len(b.rows)*rowBytes
	}
	return l.sheet.extend(&b.lists)
}

// restate makes a shortage in the middle of the text that of the whole, if the rest is like the start.
func (l *loader) restate(shortage error) error {
	rest, err := measureRest(l.text, l.sheet.separator)
	if err != nil {
		return err
	}
	cells := l.taken.cells + rest.cells
	perCell := float64(cellBytes)
	if l.joined > 0 {
		perCell = float64(l.spent) / float64(l.joined)
	}
	need := int(perCell * float64(cells-l.joined))
	if l.sheet.pool == nil {
		need += input.NumberBytes * cells
	}
	if err := input.CheckMemory(need, cells, "cells"); err != nil {
		return err
	}
	return shortage
}
