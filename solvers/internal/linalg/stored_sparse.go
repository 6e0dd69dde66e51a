package linalg

import (
	"context"
	"math"
	"sync/atomic"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/scaling"
	"gapscope/internal/samples"
)

// sparseEntry is the time that an entry of a sparse matrix takes, in that of a dense one.
const sparseEntry = 8

// sparseStored is the [Stored] of S + Σₖ Left[k]·Right[k]ᵀ.
type sparseStored struct {
	*samples.Centred
	team *kernel.Team
	// transpose is Sᵀ, and columns the same shared out between the threads.
	transpose *transpose
	columns   *shared
	// The product of columns i and j is that in S, plus Σₖ Right[k][i]·cross[k][j] + cross[k][i]·Right[k][j].
	cross [][]float64
	norms []float64
	// longest is the most entries in a column.
	longest int
	*storage
	// picked is made on first use.
	picked *picked
}

func newSparseStored(parts *samples.Centred, team *kernel.Team) *sparseStored {
	_, n := parts.Dims()
	s := &sparseStored{Centred: parts, team: team, storage: takeStorage(0), norms: make([]float64, n)}
	s.transpose = newTranspose(parts.Sparse)
	s.columns = newShared(s.transpose, n, team)
	for _, left := range s.Left {
		cross := make([]float64, n)
		s.columns.multiply(cross, left)
		for l, other := range s.Left {
			kernel.Axpy(cross, kernel.Dot(left, other)/2, s.Right[l])
		}
		s.cross = append(s.cross, cross)
	}
	for j := range n {
		rows, values := s.transpose.Row(j)
		s.longest = max(s.longest, len(rows))
		s.norms[j] = s.columnNorm(j, rows, values)
	}
	return s
}

// columnNorm returns the length of column j, given its entries in S.
func (s *sparseStored) columnNorm(j int, rows []int32, values []float64) float64 {
	var square, entry float64
	for k, i := range rows {
		// Entries that share a place are neighbours.
		entry += values[k]
		if k+1 == len(rows) || rows[k+1] != i {
			square += entry * entry
			entry = 0
		}
	}
	// The means may cancel most of it, and the length must not come out too small.
	const roundingPerTerm = 0x1p-50
	square *= 1 + float64(len(s.Left)*len(rows))*roundingPerTerm
	for k, right := range s.Right {
		square += 2 * right[j] * s.cross[k][j]
	}
	// A centred matrix has columns of length one or zero, so only those of a plain one can underflow.
	if scaling.IsFaint(square) && len(s.Right) == 0 {
		return Norm(values)
	}
	return math.Sqrt(max(0, square))
}

func (s *sparseStored) Norms() []float64 { return s.norms }

func (s *sparseStored) Rounding() float64 {
	return float64(s.longest+4*len(s.Left)) * kernel.UnitRoundoff
}

func (s *sparseStored) Cost() int {
	m, n := s.Dims()
	return sparseEntry * (s.columns.entries + m + n)
}

func (*sparseStored) perColumn(int) int { return 0 }

func (s *sparseStored) ProductsCost(some, all int) int {
	m, n := s.Dims()
	inColumn := 1 + s.columns.entries/n
	return some * sparseEntry * (all + inColumn*(1+all*inColumn/m))
}

func (s *sparseStored) Correlations(b []float64) []float64 {
	correlations := make([]float64, len(s.norms))
	s.Adjoint(correlations, b)
	return correlations
}

func (s *sparseStored) Gradient(dst, misfit, x, b []float64) {
	s.Apply(misfit, x)
	kernel.Axpy(misfit, -1, b)
	s.Adjoint(dst, misfit)
}

func (s *sparseStored) Images(xs []Vector) [][]float64 {
	m, _ := s.Dims()
	support, count := Support(xs), len(xs)
	images, weights := s.images.zeros(m, count), s.weights.zeros(len(support), count)
	Tabulate(xs, support, func(position, t int, v float64) { weights[position][t] = v })
	for position, j := range support {
		rows, values := s.transpose.Row(j)
		for k, i := range rows {
			kernel.Axpy(s.images.entries[int(i)*count:][:count], values[k], weights[position])
		}
	}
	along := make([]float64, count)
	for k, left := range s.Left {
		kernel.Combine(along, weights, samples.Pick(s.Right[k], support))
		kernel.Rank1(images, left, along)
	}
	return images
}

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
				if sum < least {
					least = sum
				}
				if sum > most {
					most = sum
				}
			}
			e.Least[j], e.Most[j] = least, most
			e.Last[j] = sums[count-1]
		}
	})
}

// correlate sets dst to the products of column j of S with the columns of u.
func (s *sparseStored) correlate(dst []float64, j int, u []float64) {
	rows, values := s.transpose.Row(j)
	t := 0
	for ; t+kernel.Group <= len(dst); t += kernel.Group {
		kernel.CombineGroups((*[kernel.Group]float64)(dst[t:]), u[t:], len(dst), rows, values)
	}
	for ; t < len(dst); t++ {
		var sum float64
		for k, i := range rows {
			sum += values[k] * u[int(i)*len(dst)+t]
		}
		dst[t] = sum
	}
}

func (s *sparseStored) Products(ctx context.Context, dst [][]float64, some, all []int) {
	if len(some) == 0 {
		return
	}
	if s.picked == nil {
		s.picked = newPicked(s.Sparse)
	}
	s.picked.pick(all, s.transpose)
	const columnsPerCheck = 64
	var stopped atomic.Bool
	s.team.Run(len(some), func(p int) {
		if p%columnsPerCheck == 0 && ctx.Err() != nil {
			stopped.Store(true)
		}
		if stopped.Load() {
			return
		}
		j, products := some[p], dst[p]
		rows, values := s.transpose.Row(j)
		s.picked.products(products, all, rows, values)
		for k, right := range s.Right {
			for q, other := range all {
				products[q] += right[j]*s.cross[k][other] + s.cross[k][j]*right[other]
			}
		}
	})
}
