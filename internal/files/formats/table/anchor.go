package table

import (
	"math"
	"slices"
	"strings"

	"gapscope/internal/data"
)

// Where text is data too, numbers no longer tell the header from the rows. The rules here
// go by the names that are asked for instead.

// anchors returns the names that the header must have, in lower case. A target that is
// a number may be a position, so it is none.
func (w Want) anchors() map[string]bool {
	names := map[string]bool{}
	for _, use := range w.Layout {
		names[strings.ToLower(use.Name)] = true
	}
	if target := name(w.Target); w.Layout == nil && target != "" && !isNumber(target) && position(target, math.MaxInt) < 0 {
		names[strings.ToLower(target)] = true
	}
	return names
}

// byPosition reports whether the layout comes from a table without a header.
func (w Want) byPosition() bool {
	return len(w.Layout) > 0 && !slices.ContainsFunc(w.Layout, func(use data.Use) bool {
		return !strings.HasPrefix(use.Name, unnamedPrefix) || position(use.Name, math.MaxInt) < 0
	})
}

// countAnchors counts the different anchors in a row.
func countAnchors(r row, anchors map[string]bool) int {
	found := map[string]bool{}
	for _, cell := range r.cells() {
		if lower := strings.ToLower(name(cell)); anchors[lower] {
			found[lower] = true
		}
	}
	return len(found)
}

// anchoredHeader returns the first row with the most anchors, or −1. A title may have one
// too, so a longer row of names further down wins.
func (s *Sheet) anchoredHeader() int {
	anchors, best, most := s.want.anchors(), -1, 0
	for k, r := range top(s.rows) {
		longer := best >= 0 && !r.has(isNumber) && r.countFilled() > s.rows[best].countFilled() && !s.recurs(k)
		if most == len(anchors) && !longer {
			continue
		}
		n := countAnchors(r, anchors)
		if n == 1 && s.recurs(k) { // The name is a level, and this is the body.
			break
		}
		if n > most || n == most && longer {
			best, most = k, n
		}
	}
	return best
}

// top returns the first few rows.
func top(rows []row) []row { return rows[:min(len(rows), sampleRows)] }

// recurs reports whether most words of row k come again in their columns, as the levels
// of a category do and names do not. Copies of the row do not count.
func (s *Sheet) recurs(k int) bool {
	r := s.rows[k]
	below := slices.DeleteFunc(slices.Clone(top(s.rows[k+1:])), r.equal)
	var unseen []int
	for j := range r.len() {
		if isWord(r.text(j)) {
			unseen = append(unseen, j)
		}
	}
	words := len(unseen)
	for _, other := range below {
		unseen = slices.DeleteFunc(unseen, func(j int) bool { return !other.isDecimal(j) && other.text(j) == r.text(j) })
	}
	return 2*len(unseen) < words
}

// findRichHeader finds the header by its names. Failing that, it leaves a table with numbers
// to [layout.findHeader], and reports false.
func (l *layout) findRichHeader() (bool, error) {
	l.restoreMarkedHeader()
	k := l.anchoredHeader()
	switch {
	case k >= 0:
		return true, l.cutAt(k, true)
	case l.want.byPosition():
		return true, l.cutAt(l.firstLongRow(), false)
	case len(l.rows) == 0 || slices.ContainsFunc(top(l.rows), l.hasValue):
		return false, nil
	}
	k = l.firstLongRow()
	if l.want.Layout == nil && l.rows[k].countFilled() < 2 {
		return false, nil
	}
	return true, l.cutAt(k, !l.recurs(k))
}

func (l *layout) hasValue(r row) bool { return r.has(l.isValue) }

// firstLongRow passes over the titles: lone words above longer rows. A row to predict may
// be a word and then gaps, so there a title has no separators, or a blank line below it.
func (l *layout) firstLongRow() int {
	k := slices.IndexFunc(top(l.rows), func(r row) bool {
		return r.countFilled() != 1 || !isWord(r.cell(0)) || l.want.hasLevel(r.cell(0))
	})
	if k <= 0 || l.rows[k].len() == 1 {
		return 0
	}
	for l.want.Layout != nil && k > 0 && !l.rows[k].afterGap && l.rows[k-1].len() > 1 {
		k--
	}
	return k
}

// hasLevel reports whether the cell is a level of one of the layout's categories.
func (w Want) hasLevel(cell string) bool {
	return slices.ContainsFunc(w.Layout, func(use data.Use) bool { return slices.Contains(use.Levels, name(cell)) })
}

// cutAt takes the rows above row k for titles, and row k for the header or for data.
func (l *layout) cutAt(k int, isHeader bool) error {
	if len(l.rows) == 0 {
		return errNoRows
	}
	l.noteTitles(l.rows[:k])
	if isHeader {
		header := l.rows[k]
		l.header, k = &header, k+1
	}
	l.body = l.rows[k:]
	l.surveyBody()
	l.unmarkCategories()
	for l.header != nil && len(l.body) > 1 && !l.hasValue(l.body[0]) && l.isUnits(l.body[0]) && !l.recurs(k) {
		l.note("skipped %s below the header", l.describe(l.body[0]))
		l.body, k = l.body[1:], k+1
	}
	return l.restoreMarkedRows()
}

// surveyBody learns the usual width of the body, and which of its columns hold numbers.
func (l *layout) surveyBody() {
	shape := &layout{Sheet: &Sheet{lists: lists{rows: top(l.body)}, want: l.want}}
	if !shape.survey() {
		shape.width = 1
		if len(l.body) > 0 {
			shape.width = max(1, l.body[0].width())
		}
		shape.numeric = make([]bool, shape.width)
	}
	l.width = shape.width
	l.numeric = shape.numeric
	l.numerics = shape.numerics
	if len(l.body) > 0 && l.header != nil && l.isShort(*l.header) && 2*l.countWider(l.header.len()) > len(shape.rows) {
		l.header = l.header.withCorner()
	}
	if l.header != nil && !l.isWorkbook() && l.width > l.header.len() {
		// The rows that are longer than the header are refused later.
		l.width = l.header.len()
		l.numeric = l.numeric[:l.width]
	}
}

// unmarkCategories keeps a layout's categories from passing for numbers, as some levels are.
func (l *layout) unmarkCategories() {
	categories := map[string]bool{}
	for _, use := range l.want.Layout {
		categories[strings.ToLower(use.Name)] = use.Role == data.Category
	}
	for j, name := range l.names() {
		if l.numeric[j] && categories[strings.ToLower(name)] {
			l.numeric[j], l.numerics = false, l.numerics-1
		}
	}
}

// countWider counts the first rows of the body that have more than n cells.
func (l *layout) countWider(n int) int {
	return len(slices.DeleteFunc(slices.Clone(top(l.body)), func(r row) bool { return r.len() <= n }))
}

// needsSeveralColumns reports whether the layout cannot be that of a single column.
func (w Want) needsSeveralColumns() bool {
	return len(w.Layout) > 1 || w.byPosition() && w.Layout[0].Name != unnamed(0)
}
