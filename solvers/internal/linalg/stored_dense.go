package linalg

import (
	"math"
	"slices"

	"gapscope/internal/numeric/kernel"
)

const (
	// strip is how many columns are taken at a time, so that their sums stay in the cache.
	strip = 960
	// gathered is how many rows are gathered at a time. It is a multiple of the depth of
	// [kernel.AddProducts], whose rounding is then that of one call.
	gathered = 32
)

// denseStored is the [Stored] of a dense matrix.
type denseStored struct {
	rows            [][]float64
	team            *kernel.Team
	norms           []float64
	images, weights workspace
	compact         compact
	// scratch has one for each thread.
	scratch []workspace
}

func (d *denseStored) Cost() int         { return len(d.rows) * len(d.rows[0]) }
func (d *denseStored) Rounding() float64 { return kernel.ProductsRounding(len(d.rows)) }

// inStrips shares n columns between the threads, and gives each a workspace.
func (d *denseStored) inStrips(n int, work func(w *workspace, begin, end int)) {
	const tile = 24
	threads := d.team.Size()
	strips := (n + strip*threads - 1) / (strip * threads) * threads
	inRanges(d.team, n, (n+strips*tile-1)/(strips*tile)*tile, func(part, begin, end int) { work(&d.scratch[part], begin, end) })
}

func (d *denseStored) Norms() []float64 {
	if d.norms == nil {
		d.norms = make([]float64, len(d.rows[0]))
		d.inStrips(len(d.norms), func(w *workspace, begin, end int) {
			squares := w.zeros(1, end-begin)[0]
			for _, row := range d.rows {
				kernel.AddSquares(squares, 1, row[begin:end])
			}
			for k, square := range squares {
				d.norms[begin+k] = math.Sqrt(square)
			}
		})
	}
	return d.norms
}

func (d *denseStored) Images(xs []Vector) [][]float64 {
	support, images := Support(xs), d.images.zeros(len(d.rows), len(xs))
	rows, width, places := d.at(support)
	// Gathering a quarter of a row takes as long as reading all of it.
	whole := 4*len(support) > width
	if !whole {
		width = len(support)
	}
	weights := d.weights.zeros(len(xs), width)
	Tabulate(xs, support, func(position, t int, v float64) {
		if whole {
			position = places[position]
		}
		weights[t][position] = v
	})
	inRanges(d.team, len(d.rows), gathered, func(_, begin, end int) {
		var picked []float64
		for i, row := range rows[begin:end] {
			if !whole {
				picked = Resize(picked, len(support))
				row = Gather(picked, row, places)
			}
			kernel.Dots(images[begin+i], weights, row[:width])
		}
	})
	return images
}

// at returns rows of some width that have these columns, and where.
func (d *denseStored) at(columns []int) (rows [][]float64, width int, places []int) {
	if slots, kept := d.compact.slots(columns); kept {
		return d.compact.rows, len(d.compact.kept), slots
	}
	return d.rows, len(d.rows[0]), columns
}

func (d *denseStored) Enclose(e *Envelope, u [][]float64, terms ...Term) {
	rows, weights := d.rows, u
	if len(terms) > 0 || hasNil(u) {
		rows, weights = nil, nil
		for i, row := range u {
			if row != nil {
				rows, weights = append(rows, d.rows[i]), append(weights, row)
			}
		}
		for _, term := range terms {
			rows, weights = append(rows, term.Line), append(weights, term.Weights)
		}
	}
	if len(rows) == 0 {
		clear(e.Last)
		kernel.Enclose(e.Least, e.Most, e.Last)
		return
	}
	last := len(weights[0]) - 1
	d.inStrips(len(e.Last), func(w *workspace, begin, end int) {
		sums := w.zeros(last+1, end-begin)
		kernel.AddProducts(sums, weights, rows, 0, begin)
		for _, sum := range sums[:last] {
			kernel.Enclose(e.Least[begin:end], e.Most[begin:end], sum)
		}
		copy(e.Last[begin:end], sums[last])
	})
}

func hasNil(rows [][]float64) bool {
	for _, row := range rows {
		if row == nil {
			return true
		}
	}
	return false
}

func (d *denseStored) Products(dst [][]float64, some, all []int) {
	if n := len(d.rows[0]); len(some) == n {
		for p, row := range d.team.Gram(len(d.rows), n, func(dst []float64, i int) { copy(dst, d.rows[i]) }) {
			copy(dst[p], row)
		}
		return
	}
	// The products are taken with every column at hand.
	rows, width := d.rows, len(d.rows[0])
	if 2*len(all) <= width {
		d.compact.keep(d.rows, all, d.team)
		rows, width = d.compact.rows, len(d.compact.kept)
		some, _ = d.compact.slots(some)
		all, _ = d.compact.slots(all)
	}
	inRanges(d.team, len(some), (len(some)/d.team.Size()/panel+1)*panel, func(part, begin, end int) {
		count := end - begin
		block := d.scratch[part].zeros(count+gathered, max(width, count))
		sums, weights := block[:count], block[count:]
		for p := range sums {
			sums[p] = sums[p][:width]
		}
		for chunk := range slices.Chunk(rows, gathered) {
			for k, row := range chunk {
				Gather(weights[k], row, some[begin:end])
			}
			kernel.AddProducts(sums, weights[:len(chunk)], chunk, 0, 0)
		}
		for p, sum := range sums {
			Gather(dst[begin+p], sum, all)
		}
	})
}
