package kernel

import "math"

// The plain twins of the assembly. They cut slices to one length first, which spares the loops their
// bounds checks, and keep several sums to hide the latency of an addition.

func dotPlain(x, y []float64) float64 {
	var s0, s1, s2, s3 float64
	y = y[:len(x)]
	j := 0
	for ; j < len(x)-3; j += 4 {
		s0 += x[j] * y[j]
		s1 += x[j+1] * y[j+1]
		s2 += x[j+2] * y[j+2]
		s3 += x[j+3] * y[j+3]
	}
	for ; j < len(x); j++ {
		s0 += x[j] * y[j]
	}
	return (s0 + s1) + (s2 + s3)
}

func axpyPlain(dst []float64, a float64, x []float64) {
	x = x[:len(dst)]
	for j := range dst {
		dst[j] += a * x[j]
	}
}

func mixPlain(dst []float64, a float64, x []float64, b float64, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for j := range dst {
		dst[j] = a*x[j] + b*y[j]
	}
}

// maxAbsPlain compares bit patterns: without the sign they order as the
// magnitudes do, with NaN above +Inf.
func maxAbsPlain(x []float64) float64 {
	var largest uint64
	for _, v := range x {
		largest = max(largest, math.Float64bits(v)&^signBit)
	}
	return math.Float64frombits(largest)
}

func sumAbsPlain(x []float64) float64 {
	var sum float64
	for _, v := range x {
		sum += math.Abs(v)
	}
	return sum
}

// addCombinationPlain adds Σᵢ c[i]·rows[i][from+j] to dst[j].
func addCombinationPlain(dst []float64, rows [][]float64, c []float64, from int) {
	n := len(dst)
	for ; len(rows) >= 4; rows, c = rows[4:], c[4:] {
		r0, r1, r2, r3 := rows[0][from:][:n], rows[1][from:][:n], rows[2][from:][:n], rows[3][from:][:n]
		c0, c1, c2, c3 := c[0], c[1], c[2], c[3]
		for j := range dst {
			dst[j] = dst[j] + c0*r0[j] + c1*r1[j] + c2*r2[j] + c3*r3[j]
		}
	}
	for i, row := range rows {
		axpyPlain(dst, c[i], row[from:])
	}
}

// dotsPlain takes rows in fours. A Team cuts at multiples of four, so each row is
// summed in the same order on any number of threads.
func dotsPlain(dst []float64, rows [][]float64, x []float64) {
	n := len(x)
	for ; len(rows) >= 4; rows, dst = rows[4:], dst[4:] {
		r0, r1, r2, r3 := rows[0][:n], rows[1][:n], rows[2][:n], rows[3][:n]
		var s0, s1, s2, s3 float64
		for j, v := range x {
			s0, s1, s2, s3 = s0+v*r0[j], s1+v*r1[j], s2+v*r2[j], s3+v*r3[j]
		}
		dst[0], dst[1], dst[2], dst[3] = s0, s1, s2, s3
	}
	for i, row := range rows {
		dst[i] = dotPlain(x, row)
	}
}

func rank1Plain(rows [][]float64, u, v []float64) {
	for i, row := range rows {
		axpyPlain(row[:len(v)], u[i], v)
	}
}

func multiplyPlain(dst, x []float64) {
	for j, v := range x[:len(dst)] {
		dst[j] *= v
	}
}

func addSquaresPlain(dst []float64, a float64, x []float64) {
	x = x[:len(dst)]
	for j, v := range x {
		dst[j] += a * v * v
	}
}

func enclosePlain(least, most, x []float64) {
	least, most = least[:len(x)], most[:len(x)]
	for j, v := range x {
		if v < least[j] {
			least[j] = v
		}
		if v > most[j] {
			most[j] = v
		}
	}
}

func firstBeyondPlain(x, dx []float64, skip []bool, t, now, then float64) int {
	dx = dx[:len(x)]
	for j, v := range x {
		if !(math.Abs(v) < now && math.Abs(v+t*dx[j]) < then) && !skip[j] {
			return j
		}
	}
	return len(x)
}

func clearancePlain(dst, least, most, down, up, scale []float64) {
	for j, margin := range dst {
		dst[j] = (min(up[j]-most[j], down[j]+least[j]) - margin) * scale[j]
	}
}

func combineGroupsPlain(dst *[Group]float64, groups []float64, stride int, index []int32, c []float64) (inside bool) {
	var s0, s1, s2, s3, s4, s5, s6, s7 float64
	for k, i := range index {
		v, g := c[k], (*[Group]float64)(groups[int(i)*stride:])
		s0, s1, s2, s3 = s0+v*g[0], s1+v*g[1], s2+v*g[2], s3+v*g[3]
		s4, s5, s6, s7 = s4+v*g[4], s5+v*g[5], s6+v*g[6], s7+v*g[7]
	}
	*dst = [Group]float64{s0, s1, s2, s3, s4, s5, s6, s7}
	return true
}

// addProductsPlain sums a stretch of each row of dst apart, as the assembly does in registers.
func addProductsPlain(dst, c, rows [][]float64, first, from int) {
	var weights [depth]float64
	var sums [256]float64
	for p, out := range dst {
		for i := range rows {
			weights[i] = c[i][first+p]
		}
		for j := 0; j < len(dst[0]); j += len(sums) {
			sum := sums[:min(len(sums), len(dst[0])-j)]
			clear(sum)
			addCombinationPlain(sum, rows, weights[:len(rows)], from+j)
			axpyPlain(out[j:][:len(sum)], 1, sum)
		}
	}
}
