package table

import (
	"math"
	"slices"
	"strings"

	"gapscope/internal/files/formats/input"
)

// votes counts the cells that are numbers with only one of the two marks.
type votes struct {
	point, comma int
	// whole is set if some value other than zero has no mark.
	whole bool
	// doubtful is a row whose cell reads both ways, like 1,234 or 1.234.
	doubtful  *row
	withComma bool
}

// votes returns those of each column.
func (l *layout) votes(columns []int) []votes {
	all := make([]votes, len(columns))
	for i := range l.body {
		r := &l.body[i]
		styles, words := r.styles(), r.words()
		for k, j := range columns {
			if j >= len(styles) {
				continue
			}
			switch v, d := &all[k], (decimal{math.Float64bits(words[j]), styles[j]}); {
			case d.style == asText:
				v.add(r, j)
			case d.style.fraction() == 0:
				v.whole = v.whole || d.digits > 0 || d.style.exponentSize() > 0
			case d.style.fraction() == 3 && d.style.code() == codeUsual && d.digits >= 1e3 && d.digits < 1e6:
				v.doubt(r, d.style&hasComma != 0)
			case d.style&hasComma != 0:
				v.comma++
			default:
				v.point++
			}
		}
	}
	return all
}

// add counts the text in column j of a row.
func (v *votes) add(r *row, j int) {
	cell := r.text(j)
	if !strings.ContainsAny(cell, ".,") {
		v.whole = v.whole || strings.ContainsAny(cell, "123456789")
		return
	}
	if !isPlain(cell) {
		cell, _ = cutUnit(cell)
	}
	_, asPoint := parse(cell, point)
	_, asComma := parse(cell, comma)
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
func (v *votes) doubt(r *row, withComma bool) {
	if v.doubtful == nil || withComma && !v.withComma {
		v.doubtful, v.withComma = r, withComma
	}
}

// customary is the vote of an amount that reads both ways, where no other number tells.
// Money seldom has three decimals, and only some currencies are written with commas.
func (l *layout) customary(unit string, withComma bool) (point, comma int) {
	if unit == "$" || unit == "£" || withComma && l.separator != ';' {
		return 1, 0
	}
	return 0, 1
}

// marks finds each column's decimal mark from its own cells or, failing that, from the
// other columns.
func (l *layout) marks(columns []int, units map[int]string) ([]mark, error) {
	marks := slices.Repeat([]mark{point}, len(columns))
	isEuropean := func(j int) bool { return units[j] == "€" }
	if l.separator != ';' && !slices.ContainsFunc(columns, func(j int) bool { return l.commas[j] || isEuropean(j) }) {
		return marks, nil
	}
	own, all := l.votes(columns), votes{}
	for _, v := range own {
		all.point, all.comma = all.point+v.point, all.comma+v.comma
	}
	var guesses []string
	for k, j := range columns {
		v := own[k]
		if v.comma > v.point {
			marks[k] = comma
		}
		if v.doubtful == nil {
			continue
		}
		cell := v.doubtful.cell(j)
		withComma, settled := v.withComma, v.point+v.comma > 0
		if !settled {
			v.point, v.comma = all.point, all.comma
		}
		isMoney := !settled && units[j] != "" && units[j] != formPercent
		if isMoney && (l.isWorkbook() || v.whole || (v.point > 0) == (v.comma > 0)) {
			v.point, v.comma = l.customary(units[j], withComma)
		}
		switch {
		case isMoney && v.comma == 0:
		case isMoney:
			marks[k] = comma
		// A workbook's true numbers have points whatever its text cells have, so
		// they say nothing about a comma, and a comma says nothing about them.
		case l.isWorkbook() && !withComma && (!settled || v.comma == 0):
			continue
		case l.isWorkbook() && (!withComma || v.comma == 0 || v.point > 0), v.point > 0 && v.comma > 0, v.point+v.comma == 0 && l.separator != ';' && withComma:
			return nil, l.fault(*v.doubtful, j, "%s may have a decimal mark or a thousands separator; save the numbers with decimal points and no separators", input.Quote(cell))
		case v.comma > 0, v.point == 0 && withComma:
			marks[k] = comma
		}
		thousands := withComma == (marks[k] == point)
		if !settled && (thousands || v.point+v.comma == 0 || isEuropean(j)) {
			reading := "a decimal mark"
			if thousands {
				reading = "a thousands separator"
			}
			guesses = append(guesses, input.Quote(cell)+" ("+l.lines(v.doubtful.line)+", "+l.column(j)+") with "+reading)
		}
	}
	if guesses != nil {
		l.note("read %s", input.List(guesses))
	}
	return marks, nil
}
