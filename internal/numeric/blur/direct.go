package blur

import "gapscope/internal/numeric/kernel"

// minWork is the least number of products that repays a thread.
const minWork = 32 << 10

// direct sums the products, a group of rows at a time: first down the columns, then along the rows.
type direct struct {
	Problem
	terms []term
	// margin is how far the terms reach along a row.
	margin  int
	team    *kernel.Team
	kernels kernels
	workers []worker

	// The pass under way.
	dst, src []float64
	// These are bound once, so that a pass does not allocate.
	applyPart, adjointPart func(part int)
}

// worker is one thread's workspace.
type worker struct {
	// lines has, for each term, a group of rows filtered down the columns, each between two double margins.
	lines [][group][]float64
	// wide is a row with its margins.
	wide []float64
	// weights has, for each row that a group reads, its weight in each row of the group.
	weights [][group]float64
	// pattern is what the weights were last set for.
	pattern pattern
	// sources and target are the arguments of the kernel that filters down the columns.
	sources []source
	target  [group][]float64
	// The combs filter each row of the group along its length.
	applyCombs, adjointCombs [group][]comb
	_                        [128]byte // keeps workers on separate cache lines
}

// products counts the multiplications for one pixel.
func products(terms []term) (count int) {
	for _, t := range terms {
		count += len(t.down) + max(len(t.across), 2*teeth)
	}
	return count
}

func newDirect(p Problem, team *kernel.Team) *direct {
	d := &direct{
		Problem: p,
		terms:   p.Kernel.terms(),
		margin:  p.Kernel.Width / 2,
		team:    team,
		kernels: fastest(),
		workers: make([]worker, team.Size()),
	}
	_, sceneWidth := p.Scene()
	d.applyPart = func(part int) { d.part(part, p.Width, (*direct).ApplyRows) }
	d.adjointPart = func(part int) { d.part(part, sceneWidth, (*direct).AdjointRows) }
	return d
}

// worker makes a workspace on first use.
func (d *direct) worker(number int) *worker {
	w, m := &d.workers[number], d.margin
	if w.wide != nil {
		return w
	}
	w.wide = make([]float64, d.Width+2*m)
	w.lines = make([][group][]float64, len(d.terms))
	w.weights = make([][group]float64, d.Kernel.Height+group)
	w.sources = make([]source, 0, d.Kernel.Height+group)
	for k, t := range d.terms {
		for r := range group {
			line := make([]float64, d.Width+4*m+combReach)
			w.lines[k][r] = line
			w.applyCombs[r] = appendCombs(w.applyCombs[r], line, t.across, 2*m, 1)
			w.adjointCombs[r] = appendCombs(w.adjointCombs[r], line, t.across, m, -1)
		}
	}
	return w
}

func (d *direct) Apply(dst, x []float64)   { d.run(dst, x, d.applyPart) }
func (d *direct) Adjoint(dst, y []float64) { d.run(dst, y, d.adjointPart) }

func (d *direct) parts() int {
	rows := d.Planes * d.Height
	return max(1, min(len(d.workers), rows/group, rows*d.Width*products(d.terms)/minWork))
}

func (d *direct) run(dst, src []float64, part func(int)) {
	d.dst, d.src = dst, src
	d.team.Run(d.parts(), part)
	d.dst, d.src = nil, nil
}

func (d *direct) part(part, width int, rows func(d *direct, worker int, dst, src []float64, from int)) {
	all, parts := len(d.dst)/width, d.parts()
	from, to := part*all/parts, (part+1)*all/parts
	rows(d, part, d.dst[from*width:to*width], d.src, from)
}

// RowLength returns that of the rows of ApplyRows.
func (d *direct) RowLength() int { return d.Width }

// ApplyRows sets dst to as many rows of the result as it holds, from a row of the stack on. Workers
// are numbered like the threads of the team, and may run at once.
func (d *direct) ApplyRows(worker int, dst, x []float64, from int) {
	w, m := d.worker(worker), d.margin
	for len(dst) > 0 {
		count := d.filterDown(w, x, from, len(dst)/d.Width, false)
		for r := range count {
			if !d.Free {
				for k := range w.lines {
					extend(w.lines[k][r][m:][:d.Width+2*m], m)
				}
			}
			d.kernels.along(dst[:d.Width], w.applyCombs[r])
			dst = dst[d.Width:]
		}
		from += count
	}
}

// AdjointRows is ApplyRows for the transpose.
func (d *direct) AdjointRows(worker int, dst, y []float64, from int) {
	w, m := d.worker(worker), d.margin
	_, width := d.Scene()
	for len(dst) > 0 {
		count := d.filterDown(w, y, from, len(dst)/width, true)
		for r := range count {
			for k := range w.lines {
				clear(w.lines[k][r][m : 2*m])
				clear(w.lines[k][r][2*m+d.Width:][:m])
			}
			if d.Free {
				d.kernels.along(dst[:width], w.adjointCombs[r])
			} else {
				d.kernels.along(w.wide, w.adjointCombs[r])
				fold(dst[:width], w.wide)
			}
			dst = dst[width:]
		}
		from += count
	}
}

// shape is that of a plane. It extends beyond the frame by above rows at the top, and by left columns at the left.
type shape struct{ height, width, above, left int }

// shapes returns those of a product's argument and of its result.
func (d *direct) shapes(adjoint bool) (in, out shape) {
	frame := shape{height: d.Height, width: d.Width}
	var scene shape
	scene.height, scene.width = d.Scene()
	scene.above, scene.left = d.Margins()
	if adjoint {
		return frame, scene
	}
	return scene, frame
}

// filterDown fills the lines for at most so many rows of one plane, and returns how many. A row's
// sum runs from the top, so it does not depend on the group that it falls in.
func (d *direct) filterDown(w *worker, src []float64, from, most int, adjoint bool) (count int) {
	in, out := d.shapes(adjoint)
	planeSize := in.height * in.width
	plane := src[from/out.height*planeSize:][:planeSize]
	count = min(group, most, out.height-from%out.height)
	// first and top count from the top of the frame, so they are negative in the scene above it.
	h, reach := d.Height, d.Kernel.Height/2
	first := from%out.height - out.above
	top := max(-in.above, first-reach)
	// Away from the edges, every group has the same weights.
	now := pattern{inner: first >= reach && first+count+reach <= h, adjoint: adjoint, count: count}
	for k, t := range d.terms {
		unchanged := now.inner && now == w.pattern && len(d.terms) == 1
		if !unchanged {
			d.weigh(w, t.down, first, top, now)
		}
		w.sources = w.sources[:0]
		for i := range w.weights {
			if weights := &w.weights[i]; *weights != [group]float64{} {
				w.sources = append(w.sources, source{plane[(in.above+top+i)*in.width:][:in.width], *weights})
			}
		}
		for r := range group {
			w.target[r] = w.lines[k][r][2*d.margin-in.left:][:in.width]
		}
		d.kernels.down(&w.target, w.sources)
	}
	return count
}

// pattern is what the weights of a group depend on, if it is inner: out of reach of the edges.
type pattern struct {
	inner, adjoint bool
	count          int
}

// weigh sets the weights of the rows from top on, for a group that starts at row first.
func (d *direct) weigh(w *worker, taps []tap, first, top int, p pattern) {
	h := d.Height
	clear(w.weights)
	w.pattern = p
	for _, tap := range taps {
		for r := range p.count {
			i := first + r
			switch {
			case !p.adjoint && d.Free:
				w.weights[i+tap.offset-top][r] += tap.weight
			case !p.adjoint:
				w.weights[Mirror(i+tap.offset, h)-top][r] += tap.weight
			case d.Free:
				reader := i - tap.offset
				if reader >= 0 && reader < h {
					w.weights[reader-top][r] += tap.weight
				}
			default:
				// Row i shows at the positions i and −1−i, and at those a period away.
				for _, position := range [2]int{i, 2*h - 1 - i} {
					reader := modulo(position-tap.offset, 2*h)
					if reader < h {
						w.weights[reader-top][r] += tap.weight
					}
				}
			}
		}
	}
}

// extend fills the two margins of a row with its mirror images.
func extend(wide []float64, margin int) {
	row := wide[margin : len(wide)-margin]
	for j := range margin {
		wide[margin-1-j] = row[Mirror(j, len(row))]
		wide[margin+len(row)+j] = row[Mirror(len(row)+j, len(row))]
	}
}

// fold is the transpose of extend: it sets row to the middle of wide plus its mirrored margins.
func fold(row, wide []float64) {
	margin := (len(wide) - len(row)) / 2
	copy(row, wide[margin:])
	for j := range margin {
		row[Mirror(j, len(row))] += wide[margin-1-j]
		row[Mirror(len(row)+j, len(row))] += wide[margin+len(row)+j]
	}
}
