package samples

import (
	"context"
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
)

// centreRows is about how many rows a centre is taken from. It need only be near the mean.
const centreRows = 1024

// vectors turns each row of a dense table into one vector, whose products with itself add up to
// all that a least-squares fit needs to know. For n columns it has
//
//	0 … n−1   the columns less a centre, with zero for a gap
//	n         the target less its centre
//	n+1       one
//	n+2 …     for each column with gaps, one if this is a gap
//
// all times the root of the row's weight.
type vectors struct {
	table  Table
	rows   dense
	centre []float64
	// gapped lists the columns that have gaps.
	gapped []int
}

func newVectors(t Table) *vectors {
	v := &vectors{table: t, rows: t.rows.(dense)}
	var some []int
	for i := 0; i < len(v.rows); i += 1 + len(v.rows)/centreRows {
		some = append(some, i)
	}
	sample := t.Subset(some)
	targetMean := -sample.targetMean().Less(0, 0)
	v.centre = append(sample.rows.(dense).knownMeans(sample.Weights), targetMean)
	if t.gaps {
		// Zero times a gap is still NaN.
		sums := make([]float64, v.rows.columns())
		for _, row := range v.rows {
			kernel.Axpy(sums, 0, row)
		}
		for j, sum := range sums {
			if math.IsNaN(sum) {
				v.gapped = append(v.gapped, j)
			}
		}
	}
	return v
}

// target, one and gap are places in a vector, the last for the column gapped[k].
func (v *vectors) target() int   { return v.rows.columns() }
func (v *vectors) one() int      { return v.target() + 1 }
func (v *vectors) gap(k int) int { return v.one() + 1 + k }

func (v *vectors) length() int { return v.gap(len(v.gapped)) }

// fill writes the vector of row i.
func (v *vectors) fill(dst []float64, i int) {
	n := v.target()
	kernel.Mix(dst[:n], 1, v.rows[i], -1, v.centre[:n])
	dst[n] = v.table.Target[i] - v.centre[n]
	dst[n+1] = 1
	for k, j := range v.gapped {
		dst[n+2+k] = 0
		if math.IsNaN(dst[j]) {
			dst[j] = 0
			dst[n+2+k] = 1
		}
	}
	if v.table.Weights != nil {
		kernel.Mix(dst, math.Sqrt(v.table.Weights[i]), dst, 0, dst)
	}
}

// moments is the sum of the products of some rows' vectors with themselves.
type moments [][]float64

func (v *vectors) moments(ctx context.Context, rows []int) moments {
	var alone *kernel.Team
	return alone.Gram(ctx, len(rows), v.length(), func(dst []float64, k int) { v.fill(dst, rows[k]) })
}

func sumOf(parts ...moments) moments {
	sum := kernel.NewMatrix(len(parts[0]), len(parts[0]))
	for _, part := range parts {
		for j, row := range part {
			kernel.Axpy(sum[j], 1, row)
		}
	}
	return sum
}

// change adds factor times the entry from of each vector to its entry to.
type change struct {
	to, from int
	factor   float64
}

func (m moments) apply(c change) {
	kernel.Axpy(m[c.to], c.factor, m[c.from])
	for _, row := range m {
		row[c.to] += c.factor * row[c.from]
	}
}

// undo rewrites a combination of the entries of changed vectors as one of the original entries, in place.
func undo(changes []change, weights []float64) []float64 {
	for _, c := range slices.Backward(changes) {
		weights[c.from] += c.factor * weights[c.to]
	}
	return weights
}
