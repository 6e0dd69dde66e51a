package kernel

const (
	// WorthAThread is the least number of matrix entries that repays a thread.
	WorthAThread = 24 << 10
	// minColumns is the narrowest strip of a Combine that still streams well.
	minColumns = 64
	// grain aligns the cuts with cache lines of dst and with groups of rows.
	grain = 8
)

// product holds the arguments of a matrix-vector product while a Team runs it.
// Every entry of dst is computed whole by one thread, so cuts change no bit.
type product struct {
	dst, vector   []float64
	rows          [][]float64
	parts         int
	combine, dots func(part int)
}

// bind makes the closures once, so that a product does not allocate.
func (p *product) bind() {
	p.combine = func(part int) {
		from, to := p.cut(part), p.cut(part+1)
		combine(p.dst[from:to], p.rows, p.vector, from)
	}
	p.dots = func(part int) {
		from, to := p.cut(part), p.cut(part+1)
		dots(p.dst[from:to], p.rows[from:to], p.vector)
	}
}

// cut returns the index of dst at which a part begins.
func (p *product) cut(part int) int {
	if part == p.parts {
		return len(p.dst)
	}
	return part * len(p.dst) / p.parts / grain * grain
}

// Combine is [Combine], bit for bit, on as many threads as pay.
func (t *Team) Combine(dst []float64, rows [][]float64, c []float64) {
	parts := min(t.Size(), len(rows)*len(dst)/WorthAThread, len(dst)/minColumns)
	if parts <= 1 {
		Combine(dst, rows, c)
		return
	}
	mustCover(rows, len(c), len(dst))
	t.multiply(parts, t.product.combine, dst, rows, c)
}

// Dots is [Dots], bit for bit, on as many threads as pay.
func (t *Team) Dots(dst []float64, rows [][]float64, x []float64) {
	parts := min(t.Size(), len(rows)*len(x)/WorthAThread, len(dst)/grain)
	if parts <= 1 {
		Dots(dst, rows, x)
		return
	}
	mustCover(rows, len(dst), len(x))
	t.multiply(parts, t.product.dots, dst, rows, x)
}

func (t *Team) multiply(parts int, work func(int), dst []float64, rows [][]float64, vector []float64) {
	p := &t.product
	p.parts = parts
	p.dst, p.vector = dst, vector
	p.rows = rows
	t.Run(parts, work)
	// The Team must not keep the arguments alive.
	p.dst, p.vector = nil, nil
	p.rows = nil
}
