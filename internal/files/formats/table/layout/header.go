package layout

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// garbled matches what was meant as a number: 1.2.3, <5, (0.5), about 1.5.
var garbled = regexp.MustCompile(`^[\pP\pS\s]*\p{Nd}|(^\pL?|\s)\d*[.,]\d+$`)

// findHeader tells the header from the body by where the numbers are.
func (l *Layout) findHeader() error {
	first := l.firstData()
	for first > 0 && l.hasLevels(first-1) {
		first--
	}
	l.Body = l.Rows[first:]
	above := l.Rows[:first]
	best := l.bestHeader(above)
	targetIsBelow := best >= 0 && l.Want.Named && !l.hasTarget(above[best]) && l.hasTarget(l.Body[0])
	switch {
	case (best < 0 || targetIsBelow) && l.numericHeader():
		l.Header, l.Body = &l.Body[0], l.Body[1:]
	case best >= 0:
		l.Header = &above[best]
		// Rows of units follow the header; anything else there is data.
		next := best + 1
		for ; next < first && l.isUnits(l.Rows[next]) && !l.hasLevels(next); next++ {
			l.Note("skipped %s below the header", l.Describe(l.Rows[next]))
		}
		above, l.Body = above[:best], l.Rows[next:]
		// With one column of numbers, a name and a mistyped value look alike.
		if l.NumericCount == 1 && l.Header.Cell(0) != "" && !l.hasTarget(*l.Header) {
			l.Note("took %s as the header", l.Describe(*l.Header))
		}
	default:
		if err := l.checkTitle(above); err != nil {
			return err
		}
		l.commentHeader()
	}
	l.noteTitles(above)
	if l.Header != nil && l.isShort(*l.Header) {
		l.Header = l.Header.WithCorner()
	}
	return nil
}

func (l *Layout) noteTitles(above []sheet.Row) {
	if len(above) == 0 {
		return
	}
	l.Note("skipped %s above the table", input.ListOf(len(above), func(k int) string { return l.Describe(above[k]) }))
}

// isData reports whether the row has values, good or bad, where numbers belong.
func (l *Layout) isData(r sheet.Row) bool {
	if r.Width() == 0 || l.InNumeric(r, l.isValue) > 0 {
		return true
	}
	// Several names like 1st and 2nd are a header; a lone 1.2.3 is a mistake.
	isName := func(cell string) bool {
		return !parse.IsMissing(cell) && !parse.IsInfinite(cell) && (l.NumericCount > 1 || !garbled.MatchString(cell))
	}
	return l.InNumeric(r, isFilled) > 0 && l.InNumeric(r, isName) == 0 && r.Width() <= l.Width && !l.hasTarget(r)
}

// firstData returns the index of the first row of data. From the first flawless
// row, it goes up through rows with flaws, which are refused later, to a header.
func (l *Layout) firstData() int {
	first := slices.IndexFunc(l.Rows, func(r sheet.Row) bool { return r.Width() == l.Width && l.InNumeric(r, l.isValue) > 0 })
	flawless := func(r sheet.Row) bool { return r.Width() == l.Width && l.InNumeric(r, l.isValue) == l.NumericCount }
	first += max(0, slices.IndexFunc(l.Rows[first:min(len(l.Rows), first+sheet.SampleRows)], flawless))
	for k, r := range slices.Backward(l.Rows[:first]) {
		n := r.Width()
		if !l.isData(r) {
			isLonger := n > l.Width && l.Separator != ' '
			lacksCorner := n == l.Width-1 && n > 1
			if (n == l.Width || isLonger || lacksCorner) && l.InNumeric(r, isFilled) > 0 {
				break
			}
			continue
		}
		isProse := l.Separator == ' ' && l.Numeric[0] && 2*len(slices.DeleteFunc(r.Filled(), parse.IsWord)) <= n
		isTitle := n != l.Width && parse.IsWord(r.Cell(0)) && (l.Rows[k+1].AfterBlank || isProse)
		if !isTitle {
			first = k
		}
	}
	return first
}

// hasLevels reports whether row k is data for the levels of its categories.
func (l *Layout) hasLevels(k int) bool { return l.Want.Rich && recurs(l.Rows, k) }

func isFilled(cell string) bool { return cell != "" }

func (l *Layout) hasTarget(r sheet.Row) bool {
	return l.Want.Target != "" && r.Has(l.isTarget)
}

func (l *Layout) isTarget(cell string) bool {
	return strings.EqualFold(sheet.Name(cell), sheet.Name(l.Want.Target))
}

// isShort reports whether r is a header with no cell for the row names, as R
// writes it.
func (l *Layout) isShort(r sheet.Row) bool {
	if l.IsWorkbook() || r.Len() != l.Width-1 || r.Width() != l.Width-1 {
		return false
	}
	return !l.Numeric[0] || l.Body[0].Quoted || sheet.NumbersRows(l.Body, 0)
}

// fits reports whether r could name the columns.
func (l *Layout) fits(r sheet.Row) bool {
	switch {
	case l.isShort(r):
		return true
	case l.Separator == ' ':
		return r.Len() == l.Width
	case !l.IsWorkbook() && (r.Len() < l.Width || r.Width() > max(l.Body[0].Len(), l.Width)):
		return false
	}
	named := l.InNumeric(r, isFilled)
	return 2*named > l.NumericCount || named > 0 && r.Cell(0) == ""
}

// bestHeader picks the row that has the target, or else the most different
// names. It returns −1 if none fits.
func (l *Layout) bestHeader(above []sheet.Row) int {
	best, most := -1, 0
	for k := max(0, len(above)-sheet.SampleRows); k < len(above); k++ {
		r := above[k]
		if !l.fits(r) || l.isData(r) && !l.hasTarget(r) {
			continue
		}
		names := slices.DeleteFunc(r.Filled(), isBracketed)
		slices.Sort(names)
		score := 1 + len(slices.Compact(names))
		if l.hasTarget(r) {
			score += 1 + l.Width
		}
		if l.isShort(r) && l.Width == 2 {
			score = 1 // More likely a title, if there is any other.
		}
		// Of two alike, the second is units, unless the first can be a title.
		mayFollowTitle := l.Separator == ' ' || l.Width == 1 || above[best+1].AfterBlank
		if score > most || score == most && mayFollowTitle {
			best, most = k, score
		}
	}
	return best
}

func isBracketed(cell string) bool { return strings.IndexAny(cell, "([") == 0 }

// isUnits reports whether a row below the header gives the columns' units. Among named columns, a
// row of nothing but (7.5) and <0.01 is data.
func (l *Layout) isUnits(r sheet.Row) bool {
	words := l.InNumeric(r, parse.IsWord)
	isText := func(cell string) bool {
		return parse.IsWord(cell) && !parse.IsBracketedOrBound(cell) && !parse.IsGapAmongNumbers(cell)
	}
	takesNotations := l.Want.Named && !l.Want.Vector
	if takesNotations && l.InNumeric(r, parse.IsBracketedOrBound) > 0 && l.InNumeric(r, isText) == 0 {
		return false
	}
	return words > 1 || words == 1 && l.InNumeric(r, isBracketed) == 1
}

// checkTitle refuses what is more likely a header of the wrong length than a title.
func (l *Layout) checkTitle(above []sheet.Row) error {
	if len(above) == 0 || l.Separator == ' ' || l.Body[0].AfterBlank || l.Width == 1 {
		return nil
	}
	r := above[len(above)-1]
	if n := r.CountFilled(); n > 1 && 2*n >= l.Width {
		j := min(r.Width(), l.Width)
		return l.Fault(r, j, "the header has %d names, but the rows have %d cells; give each column one name", n, l.Width)
	}
	return nil
}

// commentHeader takes the names from a comment just above the data, where
// numpy.savetxt puts them.
func (l *Layout) commentHeader() {
	k := slices.IndexFunc(l.Comments, func(r sheet.Row) bool { return r.Line == l.Body[0].Line-1 })
	mayBeProse := !l.Want.Named && (l.Separator == ' ' || l.Width == 1)
	if k < 0 || l.Margin > 0 || mayBeProse {
		return
	}
	if r := &l.Comments[k]; r.Width() == l.Width && l.InNumeric(*r, l.isValue) == 0 {
		l.Header = r
		l.Note("took the column names from the comment on %s", l.LineNames(r.Line))
	}
}

// numericHeader decides whether the first row with numbers names the columns,
// as years, wavelengths or pandas' 0, 1, 2, … do. Any doubt is noted.
func (l *Layout) numericHeader() bool {
	r, rest := l.Body[0], l.Body[1:]
	if len(rest) == 0 {
		return false
	}
	if r.Cell(0) == "" && r.Width() == l.Width && l.Width > 1 {
		lacksName := func(r sheet.Row) bool { return r.Cell(0) == "" }
		hasIndex := sheet.NumbersRows(rest, 0) || !l.Numeric[0] && !slices.ContainsFunc(rest, lacksName)
		countsColumns := isSequence(r.Cells()[1:l.Width])
		if !hasIndex && !countsColumns {
			return false
		}
		if !hasIndex || !countsColumns {
			l.Note("took %s as the header, because its first cell is empty", l.Describe(r))
		}
		return true
	}
	if r.Width() == l.Width && isSequence(r.Cells()[:l.Width]) {
		return l.sequenceHeader()
	}
	if !l.Want.Named || r.Width() != l.Width {
		return false
	}
	// Words among the numbers are names only if the target says so, or if it
	// is about to be refused with a list of them.
	words := l.InNumeric(r, parse.IsWord) > 0
	targetIsName := sheet.Position(l.Want.Target, l.Width) < 0
	isHeader := words && targetIsName && !l.hasLevels(len(l.Rows)-len(l.Body))
	if j := r.Index(l.isTarget); j >= 0 && !isHeader && r.Has(parse.IsWord) {
		isHeader = targetIsName && !slices.ContainsFunc(rest, func(other sheet.Row) bool { return other.Cell(j) == r.Cell(j) })
	}
	if isHeader {
		l.Note("took %s as the header, although it has numbers in it", l.Describe(r))
	}
	return isHeader
}

// sequenceHeader judges a first row of 0, 1, 2, …. Pandas writes every float
// with a point, so whole numbers below that row speak for data.
func (l *Layout) sequenceHeader() bool {
	r := l.Body[0]
	floats := !slices.ContainsFunc(l.Body[1:min(len(l.Body), sheet.SampleRows)], func(r sheet.Row) bool {
		return l.InNumeric(r, func(cell string) bool { return !strings.ContainsAny(cell, ".,eE") }) > 0
	})
	if l.Want.Named || floats && l.Width > 2 {
		l.Note("took %s as pandas' column numbers; if it is data, put a header above it", l.Describe(r))
		return true
	}
	if floats || l.Width > 1 {
		l.Note("took %s as data; if it is pandas' header, save with header=False", l.Describe(r))
	}
	return false
}

// isSequence reports whether the cells are 0, 1, 2, ….
func isSequence(cells []string) bool {
	for j, cell := range cells {
		if cell != strconv.Itoa(j) {
			return false
		}
	}
	return true
}
