package formats

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"codeberg.org/sbinet/npyio"

	"gapscope/internal/files/formats/expect"
)

func writing(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

func alone(t *testing.T, path string) {
	t.Helper()
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestWriteFileIsAllOrNothing(t *testing.T) {
	path := saved(t, "x.csv", "old")
	failure := errors.New("failure")
	err := WriteFile(path, func(w io.Writer) error {
		_, err := w.Write(make([]byte, 1<<20))
		expect.NoError(t, err)
		return failure
	})
	if !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	expect.Equal(t, contents(t, path), []byte("old")...)
	alone(t, path)

	expect.NoError(t, WriteFile(path, writing("new")))
	expect.Equal(t, contents(t, path), []byte("new")...)
	alone(t, path)
	expect.Refused(t, WriteFile(filepath.Dir(path), writing("new")), "is a folder")
}

func TestCheckOutput(t *testing.T) {
	input := saved(t, "a.npz", "1")
	folder := filepath.Dir(input)
	expect.NoError(t, CheckOutput(filepath.Join(folder, "x.CSV"), []string{input, "-", "missing"}, ".npy", ".csv"))
	expect.NoError(t, CheckOutput(input, nil))
	alone(t, input)
	link := filepath.Join(t.TempDir(), "link.csv")
	expect.NoError(t, os.Link(input, link))
	for path, want := range map[string]string{
		"":                                   "no name",
		folder:                               "is a folder",
		filepath.Join(folder, "x.txt"):       ".npz, .csv",
		filepath.Join(folder, "no", "x.csv"): "does not exist",
		filepath.Join(input, "x.csv"):        "the folder",
		folder + "/./a.npz":                  "also an input",
		link:                                 "also an input",
	} {
		expect.Refused(t, CheckOutput(path, []string{input + ":A"}, ".npz", ".csv"), want)
	}
}

func TestWrittenArraysSuitAnotherReader(t *testing.T) {
	for _, shape := range [][]int{{6}, {2, 3}, {1, 2, 3}} {
		var file bytes.Buffer
		expect.NoError(t, WriteNPY(&file, shape, reals))
		expect.Equal(t, []int{(file.Len() - 8*len(reals)) % 64}, 0)
		r, err := npyio.NewReader(&file)
		expect.NoError(t, err)
		var values []float64
		expect.NoError(t, r.Read(&values))
		expect.Equal(t, r.Header.Descr.Shape, shape...)
		expect.Equal(t, values, reals...)
	}
	expect.Refused(t, WriteNPY(io.Discard, []int{2, 2}, reals), "6 numbers")
}

func TestCSVKeepsTextAsText(t *testing.T) {
	var file bytes.Buffer
	c := NewCSV(&file)
	for _, s := range []string{"=1+1", " @a", "-b", "+c", "\t=d", `e,"f"`, "\x1b[2J", "plain"} {
		c.Text(s)
	}
	c.EndRow()
	for _, v := range []float64{0.1, 1e6, 1e-7, math.Inf(1), math.Inf(-1), math.Copysign(0, -1)} {
		c.Number(v)
	}
	c.EndRow()
	expect.NoError(t, c.Flush())
	expect.Equal(t, []string{file.String()}, `'=1+1,"' @a",'-b,'+c,"' =d","e,""f""",`+"\ufffd[2J,plain\n0.1,1000000,1e-07,inf,-inf,0\n")
}

func TestWrittenTablesReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	names := []string{"# rooms", "=a", `b;"c", d`, "% fat", "größe"}
	for trial := range 300 {
		rows, cols := 1+random.IntN(4), 1+random.IntN(len(names))
		var file bytes.Buffer
		c := NewCSV(&file)
		for _, name := range names[:cols] {
			c.Text(name)
		}
		values := make([]float64, rows*cols)
		for k := range values {
			if k%cols == 0 {
				c.EndRow()
			}
			whole := float64(random.IntN(3))
			likeThousands := float64(random.IntN(9999)) / 1000
			ofAnySize := math.Ldexp(random.NormFloat64(), random.IntN(200)-100)
			values[k] = []float64{whole, likeThousands, ofAnySize}[trial%3]
			c.Number(values[k])
		}
		expect.NoError(t, c.Flush())
		m, err := piped(file.Bytes()).Matrix("-")
		expect.NoError(t, err)
		expect.Matrix(t, m, rows, values...)
		expect.Equal(t, m.ColumnNames, names[:cols]...)
	}
}
