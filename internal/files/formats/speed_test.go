package formats

import (
	"io"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"gapscope/internal/data"
)

func BenchmarkRead(b *testing.B) {
	const side, rows, cols = 4096, 200, 20000
	random := rand.New(rand.NewPCG(1, 2))
	values := make([]float64, side*side)
	for k := range values {
		values[k] = float64(k%side)/side + 0.05*random.NormFloat64()
	}
	for name, write := range map[string]func(io.Writer) error{
		"4096x4096.png": func(w io.Writer) error {
			return WriteImage(w, ".png", &data.Image{Planes: 1, Height: side, Width: side, Pix: values})
		},
		"200x20000.npy": func(w io.Writer) error { return WriteNPY(w, []int{rows, cols}, values[:rows*cols]) },
		"200x20000.csv": func(w io.Writer) error {
			c := NewCSV(w)
			for k, v := range values[:rows*cols] {
				if c.Number(v); k%cols == cols-1 {
					c.EndRow()
				}
			}
			return c.Flush()
		},
	} {
		b.Run(name, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), name)
			check(b, WriteFile(path, write))
			b.ReportAllocs()
			for b.Loop() {
				var err error
				if kindOf(name) == data.KindImage {
					_, err = new(Files).Image(path)
				} else {
					_, err = new(Files).Matrix(path)
				}
				check(b, err)
			}
		})
	}
}
