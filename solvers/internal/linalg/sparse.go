package linalg

import "gapscope/internal/numeric/kernel"

// partEntries is about how many entries of a sparse matrix a thread takes at a time.
const partEntries = 16 << 10

// compressed is a sparse matrix, row by row.
type compressed struct {
	// Row i has the entries start[i] up to start[i+1], and part k the rows cuts[k] up to cuts[k+1].
	start, cuts []int
	column      []uint32
	value       []float64

	team   *kernel.Team
	dst, x []float64
	part   func(part int)
}

func newCompressed(rows int, team *kernel.Team, each func(visit func(i, j int, v float64))) *compressed {
	c := &compressed{start: make([]int, rows+2), cuts: []int{0}, team: team}
	each(func(i, _ int, _ float64) { c.start[i+2]++ })
	for i := range rows {
		c.start[i+2] += c.start[i+1]
	}
	c.column, c.value = make([]uint32, c.start[rows+1]), make([]float64, c.start[rows+1])
	each(func(i, j int, v float64) {
		at := c.start[i+1]
		c.column[at], c.value[at], c.start[i+1] = uint32(j), v, at+1
	})
	for i := 1; i <= rows; i++ {
		if i == rows || c.start[i]-c.start[c.cuts[len(c.cuts)-1]] >= partEntries {
			c.cuts = append(c.cuts, i)
		}
	}
	c.part = c.multiplyPart
	return c
}

func (c *compressed) multiply(dst, x []float64) {
	c.dst, c.x = dst, x
	c.team.Run(len(c.cuts)-1, c.part)
}

func (c *compressed) multiplyPart(part int) {
	x := c.x
	for i := c.cuts[part]; i < c.cuts[part+1]; i++ {
		columns, values := c.row(i)
		// Four sums hide the latency of an addition.
		var s0, s1, s2, s3 float64
		for ; len(columns) >= 4 && len(values) >= 4; columns, values = columns[4:], values[4:] {
			s0, s1, s2, s3 = s0+values[0]*x[columns[0]], s1+values[1]*x[columns[1]], s2+values[2]*x[columns[2]], s3+values[3]*x[columns[3]]
		}
		for k, j := range columns {
			s0 += values[k] * x[j]
		}
		c.dst[i] = (s0 + s1) + (s2 + s3)
	}
}

// row returns the columns and the values of row i.
func (c *compressed) row(i int) ([]uint32, []float64) {
	return c.column[c.start[i]:c.start[i+1]], c.value[c.start[i]:c.start[i+1]]
}

// transposed visits the entries of the transpose.
func transposed(each func(visit func(i, j int, v float64))) func(visit func(i, j int, v float64)) {
	return func(visit func(i, j int, v float64)) { each(func(i, j int, v float64) { visit(j, i, v) }) }
}
