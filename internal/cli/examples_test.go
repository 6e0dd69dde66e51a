package cli_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	example = regexp.MustCompile(`(?m)^ *(?:\$ )?(?:\./)?gapscope ((?:solve|path|sweep|cv|export|list)\b[^#|>\n]*)`)
	// Examples that need the reader's own files, a shell or a placeholder filled in.
	unrunnable = regexp.MustCompile(`--(matrix|rhs|data|image|wav|lower|upper)\b|PROBLEM|\[flags]|[\\$'"]`)
	loads      = regexp.MustCompile(`--load (\S+)`)
)

// runExamples runs the commands in a text, in order, and returns how many there were.
func runExamples(t *testing.T, text string) (count int) {
	t.Chdir(t.TempDir())
	for _, match := range example.FindAllStringSubmatch(text, -1) {
		line := match[1]
		if file := loads.FindStringSubmatch(line); unrunnable.MatchString(line) || file != nil && !strings.Contains(text, "--save "+file[1]) {
			continue
		}
		count++
		if !strings.HasPrefix(line, "list") && !strings.HasPrefix(line, "export") {
			line += " --timeout 300ms"
		}
		if got := run(t.Context(), "", line); got.code == 1 || got.code == 2 || got.stdout == "" {
			t.Errorf("gapscope %s: exit %d, %s", line, got.code, got.stderr)
		}
	}
	return count
}

func TestExamplesInTheHelpRun(t *testing.T) {
	for _, command := range []string{"", "solve", "path", "sweep", "cv", "export", "list"} {
		t.Run(command, func(t *testing.T) {
			if runExamples(t, run(t.Context(), "", command+" --help").stdout) == 0 {
				t.Error("no example runs without files")
			}
		})
	}
}

func TestExamplesInTheManualRun(t *testing.T) {
	var count int
	for _, pattern := range []string{"../../README.md", "../../docs/*.md"} {
		pages, err := filepath.Glob(pattern)
		if err != nil {
			t.Fatal(err)
		}
		for _, page := range pages {
			text, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			t.Run(filepath.Base(page), func(t *testing.T) { count += runExamples(t, string(text)) })
		}
	}
	if count == 0 {
		t.Error("the manual has no examples")
	}
}
