package linalg

import (
	"context"
	"slices"

	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/scaling"
	"gapscope/internal/samples"
	"gapscope/model"
)

const (
	// strip is how many columns are taken at a time, so that their sums stay in the cache.
	strip = 960
	// gathered is how many rows are gathered at a time. It is a multiple of the depth of
	// [kernel.AddProducts], whose rounding is then that of one call.
	gathered = 32
)

// Dense is the [Stored] of a dense matrix.
type Dense struct {
	rows  [][]float64
	team  *kernel.Team
	norms []float64
	kept  compact
	*storage
}

// NewDense returns nil unless a is a dense matrix.
func NewDense(a model.Operator, team *kernel.Team) *Dense {
	if rows := storedRows(a); rows != nil {
		return &Dense{rows: rows, team: team, storage: takeStorage(team.Size())}
	}
	return nil
}

func (d *Dense) Cost() int         { return len(d.rows) * len(d.rows[0]) }
func (d *Dense) Rounding() float64 { return kernel.ProductsRounding(len(d.rows)) }

func (d *Dense) ProductsCost(some, all int) int {
	// A block product is blockGain times as quick as a pass. Fetching an entry of a column costs fetchCost.
	const blockGain, fetchCost = 5, 40
	return some * len(d.rows) * (all/blockGain + fetchCost)
}

// tile is the width that [kernel.AddProducts] is quickest at.
const tile = 24

// inStrips shares n columns between the threads, and gives each a workspace.
func (d *Dense) inStrips(n int, work func(w *workspace, begin, end int)) {
	threads := d.team.Size()
	// The number of strips is a multiple of that of the threads, and their width one of the tile.
	strips := (n + strip*threads - 1) / (strip * threads) * threads
	width := (n + strips*tile - 1) / (strips * tile) * tile
	inRanges(d.team, n, width, func(part, begin, end int) { work(&d.scratch[part], begin, end) })
}

// sumRows returns count vectors with an entry for each column, in strips of a width. add adds to them the
// share of a few rows, from row i on, in the columns from begin on.
func (d *Dense) sumRows(count, width int, add func(sums, rows [][]float64, i, begin int)) [][]float64 {
	// Bands of rows share out a narrow matrix. Their number does not follow that of the threads.
	const mostBands, leastBandRows, few = 8, 1024, 8
	m, n := len(d.rows), len(d.rows[0])
	strips := (n + width - 1) / width
	bands := max(1, min(mostBands/strips, m/leastBandRows))
	sums := kernel.NewMatrix(bands*count, n)
	d.team.Run(bands*strips, func(part int) {
		band, begin := part/strips, part%strips*width
		own := make([][]float64, count)
		for k := range own {
			own[k] = sums[band*count+k][begin:min(n, begin+width)]
		}
		for i, end := band*m/bands, (band+1)*m/bands; i < end; i += few {
			add(own, d.rows[i:min(end, i+few)], i, begin)
		}
	})
	for k, part := range sums[count:] {
		kernel.Axpy(sums[k%count], 1, part)
	}
	return sums[:count]
}

func (d *Dense) Norms() []float64 {
	if d.norms == nil {
		d.Correlations(make([]float64, len(d.rows)))
	}
	return d.norms
}

func (d *Dense) Correlations(b []float64) []float64 {
	sums := d.sumRows(2, 4*strip, func(sums, rows [][]float64, i, begin int) {
		kernel.AddMoments(sums[0], sums[1], rows, b[i:][:len(rows)], begin)
	})
	if d.norms == nil {
		d.norms = scaling.RootsOfRows(sums[1], d.rows, 0)
	}
	return sums[0]
}

func (d *Dense) Gradient(dst, misfit, x, b []float64) {
	sums := d.sumRows(1, len(x), func(sums, rows [][]float64, i, _ int) {
		part := misfit[i:][:len(rows)]
		kernel.Dots(part, rows, x)
		kernel.Axpy(part, -1, b[i:][:len(rows)])
		kernel.AddCombination(sums[0], rows, part)
	})
	copy(dst, sums[0])
}

func (d *Dense) Images(xs []Vector) [][]float64 {
	support := Support(xs)
	images := d.images.zeros(len(d.rows), len(xs))
	rows, width, places := d.rowsWith(support)
	// Gathering a quarter of a row takes as long as reading all of it.
	wholeRows := 4*len(support) > width
	if !wholeRows {
		width = len(support)
	}
	weights := d.weights.zeros(len(xs), width)
	Tabulate(xs, support, func(position, t int, v float64) {
		if wholeRows {
			position = places[position]
		}
		weights[t][position] = v
	})
	inRanges(d.team, len(d.rows), gathered, func(_, begin, end int) {
		var picked []float64
		for i, row := range rows[begin:end] {
			if !wholeRows {
				picked = Resize(picked, len(support))
				row = Gather(picked, row, places)
			}
			kernel.Dots(images[begin+i], weights, row[:width])
		}
	})
	return images
}

// rowsWith returns the narrowest rows that have these columns, their width, and the columns' places in them.
func (d *Dense) rowsWith(columns []int) (rows [][]float64, width int, places []int) {
	if slots, kept := d.kept.slots(columns); kept {
		return d.kept.rows, len(d.kept.columns), slots
	}
	return d.rows, len(d.rows[0]), columns
}

func (d *Dense) Enclose(e *Envelope, u [][]float64, terms ...Term) {
	rows, weights := slices.Clip(d.rows), slices.Clip(u)
	for _, term := range terms {
		rows = append(rows, term.Line)
		weights = append(weights, term.Weights)
	}
	d.enclose(e, rows, weights, len(u[0]))
}

// enclose is Enclose for so many combinations of some rows.
func (d *Dense) enclose(e *Envelope, rows, weights [][]float64, count int) {
	d.inStrips(len(e.Last), func(w *workspace, begin, end int) {
		sums := w.zeros(count, end-begin)
		kernel.AddProducts(sums, weights, rows, 0, begin)
		for _, sum := range sums[:count-1] {
			kernel.Enclose(e.Least[begin:end], e.Most[begin:end], sum)
		}
		copy(e.Last[begin:end], sums[count-1])
	})
}

// EncloseSparse is Enclose for some sparse u. If columns is not nil, it leaves the others alone, and Last.
func (d *Dense) EncloseSparse(e *Envelope, us []Vector, columns []int) {
	support := Support(us)
	rows := samples.Pick(d.rows, support)
	weights := d.weights.zeros(len(support), len(us))
	Tabulate(us, support, func(position, t int, v float64) { weights[position][t] = v })
	if columns == nil {
		d.enclose(e, rows, weights, len(us))
		return
	}
	picked := d.images.matrix(len(rows), len(columns))
	for i, row := range rows {
		Gather(picked[i], row, columns)
	}
	some := Envelope{samples.Pick(e.Least, columns), samples.Pick(e.Most, columns), make([]float64, len(columns))}
	d.enclose(&some, picked, weights, len(us))
	for k, j := range columns {
		e.Least[j], e.Most[j] = some.Least[k], some.Most[k]
	}
}

func (d *Dense) perColumn(size int) int {
	usesAllColumns := 2*size > len(d.rows[0])
	hasRoom := d.kept.rows != nil && size <= len(d.kept.rows[0])
	if usesAllColumns || hasRoom {
		return 0
	}
	return len(d.rows) * 3 / 2
}

func (d *Dense) Products(ctx context.Context, dst [][]float64, some, all []int) {
	if n := len(d.rows[0]); len(some) == n {
		gram := d.team.Gram(ctx, len(d.rows), n, func(dst []float64, i int) { copy(dst, d.rows[i]) })
		for p, row := range gram {
			copy(dst[p], row)
		}
		return
	}
	// The products are taken with every column of rows: the compact copy, unless all is most of A.
	rows, width := d.rows, len(d.rows[0])
	if 2*len(all) <= width {
		d.kept.keep(d.rows, all, &d.compact, d.team)
		rows, width = d.kept.rows, len(d.kept.columns)
		some, _ = d.kept.slots(some)
		all, _ = d.kept.slots(all)
	}
	perThread := (len(some)/d.team.Size()/panel + 1) * panel
	inRanges(d.team, len(some), perThread, func(part, begin, end int) {
		// Whole panels are the quickest, even with rows of zeros.
		count := (end - begin + panel - 1) / panel * panel
		block := d.scratch[part].zeros(count+gathered, padded(max(width, count)))
		sums, weights := block[:count], block[count:]
		for p := range sums {
			sums[p] = sums[p][:width]
		}
		for i := 0; i < len(rows) && !kernel.Stopped(ctx, i); i += gathered {
			chunk := rows[i:min(i+gathered, len(rows))]
			for k, row := range chunk {
				Gather(weights[k], row, some[begin:end])
			}
			kernel.AddProducts(sums, weights[:len(chunk)], chunk, 0, 0)
		}
		for p, sum := range sums[:end-begin] {
			Gather(dst[begin+p], sum, all)
		}
	})
}
