package formats

import (
	"bytes"
	"encoding/binary"
	"math"
	"os"
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
)

// The matrices that testdata/make.py saves.
var (
	reals  = []float64{1.5, 0, -2, 0, 0.25, 300}
	wholes = []float64{1, 0, 2, 0, 127, 3}
)

const (
	several   = "testdata/arrays/several.npz"
	workspace = "testdata/arrays/workspace.mat"
)

func TestMatricesFromOtherPrograms(t *testing.T) {
	for pattern, want := range map[string][]float64{"real/*": reals, "whole/*": wholes} {
		for _, path := range fixtures(t, pattern) {
			t.Run(path, func(t *testing.T) {
				m, err := new(Files).Matrix(path)
				expect.NoError(t, err)
				expect.Matrix(t, m, 2, want...)
				if sparse := strings.Contains(path, "sparse"); sparse != (m.Dense == nil) {
					t.Errorf("sparse should be %v", sparse)
				}
				m, err = piped(contents(t, path)).Matrix("-")
				expect.NoError(t, err)
				expect.Matrix(t, m, 2, want...)
			})
		}
	}
}

func TestMatrixMarketSymmetries(t *testing.T) {
	for pattern, want := range map[string][]float64{
		"symmetric*": {2, -1, 0, -1, 0, 4, 0, 4, 5},
		"skew*":      {0, 1, 0, -1, 0, -4, 0, 4, 0},
		"pattern*":   {1, 1, 0, 1, 0, 1, 0, 1, 1},
	} {
		for _, path := range fixtures(t, "arrays/"+pattern) {
			m, err := new(Files).Matrix(path)
			expect.NoError(t, err)
			expect.Matrix(t, m, 3, want...)
		}
	}
}

func TestBadMatrixMarket(t *testing.T) {
	const general = "%%MatrixMarket matrix coordinate real general\n"
	const symmetric = "%%MatrixMarket matrix coordinate real symmetric\n"
	for content, want := range map[string]string{
		"2 2 1\n1 1 5\n":                    "line 1: expected a banner",
		general + "2 2\n":                   "line 2: expected the numbers of rows, columns and entries",
		general + "2 2 1\n3 1 5\n":          `line 3, column 1: "3" is not an index from 1 to 2`,
		general + "2 2 1\n1 1 nan\n":        "line 3, column 3",
		general + "2 2 2\n1 1 5.00000\n":    "fewer entries",
		general + "2 2 1\n1 1 5\n2 2 5\n":   "line 4: there are more entries",
		symmetric + "2 3 0\n":               "cannot be symmetric",
		symmetric + "2 2 2\n1 2 5\n2 1 5\n": "entries in both",
		general + "0 0 0\n":                 "empty",
	} {
		_, err := new(Files).Matrix(saved(t, "A.MTX", content))
		expect.Refused(t, err, want)
	}
}

func TestPickingAVariable(t *testing.T) {
	mask := []float64{1, 0, 1, 0, 1, 1}
	cases := map[string][]float64{
		several + ":A":            reals,
		several + ":mask":         mask,
		workspace + ":a":          reals,
		workspace + ":mask":       mask,
		workspace + ":sparsemask": mask,
	}
	for _, class := range strings.Fields("int8 uint8 int16 uint16 int32 uint32 int64 uint64") {
		cases[workspace+":"+class] = wholes
	}
	for name, want := range cases {
		m, err := new(Files).Matrix(name)
		expect.NoError(t, err)
		expect.Matrix(t, m, 2, want...)
	}
	for name, want := range map[string][]float64{
		several + ":b": {1, -2.5, 4}, workspace + ":b": {1, -2.5, 4}, "testdata/arrays/series.csv": {1, -2.5, 4},
		several + ":scalar": {7}, several + ":tiny": {0x1p-24},
	} {
		v, err := new(Files).Vector(name)
		expect.NoError(t, err)
		expect.Equal(t, v.Values, want...)
	}
	m, err := new(Files).Matrix(several + ":b")
	expect.NoError(t, err)
	expect.Matrix(t, m, 1, 1, -2.5, 4)
	v, err := new(Files).Bounds(several + ":bounds")
	expect.NoError(t, err)
	expect.Equal(t, v.Values, 0, math.Inf(1))
	_, err = new(Files).Vector(several + ":bounds")
	expect.Refused(t, err, "entry 2: ∞ is not a finite number")
	_, err = new(Files).Vector(several + ":A")
	expect.Refused(t, err, "2×3; one row or one column")
}

func TestArraysThatAreNoMatrix(t *testing.T) {
	for name, want := range map[string]string{
		several:                        "pick one by adding :A",
		several + ":masc":              `did you mean "mask"`,
		several + ":complex":           "complex",
		several + ":objects":           "objects",
		several + ":records":           "records",
		several + ":nan":               "row 1, column 3: NaN",
		several + ":empty":             "empty (0×3)",
		several + ":rgb":               "2×3×3",
		workspace:                      "pick one by adding :A",
		workspace + ":complex":         "complex",
		workspace + ":options":         "is a struct",
		workspace + ":cells":           "is a cell array",
		"testdata/real/c.npy:A":        "leave out :A",
		"testdata/arrays/complex.mtx":  "complex",
		"testdata/arrays/dia.npz":      ".tocsr()",
		"testdata/arrays/version4.mat": "'-v7'",
	} {
		_, err := new(Files).Matrix(name)
		expect.Refused(t, err, want)
	}
	_, err := piped(matHeader("\x00\x02IM")).Matrix("-")
	expect.Refused(t, err, "version 7.3 cannot be read; in MATLAB, load it and save it again with save('file.mat', '-v7')")
}

func TestAnArrayAsATable(t *testing.T) {
	table, err := new(Files).Table("testdata/real/sparse.mat", data.Query{Target: "1"})
	expect.NoError(t, err)
	expect.Equal(t, table.Values, 1.5, 0)
	expect.Matrix(t, &table.Features, 2, 0, -2, 0.25, 300)
	expect.Equal(t, table.Features.ColumnNames, "column 2", "column 3")
}

func matHeader(version string) string { return "MATLAB" + strings.Repeat(" ", 118) + version }

// bigEndianMAT has a variable x of class double, whose numbers are stored as
// bytes, the way that MATLAB saves small whole numbers.
func bigEndianMAT(rows, cols uint32, numbers string) []byte {
	file := []byte(matHeader("\x01\x00MI"))
	for _, word := range []uint32{14, 48, 6, 8, 6, 0, 5, 8, rows, cols, 1<<16 | 1, 'x' << 24, uint32(len(numbers))<<16 | 2} {
		file = binary.BigEndian.AppendUint32(file, word)
	}
	return append(file, numbers...)
}

func TestBigEndianMATWithNarrowStorage(t *testing.T) {
	img, err := piped(bigEndianMAT(2, 2, "\x01\x02\x03\xff")).Image("-")
	expect.NoError(t, err)
	expect.Equal(t, img.Pix, 1, 3, 2, 255)
}

func TestDamageIsNeverMisread(t *testing.T) {
	for _, name := range []string{"c.npy", "deflated.npz", "plain.mat", "compressed.mat"} {
		content := contents(t, "testdata/real/"+name)
		path := saved(t, name, "")
		for n := range content {
			flipped := bytes.Clone(content)
			flipped[n] ^= 0x10
			damaged := [][]byte{content[:n]}
			if name == "deflated.npz" || name == "compressed.mat" { // These have checksums.
				damaged = append(damaged, flipped)
			}
			for _, file := range damaged {
				expect.NoError(t, os.WriteFile(path, file, 0o600))
				if m, err := new(Files).Matrix(path); err == nil {
					expect.Matrix(t, m, 2, reals...)
				}
			}
		}
	}
}
