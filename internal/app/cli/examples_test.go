package cli_test

import (
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"gapscope/internal/files/formats"
)

var (
	// An example starts a line, or stands in backticks with at least one flag.
	example = regexp.MustCompile(`(?m)^ *gapscope ((?:fit|predict|solve|path|sweep|cv|export|list|explore|serve)\b.*)$` +
		"|`gapscope (\\w+ \\w+ --[^`]*)`")
	address = regexp.MustCompile(` --listen \S+`)
)

// withReadersFiles moves to a folder that has the files which examples name.
func withReadersFiles(t *testing.T) {
	shipped, err := filepath.Abs("../../../testdata")
	inScratch(t)
	if cmp.Or(err, os.CopyFS("testdata", os.DirFS(shipped))) != nil {
		t.Fatal("testdata cannot be copied")
	}
	for name, shape := range map[string][]int{"A.npy": {2, 2}, "b.npy": {2}} {
		values := []float64{2, 1, 0, 1}[:2*len(shape)]
		if err := formats.WriteFile(name, func(w io.Writer) error { return formats.WriteNPY(w, shape, values) }); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.WriteFile("table.csv", []byte(line), 0o600); err != nil {
		t.Fatal(err)
	}
	writeText(t, "new.csv", line)
	run(t.Context(), "", "fit houses.csv --target price --model houses.json")
	for _, outputs := range []string{"--out noisy.png --save experiment.toml", "--out photo.png --save lecture.toml"} {
		run(t.Context(), "", "solve l1tv --size 16 "+outputs)
	}
}

// runExamples runs the commands in a text, in order, and returns how many there were.
func runExamples(t *testing.T, text string) (count int) {
	withReadersFiles(t)
	for _, match := range example.FindAllStringSubmatch(text, -1) {
		line := match[1] + match[2]
		if strings.Contains(line, "PROBLEM") || strings.Contains(line, "TABLE") || strings.Contains(line, "[flags]") {
			continue
		}
		ctx, cancel := context.WithCancel(t.Context())
		command, flags, _ := strings.Cut(line, " ")
		switch command {

		case "list", "export", "predict":
		case "serve":
			// It starts on a free loopback port, and ends at once.
			line = address.ReplaceAllString(line, "") + " --listen 127.0.0.1:0 --host-key key"
			cancel()
		case "explore":
			// It needs a terminal, and takes the flags of solve.
			line = "solve " + flags + " --timeout 300ms"
		case "table.csv":
			// It needs a terminal, and names the command that does not.
			_, line, _ = strings.Cut(run(ctx, "", line).stderr, "`gapscope ")
			line, _, _ = strings.Cut(line, "`")
		default:
			line += " --timeout 300ms"
		}
		if got := run(ctx, "", line); got.code == 1 || got.code == 2 || got.stdout == "" {
			t.Errorf("gapscope %s: exit %d, %s", line, got.code, got.stderr)
		}
		cancel()
		count++
	}
	return count
}

func TestExamplesInTheHelpRun(t *testing.T) {
	for _, command := range []string{"", "explore", "fit", "predict", "solve", "path", "sweep", "cv", "export", "list", "serve"} {
		t.Run(command, func(t *testing.T) {
			if runExamples(t, run(t.Context(), "", command+" --help").stdout) == 0 {
				t.Error("the help has no example")
			}
		})
	}
}

func TestExamplesInTheManualRun(t *testing.T) {
	pages, err := filepath.Glob("../../../docs/*.md")
	if err != nil {
		t.Fatal(err)
	}
	var count int
	for _, page := range append(pages, "../../../README.md") {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(filepath.Base(page), func(t *testing.T) { count += runExamples(t, strings.ReplaceAll(string(text), "\r", "")) })
	}
	if count == 0 {
		t.Error("the manual has no examples")
	}
}
