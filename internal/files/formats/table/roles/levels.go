package roles

import (
	"cmp"
	"slices"
	"strings"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// A column of text is a category with up to usualLevels values. In a long table it may have one for every
// rowsPerLevel rows, up to MostLevels, as long as its entries in the matrix are at most mostEntries.
const (
	usualLevels  = 50
	rowsPerLevel = 5
	MostLevels   = 500
	mostEntries  = 1 << 25
)

// exactDigits is how many digits of a whole number a float64 is sure to keep.
const exactDigits = 15

// The memory that a category takes, in bytes.
const (
	// levelBytes is a level's name and its places in the maps that find it.
	levelBytes = 200
	// codeBytes is the number of a row's level.
	codeBytes = 4
)

// The kinds of level, in the order in which they are sorted.
const (
	rankGap = iota
	rankNumber
	rankWord
)

// level is what the spellings of one value have in common: 1 and 1.0, or True and TRUE.
type level struct {
	rank   int
	number float64
	word   string
}

func levelOf(spelling string) level {
	if spelling == "" {
		return level{rank: rankGap}
	}
	if parse.IsTruth(spelling) {
		return level{rank: rankWord, word: strings.ToUpper(spelling)}
	}
	v, ok := parse.Quantity(spelling, parse.Point)
	if !ok {
		v, ok = parse.Quantity(spelling, parse.Comma)
	}
	if !ok {
		return level{rank: rankWord, word: spelling}
	}
	// Long codes may differ in digits that the number has lost.
	if len(spelling) > exactDigits && strings.TrimLeft(spelling, "0123456789") == "" {
		return level{rank: rankNumber, number: v, word: spelling}
	}
	// 3% is 0.03, but $5 is not €5.
	return level{rank: rankNumber, number: v, word: strings.TrimPrefix(parse.FormOf(spelling), parse.FormPercent)}
}

// bareLevelOf is [levelOf] where truth values, percentages and amounts are text.
func bareLevelOf(spelling string) level {
	if v, ok := parse.Float(spelling); ok {
		return level{rank: rankNumber, number: v}
	}
	return level{word: spelling}
}

// textLevelOf is [levelOf] in a column that has words, where 3.1 and 3.10 may well be two versions.
func textLevelOf(spelling string) level {
	if parse.IsTruth(spelling) {
		return levelOf(spelling)
	}
	return level{word: spelling}
}

// caselessLevelOf is [textLevelOf] where letter case does not count.
func caselessLevelOf(spelling string) level { return level{word: strings.ToLower(spelling)} }

func (a level) compare(b level) int {
	return cmp.Or(cmp.Compare(a.rank, b.rank), cmp.Compare(a.number, b.number), cmp.Compare(a.word, b.word))
}

// lacksLevel is isMissing for a category or a class, where "None" is more likely a value.
func (c *column) lacksLevel(cell string) bool {
	return parse.IsMissing(cell) && cell != "None" && (!c.keepsNA || !isNA(cell))
}

func isNA(cell string) bool { return cell == "NA" }

// hasWords reports whether some value of the column is no number in any form.
func (r *reading) hasWords(c *column) bool {
	return r.firstOdd(c, func(cell string) bool { return !parse.IsMissing(cell) && parse.FormOf(cell) == parse.FormText }) >= 0
}

// isLevelNA reports whether "NA" among words is a level, such as North America, because the gaps are spelt otherwise.
func (r *reading) isLevelNA(c *column) bool {
	isOtherGap := func(cell string) bool { return !isNA(cell) && c.lacksLevel(cell) }
	return r.hasWords(c) && r.firstOdd(c, isNA) >= 0 && r.firstOdd(c, isOtherGap) >= 0
}

// coding is a column as a list of its values.
type coding struct {
	// levels are spelt as they first appear, and in that order. A gap is "".
	levels []string
	// codes has an index into levels for each row that is kept.
	codes []int32
	gaps  int
}

// values counts the levels other than the gap.
func (c *coding) values() int { return len(c.levels) - min(c.gaps, 1) }

// levelKey returns what tells the levels of a column apart.
func (r *reading) levelKey(c *column) func(spelling string) level {
	if r.hasWords(c) {
		return textLevelOf
	}
	return levelOf
}

// code lists the values of a column. It returns nil if there are more than most.
func (r *reading) code(c *column, most int) (*coding, error) { return r.codeBy(r.levelKey(c), c, most) }

func (r *reading) codeBy(levelOf func(spelling string) level, of *column, most int) (*coding, error) {
	if err := input.CheckMemory(codeBytes*r.kept, r.kept, "rows"); err != nil {
		return nil, err
	}
	c := &coding{}
	byCell, byLevel := map[string]int32{}, map[level]int32{}
	for i := range r.rows {
		cell := r.cell(i, of.j)
		code, seen := byCell[cell]
		if !seen {
			// The maps double as they grow.
			if n := len(byCell); n&(n-1) == 0 {
				if err := input.CheckMemory(levelBytes*n, 2*n, "different values"); err != nil {
					return nil, err
				}
			}
			spelling := ""
			if !of.lacksLevel(cell) {
				spelling = sheet.Name(cell)
			}
			key := levelOf(spelling)
			code, seen = byLevel[key]
			if !seen {
				code = int32(len(c.levels))
				c.levels = append(c.levels, spelling)
			}
			byCell[cell], byLevel[key] = code, code
		}
		if c.levels[code] == "" {
			c.gaps++
		}
		if c.values() > most {
			return nil, nil
		}
		// A column with too many values has mostly shown them by now.
		if len(c.codes) == sheet.SampleRows {
			c.codes = slices.Grow(c.codes, r.kept-sheet.SampleRows)
		}
		c.codes = append(c.codes, code)
	}
	return c, nil
}

// codeCategory is [reading.code] for a column with few enough values to be a category.
func (r *reading) codeCategory(c *column) (*coding, error) {
	most := max(2, min(usualLevels, r.kept/2))
	// Many different numbers are measurements, whatever stands among them.
	if c.misfits > c.fitting {
		most = max(most, min(r.kept/rowsPerLevel, MostLevels, mostEntries/r.kept))
	}
	return r.code(c, most)
}

// sorted returns the levels in their order as features.
func (c *coding) sorted() []string {
	keys := make(map[string]level, len(c.levels))
	for _, spelling := range c.levels {
		keys[spelling] = levelOf(spelling)
	}
	return slices.SortedFunc(slices.Values(c.levels), func(a, b string) int {
		return cmp.Or(keys[a].compare(keys[b]), cmp.Compare(a, b))
	})
}

// placeFinder returns the function that finds a value's entry among a category's features, which is −1 for the
// first of two levels. A value that no level is spelt like may be one in another form or letter case, as 2.0 is 2.
func (c *column) placeFinder() func(spelling string) (place int32, known bool) {
	keys := []func(string) level{textLevelOf, levelOf, caselessLevelOf}
	places := make([]map[level][]int32, len(keys))
	omitted := len(c.Levels) - len(c.Encoded())
	for way, key := range keys {
		places[way] = map[level][]int32{}
		for k, spelling := range c.Levels {
			places[way][key(spelling)] = append(places[way][key(spelling)], int32(k-omitted))
		}
	}
	return func(spelling string) (int32, bool) {
		for way, key := range keys {
			if alike := places[way][key(spelling)]; len(alike) == 1 {
				return alike[0], true
			}
		}
		return -1, false
	}
}

// encode sets the column's entry for each row, given its levels. It returns the values that are none, and counts their rows.
func (c *column) encode(found *coding) (unseen []string, rows int) {
	placeOf := c.placeFinder()
	places := make([]int32, len(found.levels))
	isUnseen := make([]bool, len(found.levels))
	for code, spelling := range found.levels {
		place, known := placeOf(spelling)
		places[code], isUnseen[code] = place, !known
		if !known {
			unseen = append(unseen, input.Quote(data.ShowLevel(spelling)))
		}
	}
	c.entries, c.Gaps = found.codes, found.gaps
	for i, code := range found.codes {
		c.entries[i] = places[code]
		if isUnseen[code] {
			rows++
		}
	}
	return unseen, rows
}
