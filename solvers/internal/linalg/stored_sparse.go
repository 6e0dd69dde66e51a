package linalg

import (
	"math"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/samples"
)

const (
	// sparseEntry is the time that an entry of a sparse matrix takes, in that of a dense one.
	sparseEntry = 8
	// together is how many vectors share a pass over a column.
	together = 8
)

// sparseStored is the [Stored] of S + Σₖ Left[k]·Right[k]ᵀ.
type sparseStored struct {
	*samples.Centred
	team *kernel.Team
	// rows is made on first use.
	columns, rows *compressed
	// The product of columns i and j is that in S, plus Σₖ Right[k][i]·cross[k][j] + cross[k][i]·Right[k][j].
	cross           [][]float64
	norms           []float64
	longest         int
	images, weights workspace
	// place is where Products sums each column. Those that it has no use for share the first
	// few places, which spares its loop a branch.
	place []int32
}

func newSparseStored(parts *samples.Centred, team *kernel.Team) *sparseStored {
	_, n := parts.Dims()
	s := &sparseStored{Centred: parts, team: team, norms: make([]float64, n)}
	s.columns = newCompressed(n, team, transposed(parts.Sparse.DoNonZero))
	for _, left := range s.Left {
		cross := make([]float64, n)
		s.columns.multiply(cross, left)
		for l, other := range s.Left {
			kernel.Axpy(cross, kernel.Dot(left, other)/2, s.Right[l])
		}
		s.cross = append(s.cross, cross)
	}
	for j := range n {
		rows, values := s.columns.row(j)
		s.longest = max(s.longest, len(rows))
		var square, entry float64
		for k, i := range rows {
			// Entries that share a place are neighbours.
			if entry += values[k]; k+1 == len(rows) || rows[k+1] != i {
				square, entry = square+entry*entry, 0
			}
		}
		// The means may cancel most of it, and the length must not come out too small.
		square *= 1 + float64(len(s.Left)*len(rows))*0x1p-50
		for k, right := range s.Right {
			square += 2 * right[j] * s.cross[k][j]
		}
		s.norms[j] = math.Sqrt(max(0, square))
	}
	return s
}

func (s *sparseStored) Norms() []float64  { return s.norms }
func (s *sparseStored) Rounding() float64 { return float64(s.longest+4*len(s.Left)) * 0x1p-53 }

func (s *sparseStored) Cost() int {
	m, n := s.Dims()
	return sparseEntry * (len(s.columns.value) + m + n)
}

func (s *sparseStored) Images(xs []Vector) [][]float64 {
	m, _ := s.Dims()
	support, count := Support(xs), len(xs)
	images, weights := s.images.zeros(m, count), s.weights.zeros(len(support), count)
	Tabulate(xs, support, func(position, t int, v float64) { weights[position][t] = v })
	for position, j := range support {
		rows, values := s.columns.row(j)
		for k, i := range rows {
			image := s.images.entries[int(i)*count:][:count]
			for t, weight := range weights[position][:count] {
				image[t] += values[k] * weight
			}
		}
	}
	along := make([]float64, count)
	for k, left := range s.Left {
		kernel.Combine(along, weights, samples.Pick(s.Right[k], support))
		kernel.Rank1(images, left, along)
	}
	return images
}

// Enclose takes only what Images has returned, whose rows lie one after the other.
func (s *sparseStored) Enclose(e *Envelope, u [][]float64, terms ...Term) {
	count := len(u[0])
	for k, left := range s.Left {
		weights := make([]float64, count)
		kernel.Combine(weights, u, left)
		terms = append(terms, Term{s.Right[k], weights})
	}
	cuts := s.columns.cuts
	s.team.Run(len(cuts)-1, func(part int) {
		sums := make([]float64, count)
		for j := cuts[part]; j < cuts[part+1]; j++ {
			s.correlate(sums, j, s.images.entries)
			for _, term := range terms {
				kernel.Axpy(sums, term.Line[j], term.Weights)
			}
			least, most := e.Least[j], e.Most[j]
			for _, sum := range sums[:count-1] {
				least, most = min(least, sum), max(most, sum)
			}
			e.Least[j], e.Most[j], e.Last[j] = least, most, sums[count-1]
		}
	})
}

// correlate sets dst to the products of column j of S with the columns of u.
func (s *sparseStored) correlate(dst []float64, j int, u []float64) {
	rows, values := s.columns.row(j)
	t := 0
	for ; t+together <= len(dst); t += together {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		for k, i := range rows {
			v, w := values[k], (*[together]float64)(u[int(i)*len(dst)+t:])
			s0, s1, s2, s3 = s0+v*w[0], s1+v*w[1], s2+v*w[2], s3+v*w[3]
			s4, s5, s6, s7 = s4+v*w[4], s5+v*w[5], s6+v*w[6], s7+v*w[7]
		}
		*(*[together]float64)(dst[t:]) = [together]float64{s0, s1, s2, s3, s4, s5, s6, s7}
	}
	for ; t < len(dst); t++ {
		var sum float64
		for k, i := range rows {
			sum += values[k] * u[int(i)*len(dst)+t]
		}
		dst[t] = sum
	}
}

func (s *sparseStored) Products(dst [][]float64, some, all []int) {
	const unused = 16
	if m, n := s.Dims(); s.rows == nil {
		s.rows, s.place = newCompressed(m, s.team, s.Sparse.DoNonZero), make([]int32, n)
		for j := range s.place {
			s.place[j] = int32(j % unused)
		}
	}
	for q, j := range all {
		s.place[j] = int32(unused + q)
	}
	s.team.Run(len(some), func(p int) {
		j, sums, place := some[p], make([]float64, unused+len(all)), s.place
		rows, values := s.columns.row(j)
		for k, i := range rows {
			columns, entries := s.rows.row(int(i))
			v, entries := values[k], entries[:len(columns)]
			for c, other := range columns {
				sums[place[other]] += v * entries[c]
			}
		}
		copy(dst[p], sums[unused:])
		for k, right := range s.Right {
			for q, other := range all {
				dst[p][q] += right[j]*s.cross[k][other] + s.cross[k][j]*right[other]
			}
		}
	})
	for _, j := range all {
		s.place[j] = int32(j % unused)
	}
}
