package table

import (
	"math"
	"strings"

	"gapscope/internal/files/formats/input"
)

// The reasons to leave out a column of numbers.
const (
	reasonCounter    = "a row counter"
	reasonIdentifier = "an identifier"
)

// leastCounted is the fewest rows in which 1, 2, 3, … is unlikely to be measured.
const leastCounted = 10

// entity matches the things that a table lists by number.
const entity = `(row|record|obs|observation|case|entry|item|sample|serial|order|invoice|ticket|transaction|account|customer|cust|client|user|member|` +
	`person|subject|patient|participant|respondent|passenger|employee|emp|student|household|district|school|parcel|product|listing|loan)`

var (
	// wordBreak matches the end of a word within a name, as in customerId and customer_id.
	wordBreak = pattern(`(\p{Ll})(\p{Lu})|[^\pL]+`)
	// identifierName matches a name in lower case, with spaces between its words.
	identifierName = pattern(`^(.* )?([psuc]?id|uuid|guid)$|^id |^(index|idx|key|code|no|nr|number|seqn?|sku|s no|sr no|sl no)$|` +
		`^` + entity + ` ?(id|no|nr|num|number|code|key|index|names?)?$`)
)

func isIdentifierName(name string) bool {
	words := strings.Fields(wordBreak().ReplaceAllString(name, "$1 $2"))
	return identifierName().MatchString(strings.ToLower(strings.Join(words, " ")))
}

// numbering returns the reason why a column of numbers only tells the rows apart, or "".
func (r *reading) numbering(c *column) (string, error) {
	if c.sparse || c.form != formBare || r.kept < 2 {
		return "", nil
	}
	// The first value spares most columns the test of their names.
	first := r.cell(r.first(c, func(cell string) bool { return !isMissing(cell) }), c.j)
	if !isWhole(first) {
		return "", nil
	}
	if isIdentifierName(c.Name) {
		if err := input.CheckMemory(2*nameBytes*r.kept, r.kept, "rows"); err != nil || r.isDistinct(c) {
			return reasonIdentifier, err
		}
	}
	if (r.kept >= leastCounted || c.unnamed) && r.countsRows(c) {
		return reasonCounter, nil
	}
	return "", nil
}

func isWhole(cell string) bool {
	v, ok := parse(cell, point)
	return ok && v == math.Trunc(v)
}

// countsRows reports whether the column goes up in ones from 0 or 1. A row that was
// dropped may have a number or not.
func (r *reading) countsRows(c *column) bool {
	next, started := 0.0, false
	for i, dropped := range r.dropped {
		v, ok := parsePlain(r.cell(i, c.j))
		if ok && (v == next || !started && v == 1) {
			next, started = v+1, true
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
		if isMissing(cell) {
			continue
		}
		if !isWhole(cell) {
			return false
		}
		seen[cell] = struct{}{}
	}
	return nearlyAll(len(seen), r.kept-c.Gaps)
}

func nearlyAll(part, whole int) bool { return 10*part >= 9*whole }
