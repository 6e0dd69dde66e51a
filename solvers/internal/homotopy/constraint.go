package homotopy

// constraint is one inequality that can block a step. For a row it is the tube's bound on sign·rᵢ.
// For an active column it is the lower (sign 1) or upper (sign −1) end of its piece. The zero
// value is no constraint.
type constraint struct {
	column      bool
	index, sign int
}

// signs has both sides of a row or a column.
var signs = [2]int{1, -1}

func rowBound(i, sign int) constraint    { return constraint{index: i, sign: sign} }
func columnBound(j, sign int) constraint { return constraint{column: true, index: j, sign: sign} }

func (c constraint) isNone() bool { return c == constraint{} }

// renumbered returns the constraint with its index mapped.
func (c constraint) renumbered(row, column func(int) int) constraint {
	if c.column {
		c.index = column(c.index)
	} else if c.sign != 0 {
		c.index = row(c.index)
	}
	return c
}
