package formats

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
	"gapscope/internal/files/formats/picture/tiff"
)

func seed(f *testing.F, patterns ...string) {
	for _, pattern := range patterns {
		for _, path := range fixtures(f, pattern) {
			f.Add(contents(f, path))
		}
	}
}

// wellFormed checks what every reader promises: plain words, and as many finite
// values as the shape says.
func wellFormed(t *testing.T, values []float64, count int, words ...[]string) {
	t.Helper()
	if len(values) != count || slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) {
		t.Errorf("want %d finite values, got %v", count, values)
	}
	for _, word := range slices.Concat(words...) {
		if word != text.Plain(word) {
			t.Errorf("%q is not plain", word)
		}
	}
}

func wellFormedMatrix(t *testing.T, m *data.Matrix) {
	t.Helper()
	fits := func(names []string, n int) bool { return n > 0 && (names == nil || len(names) == n) }
	if !fits(m.ColumnNames, m.Cols) || !fits(m.RowNames, m.Rows) {
		t.Fatalf("got %+v", m)
	}
	if m.Dense != nil {
		wellFormed(t, m.Dense, m.Rows*m.Cols, m.Notes, m.ColumnNames, m.RowNames)
		return
	}
	wellFormed(t, m.V, len(m.I), m.Notes)
	for k, i := range m.I {
		if j := m.J[k]; i < 0 || i >= m.Rows || j < 0 || j >= m.Cols {
			t.Errorf("entry (%d, %d) is outside %d×%d", i, j, m.Rows, m.Cols)
		}
	}
}

func fuzzMatrix(t *testing.T, content []byte) {
	if m, err := piped(content).Matrix("-"); err != nil {
		expect.Refused(t, err, "standard input")
	} else {
		wellFormedMatrix(t, m)
	}
}

func FuzzTable(f *testing.F) {
	seed(f, "*/*.csv", "real/*.txt")
	f.Add([]byte("Title\n\n# x y\n\"x\" y\n(m) (s)\n\"1\" 1,5 2 # c\n2 1.234,5 NA\nTotal 1 2\n"))
	f.Add([]byte("sep=,\ny\n1,05\n\"\"\n-inf\n"))
	f.Add([]byte(labelled))
	f.Fuzz(fuzzTable)
}

func fuzzTable(t *testing.T, content []byte) {
	fuzzMatrix(t, content)
	if v, err := piped(content).Vector("-"); err == nil {
		wellFormed(t, v.Values, max(1, len(v.Values)), v.Notes)
	}
	for _, query := range []data.Query{
		{Target: "y"},
		{Target: "2", Classes: true},
		{Target: "y", Either: true, Encode: true, Prepare: true},
		{Target: "1", Either: true, Encode: true},
		{Target: "1", Weights: "2", Include: []string{"3"}},
		{Target: "y", Groups: "1", Categorical: []string{"x"}},
		{},
	} {
		if table, err := piped(content).Table("-", query); err == nil {
			wellFormedMatrix(t, &table.Features)
			wellFormed(t, table.Values, table.Features.Rows-len(table.Labels), table.Labels)
		}
	}
	for _, uses := range [][]data.Use{
		{},
		{{Name: "x", Role: data.Number}},
		{{Name: "y", Role: data.Category, Levels: []string{"1", "x"}}, {Name: "1", Role: data.Number}},
		{{Name: "column 2", Role: data.Number}},
	} {
		table, err := piped(content).Table("-", data.Query{Layout: uses})
		if err == nil && (table.Features.Rows == 0 || table.Features.Cols != len(uses)) {
			t.Errorf("got %+v", table.Features)
		}
	}
	if _, err := piped(content).Survey("-"); err != nil {
		expect.Refused(t, err, "standard input")
	}
}

// Mutated bytes seldom make a near-table, where the layout rules interact.
func TestJumbledTables(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	cells := []string{
		"0", "1", "2", "1.5", "1,234", "05", "", "", "y", "x", "NA", "inf",
		`""`, `"1"`, "#", "(m)", "Total", "a 1", "None", "5%", "$1", "true", "1:2", "#x",
	}
	for range 3000 {
		var lines []string
		separator := string(",;\t "[random.IntN(4)])
		width := 1 + random.IntN(4)
		for range 1 + random.IntN(6) {
			row := make([]string, width+random.IntN(5)/4-random.IntN(5)/4)
			for j := range row {
				row[j] = cells[random.IntN(1+random.IntN(len(cells)))]
			}
			lines = append(lines, strings.Join(row, separator))
		}
		fuzzTable(t, []byte(strings.Join(lines, "\n")))
	}
}

func FuzzNumPy(f *testing.F) {
	seed(f, "real/*.np?")
	f.Fuzz(fuzzMatrix)
}

func FuzzMatrixMarket(f *testing.F) {
	seed(f, "*/*.mtx")
	f.Fuzz(fuzzMatrix)
}

func FuzzMAT(f *testing.F) {
	seed(f, "real/*.mat")
	f.Add(bigEndianMAT(2, 2, "1234"))
	f.Fuzz(fuzzMatrix)
}

func FuzzPicture(f *testing.F) {
	seed(f, "pictures/grey-8.*", "pictures/turned-6.jpg", "real/fortran.npy", "tiff/*", "pictures/bilevel*.tif")
	f.Fuzz(func(t *testing.T, content []byte) {
		if img, err := piped(content).Image("-"); err == nil {
			wellFormed(t, img.Pix, max(1, img.Planes*img.Height*img.Width), img.Notes)
		} else if tiff.Recognise(content) && strings.Contains(err.Error(), "runtime error") {
			t.Errorf("the TIFF reader panicked: %v", err)
		}
	})
}

func FuzzWAV(f *testing.F) {
	seed(f, "sounds/*")
	f.Add([]byte(riff + chunk("LIST", 3, "abc") + extensible(mono, "\x01") + chunk("data", 0, samples)))
	f.Fuzz(func(t *testing.T, content []byte) {
		if s, err := piped(content).Sound("-"); err == nil {
			for _, channel := range s.Channels {
				wellFormed(t, channel, max(1, len(s.Channels[0])), s.Notes)
			}
		}
	})
}
