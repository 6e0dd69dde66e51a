package roles

import (
	"cmp"
	"math"
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/layout"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// readTarget sets the table's values or its labels, and finds all decimal marks.
func (r *reading) readTarget(t *data.Table, c *column) error {
	gaps := c.Gaps
	r.count(c)
	c.Gaps = gaps // The rows that had them are dropped by now.
	t.Target = c.Name
	classes, err := r.classes(c)
	if err != nil {
		return err
	}
	numbers := r.withRole(data.Number)
	if classes != nil {
		if err := input.CheckMemory(sheet.NameBytes*r.kept, r.kept, "rows"); err != nil {
			return err
		}
		t.Labels = make([]string, r.kept)
		for i, code := range classes.codes {
			t.Labels[i] = classes.levels[code]
		}
		return r.findMarks(numbers)
	}
	if err := r.checkTarget(c); err != nil {
		return err
	}
	// Saved experiments rely on the target's mark being found from its own cells alone.
	groups := [][]*column{{c}, numbers}
	if r.isRich() {
		groups = [][]*column{append(numbers, c)}
	}
	for _, group := range groups {
		if err := r.findMarks(group); err != nil {
			return err
		}
	}
	if err := input.CheckMemory(input.NumberBytes*r.kept, r.kept, "rows"); err != nil {
		return err
	}
	c.Unit = cmp.Or(c.unit(), c.suffix)
	t.Values, err = r.numbersOf(c)
	return err
}

// numbersOf returns a column's number in each row that is kept.
func (r *reading) numbersOf(c *column) ([]float64, error) {
	values := make([]float64, 0, r.kept)
	for i := range r.rows {
		v, err := r.number(i, c)
		if err != nil {
			return nil, err
		}
		values = append(values, v)
	}
	return values, nil
}

// classes returns the target's values if it is to be taken as classes, and else nil.
func (r *reading) classes(c *column) (*coding, error) {
	if !r.Classes {
		mistyped, err := r.isMistyped(c)
		if !r.Either || mistyped || err != nil {
			return nil, err
		}
		if c.isNumeric() && (c.form == parse.FormBare || r.isRich()) {
			return r.twoClasses(c)
		}
	}
	key := r.levelKey(c)
	if r.Classes && !r.isRich() && !r.hasWords(c) {
		key = bareLevelOf
	}
	found, err := r.codeBy(key, c, math.MaxInt)
	if err != nil || found.values() <= 2 {
		return found, err
	}
	two, err := r.twoClasses(c)
	if two == nil {
		return found, err
	}
	k := slices.IndexFunc(found.levels, func(spelling string) bool { return !slices.Contains(two.levels, spelling) })
	r.note("the target %s has two classes in %d spellings, such as %s; they are taken as %s and %s",
		input.Quote(c.Name), found.values(), input.Quote(found.levels[k]), input.Quote(two.levels[0]), input.Quote(two.levels[1]))
	return two, nil
}

// twoClasses returns the values of a column that has exactly two, and else nil. Spellings tell them apart
// only if that leaves two: yes, Yes and no are two classes, and so are a and A.
func (r *reading) twoClasses(c *column) (*coding, error) {
	for _, key := range []func(string) level{r.levelKey(c), caselessLevelOf} {
		found, err := r.codeBy(key, c, 2)
		if err != nil || found != nil && found.values() == 2 {
			return found, err
		}
	}
	return nil, nil
}

// isClassNA reports whether "NA" is one of two classes, as North America is beside EU.
func (r *reading) isClassNA(c *column) bool {
	if !r.hasWords(c) || r.firstOdd(c, isNA) < 0 {
		return false
	}
	// Should memory be short, that is reported when the classes are read.
	found, _ := r.code(&column{j: c.j, odd: c.odd}, 1)
	return found != nil
}

// checkTarget refuses a target that is not all numbers.
func (r *reading) checkTarget(c *column) error {
	switch {
	case c.isNumeric() && c.form != parse.FormBare && !r.isRich():
		return r.misfit(c, parse.FormBare, "add "+layout.FlagEncode+" to read truth values, percentages and amounts as numbers")
	case c.fitting == 0:
		return r.misfit(c, parse.FormBare, "the whole column is text, so pick one with numbers or, for two classes, use slda or svm")
	case c.misfits > 0:
		return r.misfit(c, c.form, "correct it, or empty the cell to leave the row out")
	}
	return nil
}

// readGroups numbers the groups in the order in which they first appear.
func (r *reading) readGroups() (groups []int, err error) {
	for _, c := range r.withRole(data.Group) {
		if i := r.firstOdd(c, c.lacksLevel); i >= 0 {
			return nil, r.fault(i, c.j, "the group is missing; remove the row or fill it in")
		}
		found, err := r.code(c, math.MaxInt)
		if err != nil {
			return nil, err
		}
		groups = make([]int, r.kept)
		for i, code := range found.codes {
			groups[i] = int(code)
		}
	}
	return groups, nil
}
