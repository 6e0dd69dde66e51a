package linalg

import (
	"gapscope/internal/numeric/kernel"
	"gapscope/model"
)

// partEntries is about how many entries of a sparse matrix a thread takes at a time.
const partEntries = 16 << 10

// shared is a sparse matrix whose rows are shared out between threads.
type shared struct {
	rows sparseRows
	// Part k has the rows cuts[k] up to cuts[k+1].
	cuts    []int
	entries int

	team *kernel.Team
	// A product keeps its vectors in dst and x, and its method value in part, so that it allocates nothing.
	dst, x []float64
	part   func(part int)
}

type sparseRows interface {
	Row(i int) (columns []int32, values []float64)
}

func newShared(rows sparseRows, count int, team *kernel.Team) *shared {
	s := &shared{rows: rows, cuts: []int{0}, team: team}
	// taken counts the entries up to the last cut.
	taken := 0
	for i := range count {
		columns, _ := rows.Row(i)
		s.entries += len(columns)
		if i == count-1 || s.entries-taken >= partEntries {
			s.cuts = append(s.cuts, i+1)
			taken = s.entries
		}
	}
	s.part = s.multiplyPart
	return s
}

func (s *shared) multiply(dst, x []float64) {
	s.dst, s.x = dst, x
	s.team.Run(len(s.cuts)-1, s.part)
}

func (s *shared) multiplyPart(part int) {
	x := s.x
	for i := s.cuts[part]; i < s.cuts[part+1]; i++ {
		columns, values := s.rows.Row(i)
		// Four sums hide the latency of an addition.
		var s0, s1, s2, s3 float64
		for ; len(columns) >= 4 && len(values) >= 4; columns, values = columns[4:], values[4:] {
			s0 += values[0] * x[columns[0]]
			s1 += values[1] * x[columns[1]]
			s2 += values[2] * x[columns[2]]
			s3 += values[3] * x[columns[3]]
		}
		for k, j := range columns {
			s0 += values[k] * x[j]
		}
		s.dst[i] = (s0 + s1) + (s2 + s3)
	}
}

// transpose is that of a sparse matrix. Entries that share a place are neighbours.
type transpose struct {
	// Row j has the entries start[j] up to start[j+1].
	start  []int
	column []int32
	value  []float64
}

func newTranspose(a *model.Sparse) *transpose {
	m, n := a.Dims()
	// A counting sort by column. start[j+2] first counts the entries of column j, and start[j+1] then marks its next free place.
	start := make([]int, n+2)
	for i := range m {
		columns, _ := a.Row(i)
		for _, j := range columns {
			start[j+2]++
		}
	}
	for j := range n {
		start[j+2] += start[j+1]
	}
	t := &transpose{start, make([]int32, start[n+1]), kernel.OnHugePages(make([]float64, start[n+1]))}
	for i := range m {
		columns, values := a.Row(i)
		for k, j := range columns {
			at := start[j+1]
			t.column[at] = int32(i)
			t.value[at] = values[k]
			start[j+1]++
		}
	}
	return t
}

func (t *transpose) Row(j int) (columns []int32, values []float64) {
	return t.column[t.start[j]:t.start[j+1]], t.value[t.start[j]:t.start[j+1]]
}
