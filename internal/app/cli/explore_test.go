package cli

import (
	"os"
	"strings"
	"testing"

	"gapscope/internal/files/formats"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/problems"
	"gapscope/solvers"
)

func TestTheExplorerSavesByExtension(t *testing.T) {
	t.Chdir(t.TempDir())
	files := explorerFiles{new(formats.Files), t.Context()}
	if err := os.WriteFile("in.csv", []byte("a,b\n1,2\n3,7\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	in, err := problems.Open(spec.Input{Problem: "lasso", Data: "in.csv", Target: "b"}, files)
	if err != nil {
		t.Fatal(err)
	}
	var trace []solvers.Sample
	watch := job.Watch{Sample: func(s solvers.Sample) { trace = append(trace, s) }}
	answer, err := in.Solve(t.Context(), spec.Settings{Solver: "pdhg"}, watch)
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"e.toml":        "pdhg",
		"gap.svg":       "<svg",
		"gap.png":       "PNG",
		"run.trace.csv": "iteration",
		"x.npy":         "NUMPY",
	} {
		if err := files.Save(name, in, answer.Settings, answer.X, trace); err != nil {
			t.Error(err)
		} else if content, _ := os.ReadFile(name); !strings.Contains(string(content), want) {
			t.Errorf("%s lacks %q", name, want)
		}
	}
	if s, err := files.Load("e.toml"); err != nil || s.Settings != answer.Settings {
		t.Errorf("loaded %+v, %v; want %+v", s.Settings, err, answer.Settings)
	}
	if err := files.Save("in.csv", in, answer.Settings, answer.X, trace); err == nil {
		t.Error("the input was overwritten")
	}
}
