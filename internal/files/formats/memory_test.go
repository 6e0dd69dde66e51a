package formats

import (
	"bytes"
	"fmt"
	"image"
	"image/color/palette"
	"image/gif"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"gapscope/internal/base/memory"
	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
)

// withRoom limits the heap, during a call, to so many megabytes more than it holds.
func withRoom(megabytes float64, call func() error) error {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2)) // Each thread has its buffers.
	runtime.GC()
	runtime.GC() // Pools are emptied in two steps.
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	memory.SetLimit(int64(stats.HeapAlloc) + int64(1e6*megabytes))
	defer memory.SetLimit(0)
	return call()
}

func encoded(t *testing.T, write func(io.Writer) error) string {
	var file bytes.Buffer
	expect.NoError(t, write(&file))
	return file.String()
}

func redPicture(side int) *data.Image {
	img := &data.Image{Planes: 3, Height: side, Width: side, Pix: make([]float64, 3*side*side)}
	for k := range side * side {
		img.Pix[k] = 1
	}
	return img
}

func TestAFileIsReadOnlyIfItFitsInMemory(t *testing.T) {
	const side, n = 500, 500 * 500
	const sparse = "%%MatrixMarket matrix coordinate real "
	picture := func(extension string) string {
		return encoded(t, func(w io.Writer) error { return WriteImage(w, extension, redPicture(side)) })
	}
	npy := func(shape ...int) string {
		return encoded(t, func(w io.Writer) error { return WriteNPY(w, shape, make([]float64, 300_000)) })
	}
	table := strings.Repeat("1,2,3,4,5,6,7,8,9,0\n", 4*n/10)
	symmetric := sparse + "symmetric\n2 2 50000\n" + strings.Repeat("2 1 1\n", 50000)
	for name, c := range map[string]struct {
		content string
		// The file is refused with the first room, in megabytes, and read with the second.
		tight, ample float64
		want         string
	}{
		"a.csv":      {table, 12, 19, "its 1 million cells need about 1"},
		"a.npy":      {npy(600, 500), 2, 3, "its 300,000 numbers need about 2.4 MB"},
		"rgb.npy":    {npy(200, 500, 3), 4, 6, "its 100,000 pixels need about 4.8 MB"},
		"empty.mtx":  {sparse + "general\n500 500 0\n", 1, 3, "its 250,000 numbers need about 2 MB"},
		"mirror.mtx": {symmetric, 2, 3.5, "its 100,000 entries need about 2.7 MB"},
		"a.png":      {picture(".png"), 6, 8, "its 250,000 pixels need about 7 MB"},
		"a.bmp":      {picture(".bmp"), 6, 8, "its 250,000 pixels need about 7 MB"},
		"a.jpg":      {picture(".jpg"), 6, 7, "its 250,000 pixels need about 6.4 MB"},
		"a.tif":      {picture(".tif"), 5, 7, "its 250,000 pixels need about 6 MB"},
		"a.gif": {encoded(t, func(w io.Writer) error {
			return gif.Encode(w, image.NewPaletted(image.Rect(0, 0, side, side), palette.Plan9[1:]), nil)
		}), 6, 7, "its 250,000 pixels need about 6.5 MB"},
		"a.wav": {riff + pcm + chunk("data", 2*n, strings.Repeat("\x00", 2*n)), 1, 3, "its 250,000 samples need about 2 MB"},
	} {
		path := saved(t, name, c.content)
		read := func() (err error) {
			if filepath.Ext(name) == ".wav" {
				_, err = new(Files).Sound(path)
			} else {
				_, err = new(Files).Image(path)
			}
			return err
		}
		used := allocated(func() { expect.Refused(t, withRoom(c.tight, read), name+": "+c.want) })
		if float64(used) > 1e6*c.tight {
			t.Errorf("%s took %d bytes to refuse", name, used)
		}
		used = allocated(func() { expect.NoError(t, withRoom(c.ample, read)) })
		if float64(used) > 1e6*c.ample {
			t.Errorf("%s took %d bytes to read", name, used)
		}
	}
}

func TestTheSizeThatIsSaidToFitDoes(t *testing.T) {
	read := func(cells int) error {
		path := saved(t, "a.csv", strings.Repeat("0.123456\n", cells))
		return withRoom(36, func() error {
			_, err := new(Files).Vector(path)
			return err
		})
	}
	_, advice, _ := strings.Cut(read(2_000_000).Error(), "is free; ")
	var fit int
	_, err := fmt.Sscanf(strings.ReplaceAll(advice, ",", ""), "about %d would fit", &fit)
	expect.NoError(t, err)
	expect.NoError(t, read(fit))
	expect.Refused(t, read(fit*5/4), "would fit")
}

func TestAStreamOfTextIsMeasuredIfItDoesNotFit(t *testing.T) {
	table := strings.Repeat("1.5,2.5,3.5,4.5,5.5,6.5,7.5,8.5,9.5,0.5\n", 200_000)
	for _, content := range []string{table, gzipped(t, table)} {
		read := func() error {
			_, err := piped(content).Matrix("-")
			return err
		}
		expect.Refused(t, withRoom(16, read), "its 2 million cells need about")
		expect.NoError(t, withRoom(56, read))
	}
}

func TestATableTakesLittleMoreThanItsNumbers(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	const rows, cols = 20_000, 50
	path := saved(t, "a.csv", strings.Repeat(strings.Repeat("-0.12345678901234567,", cols-1)+"1\r\n", rows))
	file, err := os.Open(path)
	expect.NoError(t, err)
	defer func() { expect.NoError(t, file.Close()) }()
	for files, name := range map[*Files]string{new(Files): path, {Stdin: file}: "-"} {
		used := allocated(func() {
			_, err := files.Table(name, data.Query{Target: "1"})
			expect.NoError(t, err)
		})
		// The buffers take the same few megabytes for a table of any size.
		if used > 11*rows*cols+9e6 {
			t.Errorf("%s took %d bytes", name, used)
		}
	}
}

func TestAPipeIsHeldOnceAndMeasuredIfItDoesNotFit(t *testing.T) {
	values := make([]float64, 250_000)
	for k := range values {
		values[k] = float64(k)
	}
	content := encoded(t, func(w io.Writer) error { return WriteNPY(w, []int{len(values)}, values) })
	read := func() error {
		v, err := (&Files{Stdin: strings.NewReader(content)}).Vector("-")
		if err == nil {
			expect.Equal(t, v.Values, values...)
		}
		return err
	}
	expect.Refused(t, withRoom(1, read), "standard input: its 2 million bytes need at least 2")
	expect.NoError(t, withRoom(4.5, read))
}

func TestAWorkbookIsReadOnlyIfItFitsInMemory(t *testing.T) {
	book := excelize.NewFile()
	row := make([]int, 100)
	for i := range 200 {
		expect.NoError(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	path := saved(t, "a.xlsx", encoded(t, func(w io.Writer) error { return book.Write(w) }))
	read := func() error {
		_, err := new(Files).Matrix(path)
		return err
	}
	expect.NoError(t, withRoom(3, read))
	expect.Refused(t, withRoom(1, read), "its 20,000 cells need about")
	expect.Refused(t, withRoom(0.4, read), "bytes need at least")
}

func TestAPictureIsWrittenOnlyIfItsCopyFits(t *testing.T) {
	img := redPicture(500)
	write := func(extension string) error {
		return withRoom(0.5, func() error { return WriteImage(io.Discard, extension, img) })
	}
	expect.Refused(t, write(".png"), "its 250,000 pixels need about 1 MB")
	img.Depth = data.Float32
	expect.NoError(t, write(".tif"))
}

func TestACategoryThatIsTooLargeIsRefused(t *testing.T) {
	content := "name,x,y\n"
	for i := range 3000 {
		content += fmt.Sprintf("N%d,%d.5,%d\n", i, i%7, i*i)
	}
	expect.Refused(t, withRoom(20, func() error {
		_, err := piped(content).Table("-", data.Query{Target: "y", Include: []string{"name"}})
		return err
	}), `as a category, "name" has 3,000 levels`)
}
