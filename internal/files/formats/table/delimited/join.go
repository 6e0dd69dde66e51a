package delimited

import (
	"regexp"
	"slices"
	"strings"

	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// What stands before and after a decimal comma.
var (
	wholePart   = regexp.MustCompile(`^[-+−]?\d[\d. \x{a0}\x{202f}]*$`)
	decimalPart = regexp.MustCompile(`^\d+([eE][-+]?\d+)?$`)
)

// needsSeveralColumns reports whether the columns that a model needs cannot come from a table of one.
func needsSeveralColumns(w sheet.Want) bool {
	return len(w.Layout) > 1 || w.ByPosition() && w.Layout[0].Name != sheet.Unnamed(0)
}

// joinDecimals finds the one layout that no separator gives away: a single
// column with decimal commas, which looks like two columns of whole numbers.
func joinDecimals(s *sheet.Sheet) error {
	first := slices.IndexFunc(s.Rows, func(r sheet.Row) bool { return parse.IsNumber(r.Cell(0)) })
	if first < 0 || first > 0 && s.Rows[first-1].Len() > 1 {
		return nil
	}
	body := s.Rows[first:]
	var example *sheet.Row
	certain := false
	for k, r := range body {
		if r.Len() == 1 {
			continue
		}
		whole, fraction := r.Cell(0), r.Cell(1)
		if r.Len() > 2 || r.Quoted || !isOneNumber(whole, fraction) {
			return nil
		}
		if example == nil {
			example = &body[k]
		}
		// Nobody writes the whole numbers 05 or -0.
		certain = certain || whole == "-0" || len(fraction) > 1 && fraction[0] == '0'
	}
	hasOneName := first > 0 && !body[0].AfterBlank
	isColumnWanted := s.Want.Vector && len(body) > 1
	isOneColumn := certain || hasOneName || isColumnWanted
	if example == nil || !isOneColumn {
		return nil
	}
	joined := strings.Join(example.Cells(), ",")
	if !certain && sheet.NumbersRows(body, 0) && !slices.ContainsFunc(body, func(r sheet.Row) bool { return r.Len() == 1 }) {
		return s.Fault(*example, 0, "%q may be a row number and a value, or one number with a decimal comma; "+
			"add a header with a name for each column, or use decimal points", joined)
	}
	s.Note("read %q on %s, and the like, as one number, not as two columns", joined, s.LineNames(example.Line))
	// A number that is no decimal adds its text.
	if err := input.CheckMemory(sheet.NameBytes*len(body), len(body), "rows"); err != nil {
		return err
	}
	for k, r := range body {
		if r.Len() == 2 {
			body[k].Replace(r.Cell(0) + "," + r.Cell(1))
		}
	}
	s.Separator = ';'
	return nil
}

// isOneNumber reports whether two cells are the parts of a number before and after its comma.
func isOneNumber(whole, fraction string) bool {
	joined := whole + "," + fraction
	if d, end := parse.ScanDecimal(joined, 0, parse.Comma); d.Style != parse.AsText && end == len(joined) {
		return !d.Style.LacksWholePart()
	}
	return decimalPart.MatchString(fraction) && wholePart.MatchString(whole) && parse.IsNumber(joined)
}
