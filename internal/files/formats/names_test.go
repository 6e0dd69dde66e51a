package formats

import (
	"errors"
	"io/fs"
	"runtime"
	"testing"

	"gapscope/internal/files/formats/expect"
)

func TestSplitName(t *testing.T) {
	cases := map[string][]string{
		"file.mat:A":        {"file.mat", "A"},
		"book.XLSX:Sheet 2": {"book.XLSX", "Sheet 2"},
		"-:b":               {"-", "b"},
		"-":                 {"-", ""},
		`C:\data\a.npz`:     {`C:\data\a.npz`, ""},
		`C:\data\a.npz:b`:   {`C:\data\a.npz`, "b"},
		"run 12:30.csv":     {"run 12:30.csv", ""},
	}
	if runtime.GOOS != "windows" {
		odd := saved(t, "a.mat:b", "1")
		cases[odd], cases[odd+":c"] = []string{odd, ""}, []string{odd, "c"}
	}
	for name, want := range cases {
		path, variable := SplitName(name)
		expect.Equal(t, []string{path, variable}, want...)
	}
}

func TestContentOutranksTheExtension(t *testing.T) {
	m, err := new(Files).Matrix(saved(t, "A.csv", string(contents(t, "testdata/real/c.npy"))))
	expect.NoError(t, err)
	expect.Matrix(t, m, 2, reals...)
	m, err = new(Files).Matrix(saved(t, "ascii.MAT", "  1.0e+00  2.0e+00\n"))
	expect.NoError(t, err)
	expect.Matrix(t, m, 1, 1, 2)
}

func TestWhatIsNoInput(t *testing.T) {
	for name, want := range map[string]string{
		t.TempDir():                                 "is a folder",
		saved(t, "a.csv", ""):                       "a.csv: it is empty",
		saved(t, "a.npy", "1,2\n"):                  "not those of a .npy file",
		saved(t, "a.csv.xz", "\xfd7zXZ"):            "unpack it",
		saved(t, "a.xls", "\xd0\xcf\x11\xe0"):       "save it as .xlsx",
		saved(t, "a.mat", "# Created by Octave\n1"): "'-v7'",
		"testdata/pictures/grey-8.png":              "this is a picture",
		"no\nsuch.csv":                              "no such.csv",
		"-":                                         "standard input: it is not available",
	} {
		_, err := new(Files).Matrix(name)
		expect.Refused(t, err, want)
	}
	if _, err := new(Files).Matrix("missing.csv"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}

func TestStandardInputIsReadOnce(t *testing.T) {
	files := piped("1,2,3")
	_, err := files.Matrix("-")
	expect.NoError(t, err)
	_, err = files.Vector("-")
	expect.Refused(t, err, "only once")
}
