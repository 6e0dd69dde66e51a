package blur

import "gapscope/internal/numeric/kernel"

// minWork is the least number of products that repays a thread.
const minWork = 32 << 10

// direct sums the products, one row of the result at a time.
type direct struct {
	Problem
	terms []term
	// margin is how far the terms reach along a row.
	margin int
	team   *kernel.Team
	bands  []band

	dst, src               []float64
	applyPart, adjointPart func(part int)
}

// band is one thread's workspace.
type band struct {
	// lines has, for each term, a row filtered down the columns, between two double margins.
	lines [][]float64
	// wide is a row with its margins.
	wide []float64
	// rows and weights are those of the sum under way.
	rows    [][]float64
	weights []float64
	_       [128]byte // keeps bands on separate cache lines
}

// products counts the multiplications for one pixel.
func products(terms []term) (count int) {
	for _, t := range terms {
		count += len(t.down) + len(t.across)
	}
	return count
}

func newDirect(p Problem, team *kernel.Team) *direct {
	d := &direct{Problem: p, terms: p.Kernel.terms(), margin: p.Kernel.Width / 2, team: team}
	rows, work := p.Planes*p.Height, products(d.terms)
	d.bands = make([]band, max(1, min(team.Size(), rows, rows*p.Width*work/minWork)))
	for i := range d.bands {
		b := &d.bands[i]
		b.wide, b.rows, b.weights = make([]float64, p.Width+2*d.margin), make([][]float64, 0, 2*work), make([]float64, 0, 2*work)
		for range d.terms {
			b.lines = append(b.lines, make([]float64, p.Width+4*d.margin))
		}
	}
	d.applyPart = func(part int) { d.eachRow(part, (*direct).applyRow) }
	d.adjointPart = func(part int) { d.eachRow(part, (*direct).adjointRow) }
	return d
}

func (d *direct) Apply(dst, x []float64)   { d.run(dst, x, d.applyPart) }
func (d *direct) Adjoint(dst, y []float64) { d.run(dst, y, d.adjointPart) }

func (d *direct) run(dst, src []float64, part func(int)) {
	d.dst, d.src = dst, src
	d.team.Run(len(d.bands), part)
	d.dst, d.src = nil, nil
}

func (d *direct) eachRow(part int, filter func(d *direct, b *band, dst, plane []float64, i int)) {
	rows, size := d.Planes*d.Height, d.Height*d.Width
	for row := part * rows / len(d.bands); row < (part+1)*rows/len(d.bands); row++ {
		filter(d, &d.bands[part], d.dst[row*d.Width:][:d.Width], d.src[row/d.Height*size:][:size], row%d.Height)
	}
}

func (b *band) add(weight float64, row []float64) {
	b.rows, b.weights = append(b.rows, row), append(b.weights, weight)
}

// sum sets dst to the sum of what was added.
func (b *band) sum(dst []float64) {
	kernel.Combine(dst, b.rows, b.weights)
	b.rows, b.weights = b.rows[:0], b.weights[:0]
}

func (d *direct) applyRow(b *band, dst, plane []float64, i int) {
	w, m := d.Width, d.margin
	for k, t := range d.terms {
		for _, tap := range t.down {
			b.add(tap.weight, plane[mirror(i+tap.offset, d.Height)*w:])
		}
		line := b.lines[k][m:][:w+2*m]
		b.sum(line[m:][:w])
		extend(line, m)
	}
	for k, t := range d.terms {
		for _, tap := range t.across {
			b.add(tap.weight, b.lines[k][2*m+tap.offset:])
		}
	}
	b.sum(dst)
}

func (d *direct) adjointRow(b *band, dst, plane []float64, i int) {
	w, m := d.Width, d.margin
	for k, t := range d.terms {
		for _, tap := range t.down {
			// Row i shows at the positions i and −1−i, and at those a period away.
			for _, position := range [2]int{i, 2*d.Height - 1 - i} {
				if from := modulo(position-tap.offset, 2*d.Height); from < d.Height {
					b.add(tap.weight, plane[from*w:])
				}
			}
		}
		line := b.lines[k]
		b.sum(line[2*m:][:w])
		clear(line[m : 2*m])
		clear(line[2*m+w:][:m])
	}
	for k, t := range d.terms {
		for _, tap := range t.across {
			b.add(tap.weight, b.lines[k][m-tap.offset:])
		}
	}
	b.sum(b.wide)
	fold(dst, b.wide)
}

// extend fills the two margins of a row with its mirror images.
func extend(wide []float64, margin int) {
	row := wide[margin : len(wide)-margin]
	for j := range margin {
		wide[margin-1-j], wide[margin+len(row)+j] = row[mirror(j, len(row))], row[mirror(len(row)+j, len(row))]
	}
}

// fold is the transpose of extend: it sets row to the middle of wide plus its mirrored margins.
func fold(row, wide []float64) {
	margin := (len(wide) - len(row)) / 2
	copy(row, wide[margin:])
	for j := range margin {
		row[mirror(j, len(row))] += wide[margin-1-j]
		row[mirror(len(row)+j, len(row))] += wide[margin+len(row)+j]
	}
}
