package solvers_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

const outputMark = "// Output:"

func readText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r", "")
}

// manualBlocks returns the code blocks of docs/library.md that are in a language.
func manualBlocks(t *testing.T, language string) (blocks []string) {
	t.Helper()
	fenced := regexp.MustCompile("(?ms)^```" + language + "\n(.*?)^```$")
	for _, match := range fenced.FindAllStringSubmatch(readText(t, "../docs/library.md"), -1) {
		blocks = append(blocks, match[1])
	}
	if len(blocks) == 0 {
		t.Fatalf("the page has no %s block", language)
	}
	return blocks
}

// Each Go block is the whole body of an example with its output, or whole declarations.
func TestManualQuotesTheExamples(t *testing.T) {
	source := readText(t, "example_test.go")
	lineStart := regexp.MustCompile(`(?m)^(.)`)
	for _, block := range manualBlocks(t, "go") {
		want := "\n\n" + block + "\n"
		if _, body, isProgram := strings.Cut(block, "func main"); isProgram {
			want = body
		} else if strings.Contains(block, outputMark) {
			want = "() {\n" + lineStart.ReplaceAllString(block, "\t$1") + "}\n"
		}
		if !strings.Contains(source+"\n", want) {
			t.Errorf("this block of docs/library.md is not in example_test.go:\n%s", block)
		}
	}
}

// The page's go.mod and first program are built as a module of their own.
func TestManualsProgramRunsInAnotherModule(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds a program")
	}
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	folder, program := t.TempDir(), manualBlocks(t, "go")[0]
	for name, text := range map[string]string{
		"go.mod":  strings.Replace(manualBlocks(t, "gomod")[0], "../gapscope", strconv.Quote(root), 1),
		"go.sum":  readText(t, "../go.sum"),
		"main.go": program,
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	// -mod=mod adds the requirements that go mod tidy would.
	run := exec.CommandContext(t.Context(), "go", "run", "-mod=mod", ".")
	var complaints strings.Builder
	run.Dir = folder
	run.Env = append(os.Environ(), "GOWORK=off")
	run.Stderr = &complaints
	got, err := run.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &complaints)
	}
	_, want, _ := strings.Cut(program, outputMark+" ")
	want, _, _ = strings.Cut(want, "\n")
	if string(got) != want+"\n" {
		t.Errorf("the program prints %q, and the page says %q", got, want)
	}
}
