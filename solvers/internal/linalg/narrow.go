package linalg

import (
	"math"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/scaling"
)

const (
	// narrowLength is the length of each column of a narrow copy, and at most that of a vector. By
	// Cauchy–Schwarz their products then fit 32 bits.
	narrowLength = 32000
	// narrowMostMoved is the share of that length by which rounding may move them, before a product could overflow.
	narrowMostMoved = 0.5
	// narrowShortest is the length below which the squares of a vector may have underflowed.
	narrowShortest = 0x1p-500
	// narrowMargin widens the bound on the error, for the rounding of the scales in double precision.
	narrowMargin = 1.01
)

// Narrow is a copy of a dense matrix in 16 bits. A pass over it takes a quarter of the time, and
// its products are good enough to rule most columns out.
type Narrow struct {
	// a has the copy, as panels in its storage.
	a *Dense
	// vectors has the last vectors that it was multiplied by, packed.
	vectors []int32
}

// pair returns the rows 2i and 2i+1. Past the end, the second is some zeros.
func pair(rows [][]float64, i int, zeros []float64, begin, end int) (first, second []float64) {
	if 2*i+1 == len(rows) {
		return rows[2*i][begin:end], zeros[:end-begin]
	}
	return rows[2*i][begin:end], rows[2*i+1][begin:end]
}

// NewNarrow makes the copy, and in the same pass the norms and Aᵀb. b may be nil, for zeros. It returns
// nil unless the matrix is dense and wide: a tall one soon has all of AᵀA, and then needs no passes.
func NewNarrow(stored Stored, b []float64) (c *Narrow, correlations []float64) {
	a, isDense := stored.(*Dense)
	if !isDense || len(a.rows) >= len(a.rows[0]) || !Fits(a.Cost()/4) {
		return nil, nil
	}
	if b == nil {
		b = make([]float64, len(a.rows))
	}
	c = &Narrow{a: a}
	rows, n := a.rows, len(a.rows[0])
	pairs := (len(rows) + 1) / 2
	panels := (n + kernel.Panel - 1) / kernel.Panel
	if size := pairs * panels * kernel.Panel; len(a.panels) < size {
		a.panels = kernel.NewWords(size)
	}
	correlations, norms := make([]float64, n), make([]float64, n)

	// A strip of columns is read twice, to measure and to pack it, so it should stay in the cache.
	const entriesInCache, leastPanels, widest = 64 << 10, 4, 32 * kernel.Panel
	width := min(widest, max(leastPanels, entriesInCache/len(rows)/kernel.Panel)*kernel.Panel)
	inRanges(a.team, n, width, func(_, begin, end int) {
		var scale, zeros [widest]float64
		var words [widest]int32
		for i := 0; i < len(rows); i += panel {
			few := rows[i:min(i+panel, len(rows))]
			kernel.AddMoments(correlations[begin:end], norms[begin:end], few, b[i:][:len(few)], begin)
		}
		for k, norm := range scaling.RootsOfRows(norms[begin:end], rows, begin) {
			if norm > 0 {
				scale[k] = narrowLength / norm
			}
		}
		for i := range pairs {
			first, second := pair(rows, i, zeros[:], begin, end)
			kernel.Pack(words[:end-begin], first, second, scale[:end-begin])
			for k := 0; k < end-begin; k += kernel.Panel {
				// As an array, the words are copied without a call.
				place := (*[kernel.Panel]int32)(a.panels[(begin+k)*pairs+i*kernel.Panel:])
				*place = [kernel.Panel]int32(words[k:])
			}
		}
	})
	a.norms = norms
	return c, correlations
}

// Enclose is that of [Stored], but the envelope holds the last product too, and each product is that
// with a vector within some radius of the true one. It returns that radius, unless it would be above
// the one allowed. It then does nothing, and neither does a nil Narrow.
func (c *Narrow) Enclose(e *Envelope, u [][]float64, allowed float64) (radius float64, done bool) {
	if c == nil {
		return 0, false
	}
	pairs := (len(u) + 1) / 2
	norms := c.a.Norms()
	squares := make([]float64, len(u[0]))
	for _, row := range u {
		kernel.AddSquares(squares, 1, row)
	}
	// Rounding moves a column, and a vector, by at most √m/2 in the units in which they are packed.
	longest := math.Sqrt(kernel.MaxAbs(squares))
	moved := math.Sqrt(float64(len(u))) / narrowLength
	radius = narrowMargin * longest * moved * (1 + moved)
	canPack := longest > narrowShortest && moved < narrowMostMoved
	if !canPack || !(radius <= allowed) {
		return 0, false
	}
	c.packVectors(u, narrowLength/longest)
	unit := longest / (narrowLength * narrowLength)
	inRanges(c.a.team, len(norms), kernel.Panel, func(_, begin, end int) {
		var sums kernel.PanelSums
		for k := range sums.Least {
			sums.Least[k], sums.Most[k] = math.MaxInt32, math.MinInt32
		}
		for at := 0; at < len(c.vectors); at += pairs * kernel.Group {
			kernel.EnclosePanel(&sums, c.a.panels[begin*pairs:][:pairs*kernel.Panel], c.vectors[at:][:pairs*kernel.Group])
		}
		var least, most [kernel.Panel]float64
		for k, norm := range norms[begin:end] {
			size := norm * unit
			least[k] = size * float64(sums.Least[k])
			most[k] = size * float64(sums.Most[k])
			e.Last[begin+k] = size * float64(sums.Last[k])
		}
		kernel.Enclose(e.Least[begin:end], e.Most[begin:end], least[:end-begin])
		kernel.Enclose(e.Least[begin:end], e.Most[begin:end], most[:end-begin])
	})
	return radius, true
}

// packVectors rounds the columns of u, times a scale, into vectors. It fills up the last group with
// copies of the last one.
func (c *Narrow) packVectors(u [][]float64, scale float64) {
	count := len(u[0])
	zeros := make([]float64, kernel.Group)
	scales := make([]float64, kernel.Group)
	for t := range scales {
		scales[t] = scale
	}
	c.vectors = c.vectors[:0]
	for begin := 0; begin < count; begin += kernel.Group {
		size := min(kernel.Group, count-begin)
		for i := range (len(u) + 1) / 2 {
			var words [kernel.Group]int32
			first, second := pair(u, i, zeros, begin, begin+size)
			kernel.Pack(words[:size], first, second, scales[:size])
			for t := size; t < len(words); t++ {
				words[t] = words[size-1]
			}
			c.vectors = append(c.vectors, words[:]...)
		}
	}
}

// Correlate sets dst to the exact products of some columns with u.
func (c *Narrow) Correlate(dst []float64, columns []int, u []float64) {
	rows, width, places := c.a.rowsWith(columns)
	products := c.a.weights.zeros(1, width)[0]
	c.a.team.Combine(products, rows, u)
	Gather(dst, products, places)
}
