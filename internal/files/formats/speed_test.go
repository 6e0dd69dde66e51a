package formats

import (
	"fmt"
	"io"
	"math/rand/v2"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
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
				c.Number(v)
				if k%cols == cols-1 {
					c.EndRow()
				}
			}
			return c.Flush()
		},
	} {
		b.Run(name, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), name)
			expect.NoError(b, WriteFile(path, write))
			b.ReportAllocs()
			for b.Loop() {
				var err error
				if kindOf(name) == data.KindImage {
					_, err = new(Files).Image(path)
				} else {
					_, err = new(Files).Matrix(path)
				}
				expect.NoError(b, err)
			}
		})
	}
}

func BenchmarkTable(b *testing.B) {
	const cells, repeats = 1_000_000, 10
	short := func(_, _ int, v float64) string { return strconv.FormatFloat(v, 'g', 6, 64) }
	except := func(column int, cell func(i int, v float64) string) func(i, j int, v float64) string {
		return func(i, j int, v float64) string {
			if j == column {
				return cell(i, v)
			}
			return short(i, j, v)
		}
	}
	for _, c := range []struct {
		name, separator string
		cols            int
		cell            func(i, j int, v float64) string
	}{
		{"short", ",", 50, short},
		{"narrow", ",", 2, short},
		{"wide", ",", 50_000, short},
		{"spaces", " ", 50, short},
		{"long", ",", 50, func(_, _ int, v float64) string { return strconv.FormatFloat(v, 'g', 17, 64) }},
		{"whole", ",", 50, func(_, _ int, v float64) string { return strconv.Itoa(int(50 * v)) }},
		{"quoted", ",", 50, func(i, j int, v float64) string { return `"` + short(i, j, v) + `"` }},
		{"commas", ";", 50, func(i, j int, v float64) string { return strings.Replace(short(i, j, v), ".", ",", 1) }},
		{"gaps", ",", 50, func(i, j int, v float64) string {
			if v > 2.5 {
				return "NA"
			}
			return short(i, j, v)
		}},
		{"names", ",", 10, except(0, func(i int, _ float64) string { return fmt.Sprintf(`"Doe, J%d"`, i) })},
		{"dates", ",", 10, except(0, func(i int, _ float64) string { return fmt.Sprintf("2024-%02d-%02d 12:30", 1+i%12, 1+i%28) })},
		{"category", ",", 10, except(0, func(i int, _ float64) string { return []string{"north", "south", "east"}[i%3] })},
		{"money", ",", 10, except(0, func(_ int, v float64) string { return fmt.Sprintf("$%.2f", 100+v) })},
	} {
		b.Run(c.name, func(b *testing.B) {
			random := rand.New(rand.NewPCG(1, 2))
			line := func(cell func(j int) string) string {
				row := make([]string, c.cols)
				for j := range row {
					row[j] = cell(j)
				}
				return strings.Join(row, c.separator) + "\n"
			}
			var body strings.Builder
			for i := range cells / c.cols {
				body.WriteString(line(func(j int) string { return c.cell(i, j, random.NormFloat64()) }))
			}
			path := saved(b, "a.csv", line(func(j int) string { return "x" + strconv.Itoa(j) })+strings.Repeat(body.String(), repeats))
			b.SetBytes(int64(repeats * body.Len()))
			b.ReportAllocs()
			for b.Loop() {
				_, err := new(Files).Table(path, data.Query{Target: "x1", Encode: true})
				expect.NoError(b, err)
			}
		})
	}
}
