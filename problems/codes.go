package problems

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
)

// gapCode matches the numbers that surveys, instruments and GIS files write for a missing value.
var gapCode = regexp.MustCompile(`^(-9|-?99+(\.9+)?|-?99+[78]|-?888+|-999\.25|-3276[78]|32767|65535|-?214748364[78])$`)

const (
	// leastCode is the size of the smallest code, −9.
	leastCode = 9
	// From the size hugeCode on, a value is a code if it is dwarfs times as large as all others, as the largest float32 is.
	hugeCode, dwarfs = 1e20, 1e10
	// listedCodes is how many columns the note names.
	listedCodes = 4
)

// noteCodes warns of the values in a table that look like codes for a gap.
func noteCodes(table *data.Table) {
	a := &table.Features
	if a.Dense == nil || table.Uses == nil {
		return
	}
	least, most := extremes(a)
	var found []string
	for _, use := range table.Uses {
		var values []float64
		switch {
		case use.Role == data.Target && table.Labels == nil:
			values = table.Values
		case use.Role == data.Number && (isCode(least[use.First]) || isCode(most[use.First])):
			for row := range slices.Chunk(a.Dense, a.Cols) {
				values = append(values, row[use.First])
			}
		}
		if code, rows := farCode(values); rows > 0 {
			share := text.Count(rows) + " of " + text.Count(a.Rows) + " rows"
			found = append(found, fmt.Sprintf("%s in %s (%s)", text.Number(code, 10), use.Name, share))
		}
	}
	if rest := len(found) - listedCodes; rest > 1 {
		found = append(found[:listedCodes], "values in "+text.Count(rest)+" more columns")
	}
	if found != nil {
		a.Notes = append(a.Notes, "fitted as numbers, though far from the rest: "+text.List(found, "and")+
			"; if that is a code for a missing value, empty those cells")
	}
}

// extremes returns the least and the greatest value of each column, without its gaps.
func extremes(a *data.Matrix) (least, most []float64) {
	least, most = slices.Repeat([]float64{math.Inf(1)}, a.Cols), slices.Repeat([]float64{math.Inf(-1)}, a.Cols)
	for row := range slices.Chunk(a.Dense, a.Cols) {
		for j, v := range row {
			if v < least[j] {
				least[j] = v
			}
			if v > most[j] {
				most[j] = v
			}
		}
	}
	return least, most
}

func isCode(v float64) bool {
	size := math.Abs(v)
	return size >= hugeCode || size >= leastCode && gapCode.MatchString(strconv.FormatFloat(v, 'f', -1, 64))
}

// farCode returns a code that is a column's least or greatest value, and counts its rows. It must be
// further from the others than half their range, or the only negative value. Otherwise the count is 0.
func farCode(values []float64) (code float64, rows int) {
	whole, _ := rangeWithout(values, math.NaN())
	for _, code := range []float64{whole.Low, whole.High} {
		if !isCode(code) {
			continue
		}
		rest, rows := rangeWithout(values, code)
		distance := max(rest.Low-code, code-rest.High)
		isFar := distance > rest.Span()/2 || code < 0 && rest.Low >= 0
		if math.Abs(code) >= hugeCode {
			isFar = math.Abs(code) > dwarfs*max(-rest.Low, rest.High)
		}
		// A column with one other value is a pair of classes.
		if isFar && rest.Span() > 0 {
			return code, rows
		}
	}
	return 0, 0
}

// rangeWithout returns the range of the values other than gaps and a code, and counts the code.
func rangeWithout(values []float64, code float64) (r data.Range, count int) {
	r = data.Range{Low: math.Inf(1), High: math.Inf(-1)}
	for _, v := range values {
		if v == code {
			count++
		} else if !math.IsNaN(v) {
			r = data.Range{Low: min(r.Low, v), High: max(r.High, v)}
		}
	}
	return r, count
}
