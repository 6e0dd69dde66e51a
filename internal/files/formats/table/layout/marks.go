package layout

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// Scan finds in one pass the columns with commas, and returns the odd rows of each column.
func (l *Layout) Scan() (*sheet.OddCells, error) {
	odd := sheet.NewOddCells(l.Width)
	l.commas = make([]bool, l.Width)
	for i, r := range l.Body {
		styles := r.Styles()[:min(r.Len(), l.Width)]
		for j, s := range styles {
			if !s.UsesComma() { // Text gets past this test.
				continue
			}
			if s != parse.AsText {
				l.commas[j] = true
			} else if cell := r.Text(j); !parse.IsPlain(cell) {
				odd.Add(i, j)
				l.commas[j] = l.commas[j] || strings.Contains(cell, ",")
			}
		}
		for j := len(styles); j < l.Width; j++ {
			odd.Add(i, j)
		}
	}
	return odd, odd.Err
}

// votes counts the cells that are numbers with only one of the two marks.
type votes struct {
	point, comma int
	// whole is set if some value other than zero has no mark.
	whole bool
	// doubtful is a row whose cell reads both ways, like 1,234 or 1.234.
	doubtful *sheet.Row
	// withComma tells that its mark is a comma.
	withComma bool
}

// votes returns those of each column.
func (l *Layout) votes(columns []int) []votes {
	all := make([]votes, len(columns))
	for i := range l.Body {
		r := &l.Body[i]
		styles, words := r.Styles(), r.Words()
		for k, j := range columns {
			if j >= len(styles) {
				continue
			}
			v := &all[k]
			d := parse.Decimal{Digits: math.Float64bits(words[j]), Style: styles[j]}
			switch {
			case d.Style == parse.AsText:
				v.add(r, j)
			case !d.Style.HasFraction():
				v.whole = v.whole || !d.IsAllZeros()
			case d.MayBeThousands():
				v.doubt(r, d.Style.UsesComma())
			case d.Style.UsesComma():
				v.comma++
			default:
				v.point++
			}
		}
	}
	return all
}

// add counts the text in column j of a row.
func (v *votes) add(r *sheet.Row, j int) {
	cell := r.Text(j)
	if !strings.ContainsAny(cell, ".,") {
		v.whole = v.whole || strings.ContainsAny(cell, "123456789")
		return
	}
	if !parse.IsPlain(cell) {
		cell, _ = parse.CutUnit(cell)
	}
	_, asPoint := parse.Number(cell, parse.Point)
	_, asComma := parse.Number(cell, parse.Comma)
	switch {
	case asPoint && asComma:
		v.doubt(r, strings.Contains(cell, ","))
	case asPoint:
		v.point++
	case asComma:
		v.comma++
	}
}

// doubt keeps the first doubtful cell with a comma, or else the first of all.
func (v *votes) doubt(r *sheet.Row, withComma bool) {
	if v.doubtful == nil || withComma && !v.withComma {
		v.doubtful, v.withComma = r, withComma
	}
}

// customary is the vote of an amount that reads both ways, where no other number tells.
// Money seldom has three decimals, and only some currencies are written with commas.
func (l *Layout) customary(unit string, withComma bool) (point, comma int) {
	if unit == "$" || unit == "£" || withComma && l.Separator != ';' {
		return 1, 0
	}
	return 0, 1
}

// Marks finds each column's decimal mark from its own cells or, failing that, from the
// other columns. The map has the currency, or %, of the columns that have one. The body must have been scanned.
func (l *Layout) Marks(columns []int, units map[int]string) ([]parse.Mark, error) {
	marks := slices.Repeat([]parse.Mark{parse.Point}, len(columns))
	mayUseComma := func(j int) bool { return l.commas[j] || units[j] == euro }
	if l.Separator != ';' && !slices.ContainsFunc(columns, mayUseComma) {
		return marks, nil
	}
	own := l.votes(columns)
	var all votes
	for _, v := range own {
		all.point += v.point
		all.comma += v.comma
	}
	var guesses []string
	for k, j := range columns {
		v := own[k]
		if v.comma > v.point {
			marks[k] = parse.Comma
		}
		if v.doubtful == nil {
			continue
		}
		verdict := l.settleDoubt(v, all, units[j])
		cell := input.Quote(v.doubtful.Cell(j))
		if verdict.isAmbiguous {
			return nil, l.Fault(*v.doubtful, j, "%s may have a decimal mark or a thousands separator; "+
				"save the numbers with decimal points and no separators", cell)
		}
		if verdict.isComma {
			marks[k] = parse.Comma
		}
		if verdict.guess != "" {
			place := l.LineNames(v.doubtful.Line) + ", " + l.ColumnName(j)
			guesses = append(guesses, fmt.Sprintf("%s (%s) with %s", cell, place, verdict.guess))
		}
	}
	if guesses != nil {
		l.Note("read %s", input.List(guesses))
	}
	return marks, nil
}

// euro is the currency whose amounts are often written with a decimal comma.
const euro = "€"

// verdict is what becomes of a column with a cell that reads both ways.
type verdict struct {
	// isComma tells that the decimal mark is a comma, and isAmbiguous that nothing tells which it is.
	isComma, isAmbiguous bool
	// guess is what the mark in that cell was taken for, if the user should know.
	guess string
}

// settleDoubt judges a column that has a doubtful cell, given its own votes and those of all columns.
func (l *Layout) settleDoubt(v, all votes, unit string) (found verdict) {
	hasOwnVotes := v.point+v.comma > 0
	found.isComma = v.comma > v.point
	if !hasOwnVotes {
		v.point, v.comma = all.point, all.comma
	}
	isMoney := !hasOwnVotes && unit != "" && unit != parse.FormPercent
	if isMoney && (l.IsWorkbook() || v.whole || (v.point > 0) == (v.comma > 0)) {
		v.point, v.comma = l.customary(unit, v.withComma)
	}
	hasNoVotes := v.point+v.comma == 0
	switch {
	case isMoney:
		found.isComma = v.comma > 0
	// A workbook's true numbers have points whatever its text cells have, so
	// they say nothing about a comma, and a comma says nothing about them.
	case l.IsWorkbook() && !v.withComma && (!hasOwnVotes || v.comma == 0):
		return found
	case l.IsWorkbook() && (!v.withComma || v.comma == 0 || v.point > 0),
		v.point > 0 && v.comma > 0,
		hasNoVotes && v.withComma && l.Separator != ';':
		return verdict{isAmbiguous: true}
	case v.comma > 0, hasNoVotes && v.withComma:
		found.isComma = true
	}
	switch {
	case hasOwnVotes:
	case v.withComma != found.isComma:
		found.guess = "a thousands separator"
	case hasNoVotes, unit == euro:
		found.guess = "a decimal mark"
	}
	return found
}

// LikelyMark is the decimal mark of a column, going by its own cells and the separator. The body must have been scanned.
func (l *Layout) LikelyMark(j int) parse.Mark {
	if !l.commas[j] && l.Separator != ';' {
		return parse.Point
	}
	v := l.votes([]int{j})[0]
	if v.comma > v.point || v.comma == v.point && l.Separator == ';' {
		return parse.Comma
	}
	return parse.Point
}
