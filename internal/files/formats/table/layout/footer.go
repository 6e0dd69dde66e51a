package layout

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// summary matches the label of a row that sums up the others.
var summary = regexp.MustCompile(`(?i)^((grand )?totals?|sum|summe|gesamt|mean|average):?$`)

// noFooter is a number beyond all lines.
const noFooter = math.MaxInt32

// cutFooter drops notes and totals below the data. It returns the first line that it
// drops, or noFooter.
func (l *Layout) cutFooter() (footer int32) {
	footer = noFooter
	for len(l.Body) > 1 && len(l.Rows)-len(l.Body) < sheet.SampleRows {
		last, above := l.Body[len(l.Body)-1], l.Body[:len(l.Body)-1]
		j := last.Index(isFilled)
		if j < 0 || !parse.IsWord(last.Cell(j)) || l.isKnownLevel(last.Cell(j)) {
			return footer
		}
		label := last.Cell(j)
		hasLabel := func(r sheet.Row) bool { return strings.EqualFold(r.Cell(j), label) }
		isProse := !last.Has(l.isValue) && (last.CountFilled() == 1 || l.Separator == ' ')
		switch {
		case summary.MatchString(label) && !slices.ContainsFunc(above, hasLabel):
			l.Note("skipped %s, which sums up the others", l.Describe(last))
		case isProse && (last.AfterBlank || last.Len() == 1 && l.isRemark(label)):
			l.Note("skipped %s below the table", l.Describe(last))
		default:
			return footer
		}
		l.Body = above
		footer = last.Line
	}
	return footer
}

// isRemark judges the only cell of a last row. A workbook leaves out empty cells, so there
// it may be a name and then gaps, which is a row to predict.
func (l *Layout) isRemark(cell string) bool {
	if l.Want.Layout != nil && l.IsWorkbook() {
		return l.Width > 1 && (strings.Contains(cell, ":") || strings.Count(cell, " ") > 2)
	}
	return l.NumericCount > 1 || l.Want.Rich && !l.IsWorkbook() && l.Width > 1
}
