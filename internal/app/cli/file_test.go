package cli_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats"
)

// writeArchive saves arrays of ones as a .npz file.
func writeArchive(t *testing.T, name string, shapes map[string][]int) {
	t.Helper()
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for variable, shape := range shapes {
		size := 1
		for _, side := range shape {
			size *= side
		}
		member, err := archive.Create(variable + ".npy")
		if err != nil {
			t.Fatal(err)
		}
		if err := formats.WriteNPY(member, shape, slices.Repeat([]float64{1}, size)); err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	writeText(t, name, content.String())
}

func writeTone(t *testing.T, name string, shape func(v float64) float64) {
	t.Helper()
	samples := make([]float64, 2000)
	for i := range samples {
		samples[i] = shape(0.7 * math.Sin(float64(i)/20))
	}
	var content bytes.Buffer
	if err := formats.WriteWAV(&content, &data.Sound{Rate: 8000, Bits: 16, Channels: [][]float64{samples}}); err != nil {
		t.Fatal(err)
	}
	writeText(t, name, content.String())
}

// Without a terminal, the command line that is suggested tells what was made of the file.
func TestAFileAloneSaysWhatItIsFor(t *testing.T) {
	inScratch(t)
	run(t.Context(), "", "solve l1tv --size 16 --out noisy.png --save run.toml")
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	if _, err := packer.Write([]byte(line)); errors.Join(err, packer.Close()) != nil {
		t.Fatal(err)
	}
	experiment, err := os.ReadFile("run.toml")
	if err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string]string{
		"houses": line, "list": line, "houses.csv.gz": packed.String(), "saved": string(experiment), "bad.png": "no picture",
		"classes.csv": "size,ill\n" + strings.Repeat("1,yes\n2,no\n3,no\n", 4),
		"twins.csv":   "a,b,b\n1,2,3\n2,5,4\n3,1,9\n", "gaps.csv": "a,b\n1,2\n,3\n4,5\n",
	} {
		writeText(t, name, content)
	}
	writeArchive(t, "system.npz", map[string][]int{"M": {3, 5}, "y": {3}, "x": {5}, "delta": {1}})
	writeArchive(t, "square.npz", map[string][]int{"A": {3, 3}, "b": {3}, "x": {3}})
	writeArchive(t, "number.npz", map[string][]int{"n": {1}})
	writeTone(t, "clean.wav", func(v float64) float64 { return v })
	writeTone(t, "coarse.wav", func(v float64) float64 { return math.Round(16*v) / 16 })

	for args, want := range map[string]string{
		"noisy.png --ascii": "solve l1tv --image noisy.png`",
		"run.toml":          "solve --load run.toml`",
		"saved":             "solve --load saved`",
		"houses.csv":        "fit houses.csv --target price`",
		"houses.csv.gz":     "fit houses.csv.gz --target price",
		"houses":            "fit houses --target price",
		"./list":            "fit ./list --target price",
		"classes.csv":       "fit classes.csv --target ill`",
		"gaps.csv":          "fit gaps.csv --target b`",
		"twins.csv":         "--target 3",
		"houses.csv:age":    "solve l1tv --image houses.csv:age`",
		"b.csv":             "solve l1tv --image b.csv`",
		"system.npz":        "solve linf --matrix system.npz:M --rhs system.npz:y`",
		"system.npz:x":      "solve l1tv --image system.npz:x`",
		"square.npz":        "--rhs square.npz:b`",
		"clean.wav":         "solve dequant --wav clean.wav --bits 4 --quantize mid-riser`",
		"coarse.wav":        "solve dequant --wav coarse.wav --bits 5`",

		"none.csv":       "none.csv: file does not exist",
		"none.toml":      "none.toml: ",
		"bad.png":        "not those of a .png",
		"number.npz":     "no vector, matrix or picture",
		"houses.csv:are": `did you mean "area"`,
		"A.csv b.csv":    "one argument too many",
		"-":              "only once",
		"slove":          `did you mean "solve"`,
	} {
		if got := run(t.Context(), "", args); got.code != 2 || !strings.Contains(got.stderr, want) || strings.Count(got.stderr, "\n") != 1 {
			t.Errorf("%s: %+v; want %q", args, got, want)
		}
	}
	if got := run(t.Context(), "", "list"); got.code != 0 || !strings.Contains(got.stdout, "dantzig") {
		t.Errorf("a file took the place of a command: %+v", got)
	}
	if got := run(t.Context(), "", "__complete hou"); got.stdout != ":0\n" {
		t.Errorf("the shell may not complete a file: %+v", got)
	}
}

func TestSweepAlsoNamesTheBestGuaranteedSteps(t *testing.T) {
	got := run(t.Context(), "", "sweep l1tv --size 24")
	if !strings.Contains(got.stdout, "only for στ‖A‖² < 4/3\n") || !strings.Contains(got.stdout, "best with a guarantee: ") {
		t.Error(got.stdout)
	}
}
