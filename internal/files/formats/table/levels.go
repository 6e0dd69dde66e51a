package table

import (
	"cmp"
	"slices"
	"strings"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
)

const (
	// mostLevels is the most values that a column may have to be taken for a category.
	mostLevels = 50
	// exactDigits is how many digits of a whole number a float64 is sure to keep.
	exactDigits = 15
	// levelBytes is a level's name and its places in the maps that find it.
	levelBytes = 200
	codeBytes  = 4
)

// level is what the spellings of one value have in common: 1 and 1.0, or True and TRUE.
type level struct {
	// rank puts the gap first, then numbers, then words.
	rank   int
	number float64
	word   string
}

func levelOf(spelling string) level {
	if spelling == "" {
		return level{}
	}
	if _, ok := truth(spelling); ok {
		return level{rank: 2, word: strings.ToUpper(spelling)}
	}
	v, ok := quantity(spelling, point)
	if !ok {
		v, ok = quantity(spelling, comma)
	}
	if !ok {
		return level{rank: 2, word: spelling}
	}
	if len(spelling) > exactDigits && skipDigits(spelling, 0) == len(spelling) {
		return level{1, v, spelling}
	}
	// 3% is 0.03, but $5 is not €5.
	return level{1, v, strings.TrimPrefix(formOf(spelling), formPercent)}
}

// bareLevelOf is [levelOf] where truth values, percentages and amounts are text.
func bareLevelOf(spelling string) level {
	if v, ok := parsePlain(spelling); ok {
		return level{rank: 1, number: v}
	}
	return level{word: spelling}
}

func (a level) compare(b level) int {
	return cmp.Or(cmp.Compare(a.rank, b.rank), cmp.Compare(a.number, b.number), cmp.Compare(a.word, b.word))
}

// lacksLevel is isMissing for a category or a class, where "None" is more likely a value.
func lacksLevel(cell string) bool { return cell != "None" && isMissing(cell) }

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

// code lists the values of column j. It returns nil if there are more than most.
func (r *reading) code(j, most int) (*coding, error) { return r.codeBy(levelOf, j, most) }

func (r *reading) codeBy(levelOf func(spelling string) level, j, most int) (*coding, error) {
	if err := input.CheckMemory(codeBytes*r.kept, r.kept, "rows"); err != nil {
		return nil, err
	}
	c := &coding{}
	byCell, byLevel := map[string]int32{}, map[level]int32{}
	for i := range r.rows {
		cell := r.cell(i, j)
		code, seen := byCell[cell]
		if !seen {
			// The maps double as they grow.
			if n := len(byCell); n&(n-1) == 0 {
				if err := input.CheckMemory(levelBytes*n, 2*n, "different values"); err != nil {
					return nil, err
				}
			}
			spelling := ""
			if !lacksLevel(cell) {
				spelling = name(cell)
			}
			key := levelOf(spelling)
			if code, seen = byLevel[key]; !seen {
				code, c.levels = int32(len(c.levels)), append(c.levels, spelling)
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
		if len(c.codes) == sampleRows {
			c.codes = slices.Grow(c.codes, r.kept-sampleRows)
		}
		c.codes = append(c.codes, code)
	}
	return c, nil
}

// codeCategory is [reading.code] for a column with few enough values to be a category.
func (r *reading) codeCategory(j int) (*coding, error) {
	return r.code(j, max(2, min(mostLevels, r.kept/2)))
}

// sorted returns the levels in their order as features.
func (c *coding) sorted() []string {
	keys := make(map[string]level, len(c.levels))
	for _, spelling := range c.levels {
		keys[spelling] = levelOf(spelling)
	}
	return slices.SortedFunc(slices.Values(c.levels), func(a, b string) int { return keys[a].compare(keys[b]) })
}

// encode sets the column's entry for each row, given its levels. Letter case counts only
// where it tells levels apart. It returns the values that are none, and counts their rows.
func (c *column) encode(found *coding) (unseen []string, rows int) {
	known, folded := make(map[level]int32, len(c.Levels)), map[string][]int32{}
	for k, spelling := range c.Levels {
		place, lower := int32(k-len(c.Levels)+len(c.Encoded())), strings.ToLower(spelling)
		known[levelOf(spelling)], folded[lower] = place, append(folded[lower], place)
	}
	places, isUnseen := make([]int32, len(found.levels)), make([]bool, len(found.levels))
	for code, spelling := range found.levels {
		place, ok := known[levelOf(spelling)]
		if alike := folded[strings.ToLower(spelling)]; !ok && len(alike) == 1 {
			place = alike[0]
		} else if !ok {
			place, isUnseen[code], unseen = -1, true, append(unseen, input.Quote(data.ShowLevel(spelling)))
		}
		places[code] = place
	}
	c.entries, c.Gaps = found.codes, found.gaps
	for i, code := range found.codes {
		if c.entries[i] = places[code]; isUnseen[code] {
			rows++
		}
	}
	return unseen, rows
}
