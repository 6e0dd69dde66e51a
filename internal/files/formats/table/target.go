package table

import (
	"math"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
)

// readTarget sets the table's values or its labels, and finds all decimal marks.
func (r *reading) readTarget(t *data.Table, c *column) error {
	gaps := c.Gaps
	r.count(c)
	t.Target, c.Gaps = c.Name, gaps
	classes, err := r.classes(c)
	if err != nil {
		return err
	}
	numbers := r.withRole(data.Number)
	if classes != nil {
		if err := input.CheckMemory(nameBytes*r.kept, r.kept, "rows"); err != nil {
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
	c.Unit, t.Values = c.unit(), make([]float64, 0, r.kept)
	for i := range r.rows {
		v, err := r.number(i, c)
		if err != nil {
			return err
		}
		t.Values = append(t.Values, v)
	}
	return nil
}

// classes returns the target's values if it is to be taken as classes, and else nil.
func (r *reading) classes(c *column) (*coding, error) {
	if r.Classes && !r.isRich() {
		return r.codeBy(bareLevelOf, c.j, math.MaxInt)
	}
	if r.Classes {
		return r.code(c.j, math.MaxInt)
	}
	if mistyped, err := r.isMistyped(c); !r.Either || mistyped || err != nil {
		return nil, err
	}
	if !c.isNumeric() || c.form != formBare && !r.isRich() {
		return r.code(c.j, math.MaxInt)
	}
	found, err := r.code(c.j, 2)
	if found == nil || found.values() < 2 {
		return nil, err
	}
	return found, nil
}

// checkTarget refuses a target that is not all numbers.
func (r *reading) checkTarget(c *column) error {
	switch {
	case c.isNumeric() && c.form != formBare && !r.isRich():
		return r.misfit(c, formBare, "add "+flagEncode+" to read truth values, percentages and amounts as numbers")
	case c.fitting == 0:
		return r.misfit(c, formBare, "the whole column is text, so pick one with numbers or, for two classes, use slda or svm")
	case c.misfits > 0:
		return r.misfit(c, c.form, "correct it, or empty the cell to leave the row out")
	}
	return nil
}

// readGroups numbers the groups in the order in which they first appear.
func (r *reading) readGroups() (groups []int, err error) {
	for _, c := range r.withRole(data.Group) {
		if i := r.firstOdd(c, lacksLevel); i >= 0 {
			return nil, r.fault(i, c.j, "the group is missing; remove the row or fill it in")
		}
		found, err := r.code(c.j, math.MaxInt)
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
