package roles

import (
	"math"
	"strings"

	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// The reasons to leave out a column of numbers.
const (
	reasonCounter    = "a row counter"
	reasonIdentifier = "an identifier"
)

// leastCounted is the fewest rows in which 1, 2, 3, … is unlikely to be measured.
const leastCounted = 10

// entity matches the things that a table lists by number.
const entity = `(row|record|obs|observation|case|entry|item|sample|serial|order|invoice|ticket|transaction|account|` +
	`customer|cust|client|user|member|person|subject|patient|participant|respondent|passenger|employee|emp|student|` +
	`household|district|school|parcel|product|listing|loan)`

var (
	// wordBreak matches the end of a word within a name, as in customerId and customer_id.
	wordBreak = input.LazyRegexp(`(\p{Ll})(\p{Lu})|[^\pL]+`)
	// identifierName matches a name in lower case, with spaces between its words.
	identifierName = input.LazyRegexp(`^(.* )?([psuc]?id|uuid|guid)$|^id |^(index|idx|key|code|no|nr|number|seqn?|sku|s no|sr no|sl no)$|` +
		`^` + entity + ` ?(id|no|nr|num|number|code|key|index|names?)?$`)
)

func isIdentifierName(name string) bool {
	words := strings.Fields(wordBreak().ReplaceAllString(name, "$1 $2"))
	return identifierName().MatchString(strings.ToLower(strings.Join(words, " ")))
}

// numbering returns the reason why a column of numbers only tells the rows apart, or "".
func (r *reading) numbering(c *column) (string, error) {
	if c.sparse || c.form != parse.FormBare || r.kept < 2 {
		return "", nil
	}
	// The first value spares most columns the test of their names.
	first := r.cell(r.first(c, func(cell string) bool { return !parse.IsMissing(cell) }), c.j)
	if !isWhole(first) {
		return "", nil
	}
	if isIdentifierName(c.Name) {
		if err := input.CheckMemory(2*sheet.NameBytes*r.kept, r.kept, "rows"); err != nil {
			return "", err
		}
		if r.isDistinct(c) {
			return reasonIdentifier, nil
		}
	}
	if (r.kept >= leastCounted || c.unnamed) && r.countsRows(c) {
		return reasonCounter, nil
	}
	return "", nil
}

func isWhole(cell string) bool {
	v, ok := parse.Number(cell, parse.Point)
	return ok && v == math.Trunc(v)
}

// countsRows reports whether the column goes up in ones from 0 or 1. A row that was
// dropped may have a number or not.
func (r *reading) countsRows(c *column) bool {
	next := 0.0
	started := false
	for i, dropped := range r.dropped {
		v, ok := parse.Float(r.cell(i, c.j))
		if ok && (v == next || !started && v == 1) {
			next = v + 1
			started = true
		} else if !dropped {
			return false
		}
	}
	return true
}

// isDistinct reports whether the values are whole numbers, nearly all different: a few
// rows may have been entered twice.
func (r *reading) isDistinct(c *column) bool {
	seen := map[string]struct{}{}
	for i := range r.rows {
		cell := r.cell(i, c.j)
		if parse.IsMissing(cell) {
			continue
		}
		if !isWhole(cell) {
			return false
		}
		seen[cell] = struct{}{}
	}
	return nearlyAll(len(seen), r.kept-c.Gaps)
}

// nearlyAll reports whether the part is nine tenths or more.
func nearlyAll(part, whole int) bool { return 10*part >= 9*whole }
