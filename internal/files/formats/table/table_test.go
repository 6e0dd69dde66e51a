package table

import (
	"fmt"
	"io"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
)

var oddCells = []string{
	"", "NA", "inf", "0", "-0", "05", "1,234", "1.234", "0e+1", ".5", "5.", "+1", "1e5", "1 # c", " 2", "3 ",
	"5%", "$1,250", "true", "#x", "Total",
	`""`, `"1,5"`, `"a""b"`, `"`, "\"a\nb\"", "\"\n1,2\n#\n\n\"", "\xe9", "12345678901234567890",
}

// randomTable writes a table in some dialect, with columns of several kinds and a share of flaws.
func randomTable(random *rand.Rand) string {
	separator := []string{",", ";", "\t", " ", ", "}[random.IntN(5)]
	flaws := []float64{0, 0.01, 0.1, 0.5}[random.IntN(4)]
	mark := []string{".", ".", ","}[random.IntN(3)]
	quote := []string{"", "", `"`}[random.IntN(3)]
	kinds := random.Perm(7)[:1+random.IntN(4)]
	lines := []string{strings.Join([]string{"y", "x", "id", "z"}[:len(kinds)], separator)}[:min(1, random.IntN(5))]
	for i := range 1 + random.IntN(40) {
		row := make([]string, len(kinds))
		for j, kind := range kinds {
			v := random.NormFloat64()
			cell := []string{
				fmt.Sprintf("%.6g", v), fmt.Sprintf("%.17g", v), fmt.Sprintf("%.3f", 5+v), fmt.Sprintf("%.2e", v),
				strconv.Itoa(i), strconv.Itoa(i % 2), "abc"[i%3:],
			}[kind]
			row[j] = quote + strings.Replace(cell, ".", mark, 1) + quote
			if random.Float64() < flaws {
				row[j] = oddCells[random.IntN(len(oddCells))]
			}
		}
		line := strings.Join(row, separator)
		if random.Float64() < flaws {
			line = []string{"", "#" + line, line + separator, "a remark"}[random.IntN(4)]
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, []string{"\n", "\r\n"}[random.IntN(2)]) + "\n"[random.IntN(2):]
}

// outcomes spells out all that becomes of a table, for each way to ask for it.
func outcomes(open func(Want) (*Sheet, error)) (all []string) {
	for _, query := range []data.Query{
		{}, {Target: "y"}, {Target: "1", Either: true, Encode: true, Prepare: true, Missing: data.KeepGaps},
		{Target: "2", Weights: "1"}, {Layout: []data.Use{{Name: "x", Role: data.Number}, {Name: "y", Role: data.Number}}},
	} {
		want := WantFor(query)
		read := func(s *Sheet) string { return fmt.Sprintln(s.Table(query)) }
		if query.Target == "" && query.Layout == nil {
			want = Want{}
			read = func(s *Sheet) string { return fmt.Sprintln(s.Matrix()) }
		}
		if s, err := open(want); err != nil {
			all = append(all, err.Error())
		} else {
			all = append(all, read(s))
		}
	}
	return all
}

func fileOf(content string) *input.TextReader {
	return input.TextOfFile(io.NewSectionReader(strings.NewReader(content), 0, int64(len(content))))
}

func streamOf(content string) *input.TextReader {
	return input.TextOfStream(strings.NewReader(content))
}

// readsAsUsual compares outcomes with those of reading the content in the usual way.
func readsAsUsual(t *testing.T, content string, got []string) {
	t.Helper()
	usual := outcomes(func(want Want) (*Sheet, error) { return FromText(fileOf(content), want) })
	for k, want := range usual {
		if got[k] != want {
			t.Fatalf("%q gave\n%s\nand not\n%s", content, got[k], want)
		}
	}
}

func TestBlocksAndThreadsChangeNothing(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	random := rand.New(rand.NewPCG(1, 2))
	for _, threads := range []int{1, 2, 7} {
		runtime.GOMAXPROCS(threads)
		for range 150 {
			content := randomTable(random)
			inSmallBlocks := outcomes(func(want Want) (*Sheet, error) {
				text := fileOf(content)
				text.Block = 1 + random.IntN(100)
				return FromText(text, want)
			})
			readsAsUsual(t, content, inSmallBlocks)
		}
	}
}

// A cell that is kept as text meets none of the short cuts for decimals.
func TestDecimalsAreReadAsTheirTextIs(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 600 {
		content := randomTable(random)
		asText := outcomes(func(want Want) (*Sheet, error) {
			s, err := FromText(fileOf(content), want)
			if err != nil {
				return nil, err
			}
			s.cells.Pool = nil
			for _, r := range slices.Concat(s.cells.Rows, s.cells.Comments, s.cells.Marked, s.cells.MarkedText) {
				for j, cell := range r.Cells() {
					r.SetText(j, cell)
				}
			}
			return s, nil
		})
		readsAsUsual(t, content, asText)
	}
}
