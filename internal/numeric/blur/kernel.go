package blur

import (
	"math"
	"slices"
)

// Kernel has odd sides, and its values row by row.
type Kernel struct {
	Height, Width int
	Values        []float64
}

// kernelTol is the error, relative to the largest entry, within which a kernel is a product
// or symmetric. It is the rounding of one that was computed as such.
const kernelTol = 2e-15

// reach returns how far the kernel extends from its middle, down and across.
func (k Kernel) reach() (down, across int) { return k.Height / 2, k.Width / 2 }

// at returns the weight of the pixel that lies so far down and across from the result's.
func (k Kernel) at(down, across int) float64 {
	return k.Values[(k.Height/2-down)*k.Width+k.Width/2-across]
}

// each visits the entries, with their offsets as in at.
func (k Kernel) each(visit func(down, across int, weight float64)) {
	for i, v := range k.Values {
		visit(k.Height/2-i/k.Width, k.Width/2-i%k.Width, v)
	}
}

// wrapped returns a kernel with the same effect that reaches no further than the picture is
// large. A mirrored picture repeats after twice its size.
func (k Kernel) wrapped(height, width int) Kernel {
	r, c := k.reach()
	if r <= height && c <= width {
		return k
	}
	r, c = min(r, height), min(c, width)
	small := Kernel{2*r + 1, 2*c + 1, make([]float64, (2*r+1)*(2*c+1))}
	wrap := func(offset, n int) int {
		offset %= 2 * n
		if offset > n {
			return offset - 2*n
		}
		if offset < -n {
			return offset + 2*n
		}
		return offset
	}
	k.each(func(down, across int, weight float64) {
		small.Values[(r-wrap(down, height))*small.Width+c-wrap(across, width)] += weight
	})
	return small
}

// tap is a weight of a filter in one dimension.
type tap struct {
	offset int
	weight float64
}

// taps lists the weights within reach that are not zero.
func taps(reach int, weight func(offset int) float64) (list []tap) {
	for offset := -reach; offset <= reach; offset++ {
		if w := weight(offset); w != 0 {
			list = append(list, tap{offset, w})
		}
	}
	return list
}

// term is a filter down the columns, followed by one along the rows.
type term struct{ down, across []tap }

// terms writes the kernel as a sum: of one term if it is a product, else of one for each column.
func (k Kernel) terms() (list []term) {
	r, c := k.reach()
	// If the kernel is a product, it is that of the row and the column through its largest entry.
	var pivot float64
	var row, column int
	k.each(func(down, across int, weight float64) {
		if math.Abs(weight) > math.Abs(pivot) {
			pivot = weight
			row, column = down, across
		}
	})
	down := func(i int) float64 { return k.at(i, column) }
	across := func(j int) float64 { return k.at(row, j) / pivot }
	if pivot != 0 && k.equals(func(i, j int) float64 { return down(i) * across(j) }) {
		return []term{{taps(r, down), taps(c, across)}}
	}
	for j := -c; j <= c; j++ {
		if column := taps(r, func(i int) float64 { return k.at(i, j) }); column != nil {
			list = append(list, term{column, []tap{{j, 1}}})
		}
	}
	return list
}

// equals reports whether the weights are those given, up to rounding.
func (k Kernel) equals(other func(down, across int) float64) bool {
	tolerance := kernelTol * max(slices.Max(k.Values), -slices.Min(k.Values))
	same := true
	k.each(func(down, across int, weight float64) {
		same = same && math.Abs(weight-other(down, across)) <= tolerance
	})
	return same
}

// IsSymmetric reports whether the kernel is its own mirror image, both up-down and left-right.
func (k Kernel) IsSymmetric() bool {
	upDown := func(i, j int) float64 { return k.at(-i, j) }
	leftRight := func(i, j int) float64 { return k.at(i, -j) }
	return k.equals(upDown) && k.equals(leftRight)
}

// modulo returns i mod n, from 0 to n−1.
func modulo(i, n int) int {
	if i >= 0 && i < n {
		return i
	}
	return (i%n + n) % n
}

// Mirror returns the pixel, of n, that position i shows: … 1 0 | 0 1 … n−1 | n−1 n−2 …
func Mirror(i, n int) int {
	i = modulo(i, 2*n)
	return min(i, 2*n-1-i)
}
