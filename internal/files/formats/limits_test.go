package formats

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
)

func claimingNPY(shape string) string {
	dictionary := "{'descr': '<f8', 'fortran_order': False, 'shape': (" + shape + "), }\n"
	return "\x93NUMPY\x01\x00" + string([]byte{byte(len(dictionary)), 0}) + dictionary + "12345678"
}

func claimingPNG(t *testing.T, side uint32) string {
	png := contents(t, "testdata/pictures/grey-8.png")
	binary.BigEndian.PutUint32(png[16:], side)
	binary.BigEndian.PutUint32(png[20:], side)
	binary.BigEndian.PutUint32(png[29:], crc32.ChecksumIEEE(png[12:29]))
	return string(png)
}

func claimingZip(t *testing.T, name string, stored int, claimed uint64) string {
	var file bytes.Buffer
	z := zip.NewWriter(&file)
	w, err := z.CreateRaw(&zip.FileHeader{Name: name, Method: zip.Deflate, CompressedSize64: uint64(stored), UncompressedSize64: claimed})
	expect.NoError(t, err)
	_, err = w.Write(make([]byte, stored))
	expect.NoError(t, err)
	expect.NoError(t, z.Close())
	return file.String()
}

func TestClaimsAreRefusedBeforeAllocation(t *testing.T) {
	const overLimit, overFile = "over the limit", "than the file holds"
	bmp := contents(t, "testdata/pictures/colour-8.bmp")
	copy(bmp[18:], "\x00\x20\x00\x00\x00\x20\x00\x00")
	for name, c := range map[string]struct{ content, want string }{
		"huge.npy":     {claimingNPY("100000, 100000"), overLimit},
		"overflow.npy": {claimingNPY("4294967296, 4294967296"), overLimit},
		"short.npy":    {claimingNPY("10000, 10000"), overFile},
		"short.npz":    {claimingZip(t, "A.npy", 10, 1<<29), overFile},
		"short.xlsx":   {claimingZip(t, "xl/workbook.xml", 10, 1<<29), overFile},
		"huge.xlsx":    {claimingZip(t, "xl/workbook.xml", 2<<20, 2<<30), overLimit},
		"huge.mat":     {string(bigEndianMAT(1<<20, 1<<20, "1234")), overLimit},
		"short.mat":    {string(bigEndianMAT(10000, 10000, "1234")), overFile},
		"huge.mtx":     {"%%MatrixMarket matrix coordinate real general\n9999999999 2 1\n1 1 1\n", overLimit},
		"short.mtx":    {"%%MatrixMarket matrix coordinate real general\n9 9 50000000\n1 1 1\n", overFile},
		"dense.mtx":    {"%%MatrixMarket matrix array real general\n10000 10000\n1\n", overFile},
		"huge.png":     {claimingPNG(t, 100000), overLimit},
		"short.png":    {claimingPNG(t, 10000), overFile},
		"short.bmp":    {string(bmp), overFile},
		"short.gif":    {"GIF89a\x00\x20\x00\x20\x00\x00\x00", overFile},
		"huge.wav":     {riff + pcm + chunk("data", 1<<30, samples), overLimit},
	} {
		path := saved(t, name, c.content)
		var err error
		used := allocated(func() {
			if filepath.Ext(name) == ".wav" {
				_, err = new(Files).Sound(path)
			} else {
				_, err = new(Files).Image(path)
			}
		})
		expect.Refused(t, err, c.want)
		if used > 1<<20 {
			t.Errorf("%s took %d bytes", name, used)
		}
	}
}

type zeros struct{}

func (zeros) Read(p []byte) (int, error) {
	clear(p)
	return len(p), nil
}

func TestEndlessBinaryInputIsRefused(t *testing.T) {
	for _, r := range []io.Reader{zeros{}, rand.NewChaCha8([32]byte{})} {
		_, err := (&Files{Stdin: r}).Matrix("-")
		expect.Refused(t, err, "binary data")
	}
}

func TestLargeFilesTakeLittleMoreThanTheirNumbers(t *testing.T) {
	const side = 1024
	img := &data.Image{Planes: 1, Height: side, Width: side, Depth: data.Float32, Pix: make([]float64, side*side)}
	for _, name := range []string{"a.png", "a.tif", "a.npy"} {
		path := filepath.Join(t.TempDir(), name)
		writing := allocated(func() {
			expect.NoError(t, WriteFile(path, func(w io.Writer) error {
				if name != "a.npy" {
					return WriteImage(w, filepath.Ext(name), img)
				}
				return WriteNPY(w, []int{side, side}, img.Pix)
			}))
		})
		reading := allocated(func() {
			_, err := new(Files).Image(path)
			expect.NoError(t, err)
		})
		if writing > 3*side*side || reading > 10*side*side {
			t.Errorf("%s took %d bytes to write and %d to read", name, writing, reading)
		}
	}
}
