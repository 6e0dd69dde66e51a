package kernel

import "context"

// depth is how many rows [AddProducts] sums in registers before it adds them to dst.
const depth = 32

// AddProducts adds a block of CᵀR to dst, whose rows have one length:
//
//	dst[p][j] += Σᵢ c[i][first+p]·rows[i][from+j].
//
// An entry does not depend on which block it is part of. dst must not overlap the inputs.
func AddProducts(dst, c, rows [][]float64, first, from int) {
	if len(dst) == 0 {
		return
	}
	n := len(dst[0])
	mustCover(dst, len(dst), n)
	mustCover(c, len(rows), first+len(dst))
	mustCover(rows, len(c), from+n)
	if first < 0 || from < 0 {
		panic("kernel: a block begins before its matrix")
	}
	for i := 0; i < len(rows); i += depth {
		end := min(i+depth, len(rows))
		addProducts(dst, c[i:end], rows[i:end], first, from)
	}
}

// UnitRoundoff is the greatest relative error of one operation on float64s.
const UnitRoundoff = 0x1p-53

// ProductsRounding bounds the error of m products summed by [AddProducts], as a share of the
// sum of their sizes.
func ProductsRounding(m int) float64 { return float64(depth+m/depth+2) * UnitRoundoff }

// gramParts is the most partial sums that [Team.Gram] keeps. It does not follow the number of
// threads, so that the result does not.
const gramParts = 8

// Gram returns Σᵢ vᵢvᵢᵀ over m vectors of length n, each of which fill writes to dst. fill is
// called from several threads at once. If ctx ends, the result means nothing.
func (t *Team) Gram(ctx context.Context, m, n int, fill func(dst []float64, i int)) [][]float64 {
	// Together the partial sums take at most a quarter of what the vectors do.
	parts := max(1, min(gramParts, m/(4*n), m*n/WorthAThread))
	sums := make([][][]float64, parts)
	t.Run(parts, func(part int) { sums[part] = upperGram(ctx, part*m/parts, (part+1)*m/parts, n, fill) })
	gram := sums[0][:n]
	for p := range gram {
		gram[p] = gram[p][:n]
		for _, sum := range sums[1:] {
			axpy(gram[p][p:], 1, sum[p][p:n])
		}
		for q := range p {
			gram[p][q] = gram[q][p]
		}
	}
	return gram
}

// upperGram sums the vectors from begin to end, on and above the diagonal, padded to whole tiles.
func upperGram(ctx context.Context, begin, end, n int, fill func(dst []float64, i int)) [][]float64 {
	padded := (n + grain - 1) / grain * grain
	sum, vectors := NewMatrix(padded, padded), NewMatrix(depth, padded)
	upper := make([][]float64, padded)
	for p := range upper {
		upper[p] = sum[p][p/grain*grain:]
	}
	for i := begin; i < end && !Stopped(ctx, i-begin); i += depth {
		block := vectors[:min(depth, end-i)]
		for k, v := range block {
			fill(v[:n], i+k)
		}
		for p := 0; p < padded; p += grain {
			addProducts(upper[p:p+grain], block, block, p, p)
		}
	}
	return sum
}

// Stopped reports whether ctx has ended, given the number of rows that are done. It asks only now and then.
func Stopped(ctx context.Context, rows int) bool {
	const rowsPerCheck = 2048
	return rows > 0 && rows%rowsPerCheck == 0 && ctx.Err() != nil
}

// NewMatrix returns m rows of n zeros, in one allocation.
func NewMatrix(m, n int) [][]float64 {
	entries := OnHugePages(make([]float64, m*n))
	rows := make([][]float64, m)
	for i := range rows {
		rows[i] = entries[i*n : (i+1)*n : (i+1)*n]
	}
	return rows
}
