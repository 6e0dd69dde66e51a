package layout

import (
	"math"
	"slices"
	"strings"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// Where text is data too, numbers no longer tell the header from the rows. The rules here
// go by the names that are asked for instead.

// requiredNames returns the names that the header must have, in lower case. A target that is
// a number may be a position, so it is none.
func requiredNames(w sheet.Want) map[string]bool {
	names := map[string]bool{}
	for _, use := range w.Layout {
		names[strings.ToLower(use.Name)] = true
	}
	target := sheet.Name(w.Target)
	isName := target != "" && !parse.IsNumber(target) && sheet.Position(target, math.MaxInt) < 0
	if w.Layout == nil && isName {
		names[strings.ToLower(target)] = true
	}
	return names
}

// countRequired counts the different required names in a row.
func countRequired(r sheet.Row, required map[string]bool) int {
	found := map[string]bool{}
	for _, cell := range r.Cells() {
		if lower := strings.ToLower(sheet.Name(cell)); required[lower] {
			found[lower] = true
		}
	}
	return len(found)
}

// HeaderByNames returns the first row with the most names that the sheet is read for, or −1. A title may
// have one too, so a longer row of names further down wins.
func HeaderByNames(s *sheet.Sheet) int {
	required := requiredNames(s.Want)
	best, most := -1, 0
	for k, r := range sheet.Top(s.Rows) {
		longer := best >= 0 && !r.HasNumber() && r.CountFilled() > s.Rows[best].CountFilled() && !recurs(s.Rows, k)
		if most == len(required) && !longer {
			continue
		}
		n := countRequired(r, required)
		if n == 1 && recurs(s.Rows, k) { // The name is a level, and this is the body.
			break
		}
		if n > most || n == most && longer {
			best, most = k, n
		}
	}
	return best
}

// recurs reports whether most words of row k come again in their columns, as the levels
// of a category do and names do not. Copies of the row do not count.
func recurs(rows []sheet.Row, k int) bool {
	r := rows[k]
	below := slices.DeleteFunc(slices.Clone(sheet.Top(rows[k+1:])), r.Equal)
	var unseen []int
	for j := range r.Len() {
		if parse.IsWord(r.Text(j)) {
			unseen = append(unseen, j)
		}
	}
	words := len(unseen)
	for _, other := range below {
		unseen = slices.DeleteFunc(unseen, func(j int) bool { return !other.IsDecimal(j) && other.Text(j) == r.Text(j) })
	}
	return 2*len(unseen) < words
}

// findHeaderByNames finds the header by its names. Failing that, it leaves a table with numbers
// to [Layout.findHeader], and reports false.
func (l *Layout) findHeaderByNames() (bool, error) {
	l.restoreMarkedHeader()
	k := HeaderByNames(l.Sheet)
	switch {
	case k >= 0:
		return true, l.cutAt(k, true)
	case l.Want.ByPosition():
		return true, l.cutAt(l.firstLongRow(), false)
	case len(l.Rows) == 0 || slices.ContainsFunc(sheet.Top(l.Rows), l.hasValue):
		return false, nil
	}
	k = l.firstLongRow()
	if l.Want.Layout == nil && l.Rows[k].CountFilled() < 2 {
		return false, nil
	}
	return true, l.cutAt(k, !recurs(l.Rows, k))
}

func (l *Layout) hasValue(r sheet.Row) bool { return r.Has(l.isValue) }

// firstLongRow passes over the titles: lone words above longer rows. A row to predict may
// be a word and then gaps, so there a title has no separators, or a blank line below it.
func (l *Layout) firstLongRow() int {
	k := slices.IndexFunc(sheet.Top(l.Rows), func(r sheet.Row) bool {
		return r.CountFilled() != 1 || !parse.IsWord(r.Cell(0)) || l.isKnownLevel(r.Cell(0))
	})
	if k <= 0 || l.Rows[k].Len() == 1 {
		return 0
	}
	for l.Want.Layout != nil && k > 0 && !l.Rows[k].AfterBlank && l.Rows[k-1].Len() > 1 {
		k--
	}
	return k
}

// isKnownLevel reports whether the cell is a level of one of the model's categories.
func (l *Layout) isKnownLevel(cell string) bool {
	return slices.ContainsFunc(l.Want.Layout, func(use data.Use) bool { return slices.Contains(use.Levels, sheet.Name(cell)) })
}

// cutAt takes the rows above row k for titles, and row k for the header or for data.
func (l *Layout) cutAt(k int, isHeader bool) error {
	if len(l.Rows) == 0 {
		return errNoRows
	}
	l.noteTitles(l.Rows[:k])
	if isHeader {
		header := l.Rows[k]
		l.Header = &header
		k++
	}
	l.Body = l.Rows[k:]
	l.surveyBody()
	l.unmarkCategories()
	for ; l.Header != nil && len(l.Body) > 1; k++ {
		first := l.Body[0]
		if l.hasValue(first) || !l.isUnits(first) || recurs(l.Rows, k) {
			break
		}
		l.Note("skipped %s below the header", l.Describe(first))
		l.Body = l.Body[1:]
	}
	return l.restoreMarkedRows()
}

// surveyBody learns the usual width of the body, and which of its columns hold numbers.
func (l *Layout) surveyBody() {
	sample := sheet.Top(l.Body)
	usual, found := sheet.ShapeOf(sample, &l.Want)
	if !found {
		usual.Width = 1
		if len(sample) > 0 {
			usual.Width = max(1, sample[0].Width())
		}
		usual.Numeric = make([]bool, usual.Width)
	}
	l.Shape = usual
	if l.Header == nil {
		return
	}
	if len(sample) > 0 && l.isShort(*l.Header) && 2*l.countWider(l.Header.Len()) > len(sample) {
		l.Header = l.Header.WithCorner()
	}
	if !l.IsWorkbook() && l.Width > l.Header.Len() {
		// The rows that are longer than the header are refused later.
		l.Width = l.Header.Len()
		l.Numeric = l.Numeric[:l.Width]
	}
}

// unmarkCategories keeps the model's categories from passing for numbers, as some levels are.
func (l *Layout) unmarkCategories() {
	categories := map[string]bool{}
	for _, use := range l.Want.Layout {
		categories[strings.ToLower(use.Name)] = use.Role == data.Category
	}
	for j, name := range l.Names() {
		if l.Numeric[j] && categories[strings.ToLower(name)] {
			l.Numeric[j] = false
			l.NumericCount--
		}
	}
}

// countWider counts the first rows of the body that have more than n cells.
func (l *Layout) countWider(n int) int {
	return len(slices.DeleteFunc(slices.Clone(sheet.Top(l.Body)), func(r sheet.Row) bool { return r.Len() <= n }))
}

// MentionsTarget reports whether one of the first rows has the target's name.
func MentionsTarget(s *sheet.Sheet) bool {
	l := Layout{Sheet: s}
	return slices.ContainsFunc(sheet.Top(s.Rows), l.hasTarget)
}

// HasRequiredNames reports whether a header has all the names that the sheet is read for.
func HasRequiredNames(s *sheet.Sheet) bool {
	required := requiredNames(s.Want)
	k := HeaderByNames(s)
	return k >= 0 && countRequired(s.Rows[k], required) == len(required)
}
