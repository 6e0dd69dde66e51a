package linalg

import (
	"gapscope/internal/numeric/kernel"
)

// compact keeps some columns of a dense matrix side by side, in any order. Each is then fetched
// once, at a cache miss for every entry.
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
		c.rows = in.matrix(len(a), room(len(columns), min(len(a[0])/2, ample/len(a))))
		c.slot = make([]int32, len(a[0]))
		c.columns = nil
	}
	var missing, slots []int
	wanted, free := make([]bool, len(c.columns)+1), 0
	for _, j := range columns {
		wanted[c.slot[j]] = true
	}
	for _, j := range columns {
		if c.slot[j] > 0 {
			continue
		}
		for ; free < len(c.columns); free++ {
			if !wanted[free+1] {
				c.slot[c.columns[free]] = 0
				break
			}
		}
		if free == len(c.columns) {
			c.columns = append(c.columns, j)
		}
		c.columns[free], c.slot[j], missing, slots = j, int32(free+1), append(missing, j), append(slots, free)
		free++
	}
	inRanges(team, len(a), gathered, func(_, begin, end int) {
		for i := begin; i < end; i++ {
			from, to := a[i], c.rows[i]
			for k, j := range missing {
				to[slots[k]] = from[j]
			}
		}
	})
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
