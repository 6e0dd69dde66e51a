package experiment

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"gapscope/internal/files/formats"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/problems"
	"gapscope/solvers"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestVersion1StillLoadsAndSolves(t *testing.T) {
	t.Chdir("../../..")
	got, err := Load("testdata/experiment-v1.toml")
	must(t, err)
	want := spec.Spec{
		Input: spec.Input{
			Problem:     "lasso",
			Data:        filepath.Join("testdata", "experiment-v1.csv"),
			Target:      "yield",
			Exclude:     []string{"plot"},
			Standardize: true,
		},
		Settings: spec.Settings{
			Solver:  "pdhg",
			Param:   spec.Of(0.25),
			Tau:     0.5,
			Sigma:   0.75,
			Box:     spec.Box{Mode: spec.BoxBounds, Lower: -100, Upper: 100, Iterative: true},
			Tol:     spec.Of(1e-8),
			MaxIter: 50000,
			Timeout: 90 * time.Second,
		},
	}
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("got %+v, want %+v", got, want)
	}
	in, err := problems.Open(got.Input, &formats.Files{})
	must(t, err)
	answer, err := in.Solve(t.Context(), got.Settings, job.Watch{})
	must(t, err)
	if answer.Status != solvers.Optimal {
		t.Errorf("the status is %v", answer.Status)
	}
}

func TestEveryFieldComesBack(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Mkdir("runs", 0o700))
	want := spec.Spec{
		Input: spec.Input{
			Problem:     "linf",
			Instance:    "tiny",
			Size:        3,
			Seed:        math.MaxUint64,
			Matrix:      "s.mat:A",
			RHS:         "s.mat:b",
			Data:        "it's.csv",
			Target:      "a \"b\"\n",
			Exclude:     []string{"c,d", "é"},
			Standardize: true,
			Image:       "i.png",
			Noise:       0.1,
			WAV:         "s.wav",
			Bits:        4,
			Quantize:    "mid-riser",
			F:           "l1:weight=2",
			G:           "zero",
			Lower:       "l.npy",
			Upper:       "u.npy",
			Prepare:     true,
			Categories:  "drop",
			Missing:     "error",
			Categorical: []string{"zip"},
			Include:     []string{"id"},
			Weights:     "w",
			Groups:      "g",
			Penalty:     "c.npy",
			Widths:      "w.npy",
			Keep:        []string{"age"},
			Level:       0.9,
			Kernel:      "k.npy",
			Mask:        "m.png",
			Shape:       "3x4",
			Fit:         "l1",
			Edges:       "free",
			Order:       "day",
			Covariance:  true,
		},
		Settings: spec.Settings{
			Solver:  "pdhg",
			Param:   spec.Of(0),
			Tau:     1.0 / 3,
			Sigma:   1e-300,
			Rho:     1e21,
			Box:     spec.Bounds(-1.0/7, math.Inf(1)),
			Tol:     spec.Of(0),
			MaxIter: 7,
			Timeout: time.Millisecond,
			Frame:   2,
		},
	}
	for _, part := range []reflect.Value{reflect.ValueOf(want.Input), reflect.ValueOf(want.Settings)} {
		for field, value := range part.Fields() {
			if value.IsZero() && field.Name != "HasBox" {
				t.Errorf("%s is not tried", field.Name)
			}
		}
	}
	must(t, Save("runs/e.toml", want, "delta"))
	got, err := Load("runs/e.toml")
	must(t, err)
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}

	must(t, os.MkdirAll("moved", 0o700))
	must(t, os.Rename("runs", "moved/runs"))
	got, err = Load("moved/runs/e.toml")
	must(t, err)
	if want := filepath.Join("moved", "s.mat:A"); got.Matrix != want {
		t.Errorf("after a move the matrix is %s, want %s", got.Matrix, want)
	}
}

func TestTheVersionRisesOnlyWhereItMust(t *testing.T) {
	path := filepath.Join(t.TempDir(), "e.toml")
	for want, s := range map[string]spec.Spec{
		"version = 1\nproblem = 'linf'":    {Input: spec.Input{Problem: "linf", Standardize: true}},
		"version = 2\nproblem = 'lasso'":   {Input: spec.Input{Problem: "lasso", Keep: []string{"a"}}},
		"version = 3\nproblem = 'svm'":     {Input: spec.Input{Problem: "svm", Order: "date"}},
		"version = 3\nproblem = 'clime'":   {Input: spec.Input{Problem: "clime", Covariance: true}},
		"version = 3\nproblem = 'deblur'":  {Input: spec.Input{Problem: "deblur", Edges: "free"}},
		"version = 2\nproblem = 'dantzig'": {Input: spec.Input{Problem: "dantzig"}, Settings: spec.Settings{Box: spec.Bounds(0, 1)}},
	} {
		must(t, Save(path, s, ""))
		if got, _ := os.ReadFile(path); !strings.Contains(string(got), want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestANamedKernelIsNoPath(t *testing.T) {
	path := filepath.Join(t.TempDir(), "e.toml")
	must(t, Save(path, spec.Spec{Input: spec.Input{Problem: "deblur", Kernel: "motion:9:30"}}, "lambda"))
	if got, err := Load(path); err != nil || got.Kernel != "motion:9:30" {
		t.Errorf("got %q, %v", got.Kernel, err)
	}
}

func TestLinkedFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("deep/down", 0o700))
	if err := os.Symlink("deep/down", "link"); err != nil {
		t.Skip(err)
	}
	must(t, Save("link/e.toml", spec.Spec{Input: spec.Input{Problem: "rof", Image: "i.png"}}, "lambda"))
	for _, path := range []string{"link/e.toml", "deep/down/e.toml"} {
		if got, err := Load(path); err != nil || got.Image != "i.png" {
			t.Errorf("%s names %q, %v", path, got.Image, err)
		}
	}
}

func TestStandardInputIsNotSaved(t *testing.T) {
	path := filepath.Join(t.TempDir(), "e.toml")
	err := Save(path, spec.Spec{Input: spec.Input{Problem: "lasso", Data: "-"}}, "lambda")
	if _, missing := os.Stat(path); err == nil || !strings.Contains(err.Error(), "standard input") || missing == nil {
		t.Errorf("got %v, and of the file %v", err, missing)
	}
}

func TestRefusals(t *testing.T) {
	const head = "version = 1\nproblem = 'linf'\n"
	path := filepath.Join(t.TempDir(), "e.toml")
	for source, want := range map[string]string{
		"":                             "version is missing",
		"version = 4\nnovelty = 1":     "newer gapscope",
		"version = 1":                  "no problem",
		head + "sigam = 1":             `did you mean "sigma"`,
		head + "max_iter = 1":          `did you mean "max-iter"`,
		head + "tau = 'big'":           "tau must be a number",
		head + "max-iter = 1.5":        "whole number",
		head + "exclude = [1]":         "list of names",
		head + "timeout = 'soon'":      "not a duration",
		head + "box = '2:1'":           "empty",
		head + "lambda = 1":            "lambda does not apply",
		head + "tau =\u00a01":          "line 3, column 6: this is not TOML: U+00A0 is out of place",
		head + "data = “a.csv”":        "U+201C '“' is out of place",
		head + "tau = ":                "line 3",
		strings.Repeat("#", maxSize+1): "too large",
	} {
		must(t, os.WriteFile(path, []byte(source), 0o600))
		if _, err := Load(path); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
			t.Errorf("%.60q: got %v, want %q", source, err, want)
		}
	}
}

func TestAsAnEditorLeavesIt(t *testing.T) {
	path := filepath.Join(t.TempDir(), "e.toml")
	must(t, os.WriteFile(path, []byte("\ufeffversion = 1\r\nproblem = \"linf\"\r\ndelta = 2\r\n"), 0o600))
	if got, err := Load(path); err != nil || got.Param != spec.Of(2) {
		t.Errorf("got %+v, %v", got, err)
	}
}
