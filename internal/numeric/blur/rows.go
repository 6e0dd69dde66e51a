package blur

import "slices"

// The two loops use each vector that they load four times, for loads are what limits a plain sum.
const (
	// group is how many rows are filtered down the columns at once.
	group = 4
	// A comb filter has so many taps, its teeth, which lie one vector apart.
	teeth, lanes = 4, 4
	// combReach is how far its last tooth lies beyond its first.
	combReach = (teeth - 1) * lanes
)

// source is a row with its weight in each row of a group.
type source struct {
	row     []float64
	weights [group]float64
}

// comb adds Σₜ weights[t]·row[j + t·lanes] to entry j.
type comb struct {
	row     []float64
	weights [teeth]float64
}

// kernels are the loops, in assembly or in plain Go. Both overwrite dst.
type kernels struct {
	down  func(dst *[group][]float64, sources []source)
	along func(dst []float64, combs []comb)
}

// appendCombs adds those whose sum is Σ weight·line[j + origin + sign·offset], over the taps.
func appendCombs(combs []comb, line []float64, taps []tap, origin, sign int) []comb {
	taps = slices.Clone(taps)
	if sign < 0 {
		slices.Reverse(taps)
	}
	for len(taps) > 0 {
		start := origin + sign*taps[0].offset
		c := comb{row: line[start:]}
		taps = slices.DeleteFunc(taps, func(t tap) bool {
			beyond := origin + sign*t.offset - start
			if beyond%lanes != 0 || beyond > combReach {
				return false
			}
			c.weights[beyond/lanes] = t.weight
			return true
		})
		combs = append(combs, c)
	}
	return combs
}

func downPlain(dst *[group][]float64, sources []source) {
	for r, line := range dst {
		clear(line)
		for i := range sources {
			addRow(line, sources[i].weights[r], sources[i].row)
		}
	}
}

func alongPlain(dst []float64, combs []comb) {
	clear(dst)
	for _, c := range combs {
		for t, weight := range c.weights {
			addRow(dst, weight, c.row[t*lanes:])
		}
	}
}

func addRow(dst []float64, weight float64, row []float64) {
	if weight != 0 {
		for j, v := range row[:len(dst)] {
			dst[j] += weight * v
		}
	}
}
