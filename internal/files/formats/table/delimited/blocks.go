package delimited

import (
	"slices"

	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/pipeline"
	"gapscope/internal/files/formats/table/sheet"
)

// The memory that reading takes, in bytes.
const (
	// lineBytes is the number of a line.
	lineBytes = 4
	// workBytes is for the blocks of text, and the rows of numbers, that are being worked on.
	workBytes = 16 * input.BlockSize
)

// block is some whole lines, and what they hold if the first of them starts a row.
type block struct {
	text string
	extent
	// line is the number of the one before its first.
	line  int32
	store *sheet.Store
	portion
	err error
	// buffer and scratch serve one block after another, for its text and for that of its cells.
	buffer, cellText []byte
}

// loader splits the blocks of a text side by side, and joins their rows in order.
type loader struct {
	text  *input.TextReader
	sheet *sheet.Sheet

	// These belong to take. The styles go with the end of the sheet's pool.
	styles []parse.Style
	taken  extent
	err    error

	// These belong to join. open is the start of a row whose quotes go on beyond its block,
	// and tried how long that was when it was last split.
	open         []byte
	openLine     int32
	tried        int
	blankPending bool
	// joined counts the cells so far, and spent their bytes beyond what was reserved.
	joined, spent int
}

// load reads all the rows of a text. It leaves room to encode the categories that have up to mostLevels levels.
func load(text *input.TextReader, separator byte, mostLevels int) (*sheet.Sheet, error) {
	l := &loader{text: text, sheet: &sheet.Sheet{Separator: separator}}
	if again := text.Again(); again != nil {
		wider := 0
		if mostLevels > 0 {
			wider = guessEntries(text.Head(0), separator, mostLevels)
		}
		if err := l.reserve(again, wider); err != nil {
			return nil, err
		}
	}
	err := pipeline.Run(l.take, l.split, l.join)
	if err == nil {
		err = l.err
	}
	if err == nil && len(l.open) > 0 {
		last := &block{text: string(l.open), line: l.openLine, store: new(sheet.Store)}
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
	all, err := measureRest(text, l.sheet.Separator)
	if err != nil {
		return err
	}
	if all.cells > input.MaxValues {
		return sheet.TooManyCells(input.MaxValues)
	}
	need := all.cells*sheet.CellBytes + all.lines*sheet.RowBytes + min(workBytes, all.cells*sheet.CellBytes)
	front := all.lines * wider
	if err := input.CheckMemory(need, all.cells, "cells"); err != nil {
		return err
	}
	// The room rests on a guess, so it must not be what makes the memory run out.
	if front > 2*all.cells || input.CheckMemory(2*(need+input.NumberBytes*front), 0, "") != nil {
		front = 0
	}
	l.sheet.Pool = input.NewNumbers(front + all.cells)
	l.styles = make([]parse.Style, all.cells)
	l.sheet.Rows = make([]sheet.Row, 0, all.lines)
	return nil
}

// guessEntries guesses from the first rows how many entries the categories add to a row.
func guessEntries(head string, separator byte, mostLevels int) (wider int) {
	start := sample{text: head[:min(len(head), sampleBytes)]}
	rows := start.split(separator, 10*sheet.SampleRows).Rows
	if len(rows) < sheet.SampleRows {
		return 0
	}
	for j := range rows[len(rows)/2].Len() {
		words := map[string]bool{}
		for _, r := range rows {
			if len(words) <= mostLevels+1 && parse.IsWord(r.Text(j)) {
				words[r.Text(j)] = true
			}
		}
		// One is the column's name. A quarter more is for the levels that are rare.
		if levels := len(words) - 1; levels > 1 && levels <= mostLevels {
			wider += levels + levels/4
		}
	}
	return wider
}

// take reads the next block, and gives it the next part of the pool if that has room.
func (l *loader) take(b *block) bool {
	b.text = l.text.Next(&b.buffer)
	if b.text == "" {
		l.err = l.text.Err()
		return false
	}
	b.extent = measure(b.text, l.sheet.Separator)
	b.line = int32(l.taken.lines)
	b.store = new(sheet.Store)
	from, to := l.taken.cells, l.taken.cells+b.cells
	l.taken.add(b.extent)
	if to > input.MaxValues {
		l.err = sheet.TooManyCells(input.MaxValues)
		return false
	}
	// The text of its cells is the most that a pooled block adds.
	need := len(b.text)
	if to <= len(l.styles) {
		at := len(l.sheet.Pool) - len(l.styles) + from
		*b.store = sheet.Store{
			Styles: l.styles[from:from:to],
			Words:  l.sheet.Pool[at : at : at+b.cells],
			Pooled: true,
			Offset: at,
		}
	} else {
		need += b.cells*sheet.CellBytes + b.lines*sheet.RowBytes
	}
	l.err = input.CheckMemory(need, to, "cells")
	return l.err == nil
}

// split cuts a block into rows, as if it started with one. It runs beside other blocks.
func (l *loader) split(b *block) {
	s := b.store
	if !s.Pooled && s.Styles == nil {
		s.Styles = make([]parse.Style, 0, b.cells)
		s.Words = make([]float64, 0, b.cells)
	}
	s.DropFrom(0)
	s.Text = b.cellText[:0]
	b.portion = portion{Lines: sheet.Lines{Rows: pipeline.Reuse(b.Rows, b.lines)}}
	p := splitter{rest: b.text, line: b.line, separator: l.sheet.Separator, store: s}
	b.err = p.split(&b.portion, len(b.text))
	b.cellText = s.Text
	s.Text = slices.Clone(s.Text)
}

// join adds a block's rows to the sheet. If the block starts within quotes, it is split again.
func (l *loader) join(b *block) (err error) {
	if len(l.open) > 0 {
		// To wait for twice the text keeps the time linear, however long the cell is.
		l.open, err = extend(l.open, []byte(b.text), 1)
		if err != nil || len(l.open) < 2*l.tried {
			return err
		}
		if err := input.CheckContents(sheet.Growth*len(l.open), len(l.open)); err != nil {
			return err
		}
		b.text = string(l.open)
		b.line = l.openLine
		l.open = l.open[:0]
		l.split(b)
	}
	if b.open != "" {
		l.open = append(l.open, b.open...)
		l.openLine = b.openLine
		l.tried = len(b.open)
	} else if b.err != nil {
		return b.err
	}
	return l.add(b)
}

func (l *loader) add(b *block) error {
	if l.blankPending {
		b.followBlank()
	}
	l.blankPending = b.blankPending || l.blankPending && len(b.Rows) == 0
	l.joined += b.cells
	l.spent += len(b.store.Text) + b.otherBytes()
	if !b.store.Pooled {
		l.spent += b.cells*sheet.CellBytes + sheet.Growth*len(b.Rows)*sheet.RowBytes
	}
	return extendLists(&l.sheet.Lines, &b.Lines)
}

// restate makes a shortage in the middle of the text that of the whole, if the rest is like the start.
func (l *loader) restate(shortage error) error {
	rest, err := measureRest(l.text, l.sheet.Separator)
	if err != nil {
		return err
	}
	cells := l.taken.cells + rest.cells
	perCell := float64(sheet.CellBytes)
	if l.joined > 0 {
		perCell = float64(l.spent) / float64(l.joined)
	}
	need := int(perCell * float64(cells-l.joined))
	if l.sheet.Pool == nil {
		need += input.NumberBytes * cells
	}
	if err := input.CheckMemory(need, cells, "cells"); err != nil {
		return err
	}
	return shortage
}
