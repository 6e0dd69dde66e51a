package experiment

import (
	"os"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"gapscope/internal/spec"
)

func loadText(t *testing.T, source string) spec.Spec {
	t.Helper()
	must(t, os.WriteFile("e.toml", []byte(source), 0o600))
	s, err := Load("e.toml")
	must(t, err)
	return s
}

func TestEveryEncodingOfAnEditor(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, e := range []encoding.Encoding{
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), charmap.Windows1252,
	} {
		source, err := e.NewEncoder().String(heading + "\r\nversion = 1\r\nproblem = 'lasso'\r\ndata = 'café.csv'\r\ntarget = 'größe'\r\n")
		must(t, err)
		if got := loadText(t, source); got.Data != "café.csv" || got.Target != "größe" {
			t.Errorf("%v gave %+v", e, got.Input)
		}
	}
}

func TestNamesComeBackByteForByte(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"caf\xe9", "café", "é\xe9\x80'\"\xff", `a\u00E9`, `'\u00E9`, "#\\\xe9", "\u0085\t\xc3"} {
		want := spec.Spec{Input: spec.Input{
			Problem: "lasso",
			Data:    strings.ReplaceAll(name, `\`, "") + ".csv",
			Target:  name,
			Exclude: []string{"it's", name},
		}}
		must(t, Save("e.toml", want, "lambda"))
		if source, err := os.ReadFile("e.toml"); err != nil || !utf8.Valid(source) {
			t.Errorf("%q was saved as %q, %v", name, source, err)
		}
		if got, err := Load("e.toml"); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q came back as %#v, %v", name, got.Input, err)
		}
	}
}

func TestAFileIsFoundInEitherEncoding(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("names on disk are Unicode here")
	}
	const latin, utf = "caf\xe9.csv", "café.csv"
	const body = "\nversion = 1\nproblem = 'lasso'\ndata = \"caf\\u00E9.csv\"\n"
	for _, c := range []struct {
		heading string
		onDisk  []string
	}{
		{heading, []string{latin, utf}}, {heading, []string{utf}}, {"", []string{utf, latin}}, {"", []string{latin}},
		{"", []string{"cafe\u0301.csv"}},
	} {
		t.Chdir(t.TempDir())
		for _, name := range c.onDisk {
			must(t, os.WriteFile(name, nil, 0o600))
		}
		if got := loadText(t, c.heading+body).Data; got != c.onDisk[0] {
			t.Errorf("among %q, under the heading %q, the file is %q", c.onDisk, c.heading, got)
		}
	}
}
