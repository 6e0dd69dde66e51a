package formats

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"io"
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
)

func gzipped(t *testing.T, content string) string {
	t.Helper()
	var packed bytes.Buffer
	z := gzip.NewWriter(&packed)
	_, err := io.WriteString(z, content)
	expect.NoError(t, err)
	expect.NoError(t, z.Close())
	return packed.String()
}

func TestGzipIsUnpacked(t *testing.T) {
	for name, packed := range map[string]string{
		"a.csv.gz":     gzipped(t, "x,y\n1,2\n3,4\n"),
		"a.csv":        gzipped(t, "1,2\n3,4\n"),
		"joined.gz":    gzipped(t, "1,2\n") + gzipped(t, "3,4\n"),
		"long.txt.gz":  gzipped(t, "1 2\n# "+strings.Repeat("remark ", 2000)+"\n3 4\n"),
		"utf16.tsv.GZ": gzipped(t, "\xff\xfe1\x00\t\x002\x00\n\x003\x00\t\x004\x00"),
		"a.mtx.gz":     gzipped(t, "%%MatrixMarket matrix array real general\n2 2\n1\n3\n2\n4\n"),
	} {
		for files, name := range map[*Files]string{new(Files): saved(t, name, packed), piped(packed): "-"} {
			m, err := files.Matrix(name)
			expect.NoError(t, err)
			expect.Matrix(t, m, 2, 1, 2, 3, 4)
		}
	}
	v, err := new(Files).Vector(saved(t, "a.csv.gz", gzipped(t, clean)) + ":dose")
	expect.NoError(t, err)
	expect.Equal(t, v.Values, 2000, 0.25)
}

func TestGzipHasTheKindOfItsContents(t *testing.T) {
	for name, want := range map[string]data.Kind{
		"a.csv.gz":   data.KindTable,
		"a.CSV.GZ:y": data.KindTable,
		"a.mtx.gz":   data.KindArray,
		"a.toml.gz":  "",
		"a.gz":       "",
	} {
		if got := new(Files).Inspect(name).Kind; got != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
}

func TestBadGzipIsRefused(t *testing.T) {
	packed := gzipped(t, strings.Repeat("1,2\n", 2000))
	for n := len(gzipMagic); n < len(packed); n++ {
		_, err := piped(packed[:n]).Matrix("-")
		expect.Refused(t, err, "cut short")
	}
	var archive bytes.Buffer
	w := tar.NewWriter(&archive)
	expect.NoError(t, w.WriteHeader(&tar.Header{Name: "a.mtx"}))
	expect.NoError(t, w.Close())
	for content, want := range map[string]string{
		packed[:len(packed)-8] + "checksum": "damaged",
		gzipped(t, ""):                      "after gunzip: it is empty",
		gzipped(t, packed):                  "unpack it first",
		gzipped(t, archive.String()):        "tar archive",
		gzipped(t, "1 1 2\n"):               "expected a banner",
	} {
		_, err := new(Files).Matrix(saved(t, "a.mtx.gz", content))
		expect.Refused(t, err, want)
	}
}

func TestAGzipBombIsRefusedWithoutTakingMemory(t *testing.T) {
	const size = 8 << 20
	packed := strings.Repeat(gzipped(t, strings.Repeat("0,0\n", size/32)), 8)
	gunzip := func(limit int64) (int64, error) {
		s := source{content: io.NewSectionReader(strings.NewReader(packed), 0, int64(len(packed)))}
		expect.NoError(t, s.gunzip(limit))
		return io.Copy(io.Discard, s.stream)
	}
	n, err := gunzip(size - 1)
	expect.Refused(t, err, "over the limit")
	if n > size/8 {
		t.Errorf("%d bytes came before the refusal", n)
	}
	_, err = gunzip(size)
	expect.NoError(t, err)
}

func TestDamageExplainsTheFaultsBeforeIt(t *testing.T) {
	packed := gzipped(t, "1,\"2\n\"3\n"+strings.Repeat("1,2\n", 500_000))
	_, err := piped(packed[:len(packed)-8] + "checksum").Matrix("-")
	expect.Refused(t, err, "damaged")
}
