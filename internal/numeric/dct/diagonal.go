package dct

// strip is how many columns are gathered at a time: one cache line of each row.
const strip = 8

// Diagonal multiplies each cosine coefficient of an image plane by a gain of its own. It serves
// one goroutine at a time.
type Diagonal struct {
	down, across   *Plan
	gains, columns []float64
}

// NewDiagonal keeps the gains, which are laid out as the image.
func NewDiagonal(height, width int, gains []float64) *Diagonal {
	return &Diagonal{down: New(height), across: New(width), gains: gains, columns: make([]float64, strip*height)}
}

// Apply overwrites the row-major plane x.
func (d *Diagonal) Apply(x []float64) {
	h, w := d.down.n, d.across.n
	for i := range h {
		d.across.Forward(x[i*w:][:w], x[i*w:][:w])
	}
	for from := 0; from < w; from += strip {
		count := min(strip, w-from)
		for i := range h {
			for j, v := range x[i*w+from:][:count] {
				d.columns[j*h+i] = v
			}
		}
		for j := range count {
			column := d.columns[j*h:][:h]
			d.down.Forward(column, column)
			for i := range column {
				column[i] *= d.gains[i*w+from+j]
			}
			d.down.Inverse(column, column)
		}
		for i := range h {
			for j := range count {
				x[i*w+from+j] = d.columns[j*h+i]
			}
		}
	}
	for i := range h {
		d.across.Inverse(x[i*w:][:w], x[i*w:][:w])
	}
}
