package linalg

import (
	"gapscope/internal/numeric/kernel"
)

// compact keeps copies of some columns of a dense matrix side by side, in any order. Reading a column
// of the matrix itself costs a cache miss for every entry, and this way that is paid once.
type compact struct {
	// rows[i][slot[j]−1] is entry (i, j), and slot[j] is 0 for a column that is not kept.
	rows [][]float64
	slot []int32
	// columns has the one in each slot.
	columns []int
}

// keep makes sure that these sorted columns of a are kept, in the place of others.
func (c *compact) keep(a [][]float64, columns []int, in *workspace, team *kernel.Team) {
	if c.rows == nil || len(columns) > len(c.rows[0]) {
		m, n := len(a), len(a[0])
		c.rows = in.matrix(m, capacityFor(len(columns), min(n/2, firstEntries/m)))
		c.slot = make([]int32, n)
		c.columns = nil
	}
	missing, slots := c.assignSlots(columns)
	inRanges(team, len(a), gathered, func(_, begin, end int) {
		for i := begin; i < end; i++ {
			from, to := a[i], c.rows[i]
			for k, j := range missing {
				to[slots[k]] = from[j]
			}
		}
	})
}

// assignSlots returns the columns that are not kept yet, and a slot for each: that of a column
// which is no longer wanted, or else a new one.
func (c *compact) assignSlots(columns []int) (missing, slots []int) {
	// Like slot, wanted counts from 1.
	wanted := make([]bool, len(c.columns)+1)
	for _, j := range columns {
		wanted[c.slot[j]] = true
	}
	free := 0
	for _, j := range columns {
		if c.slot[j] > 0 {
			continue
		}
		for free < len(c.columns) && wanted[free+1] {
			free++
		}
		if free < len(c.columns) {
			c.slot[c.columns[free]] = 0
			c.columns[free] = j
		} else {
			c.columns = append(c.columns, j)
		}
		c.slot[j] = int32(free + 1)
		missing = append(missing, j)
		slots = append(slots, free)
		free++
	}
	return missing, slots
}

// slots returns those of some columns, if all of them are kept.
func (c *compact) slots(columns []int) (slots []int, all bool) {
	slots = make([]int, len(columns))
	for k, j := range columns {
		if c.slot == nil || c.slot[j] == 0 {
			return nil, false
		}
		slots[k] = int(c.slot[j]) - 1
	}
	return slots, c.slot != nil
}
