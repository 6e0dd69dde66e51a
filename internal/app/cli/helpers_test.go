package cli_test

import (
	"context"
	"encoding/json"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"gapscope/internal/app/cli"
)

type outcome struct {
	code           int
	stdout, stderr string
}

func run(ctx context.Context, stdin, line string) outcome {
	var stdout, stderr strings.Builder
	code := cli.Run(ctx, strings.Fields(line), strings.NewReader(stdin), &stdout, &stderr)
	return outcome{code, stdout.String(), stderr.String()}
}

type sparse struct {
	Index []int
	Value []float64
}

type sweepRun struct {
	Tau, Sigma float64
	Status     string
	Iterations int
}

// report has the members of every command's JSON.
type report struct {
	Status, Message, Solver, Instance              string
	Param, Primal, Dual, Gap, Violation, Intercept *float64
	Param1SE                                       float64 `json:"param_1se"`
	Binding                                        bool    `json:"box_binding"`
	Iterations                                     int
	Error, Accuracy                                float64
	RSquared                                       float64 `json:"r_squared"`
	Names                                          []string
	X, Y                                           []float64
	Breakpoints                                    []struct {
		Param float64
		X     sparse
		Y     *sparse
	}
	Runs []sweepRun
	Best *sweepRun
}

// decode checks that the output is one object whose status fits the exit code.
func decode(t *testing.T, got outcome, status string) (r report) {
	t.Helper()
	if err := json.Unmarshal([]byte(got.stdout), &r); err != nil {
		t.Fatalf("%v: %+v", err, got)
	}
	if code := map[string]int{"optimal": 0, "infeasible": 3, "limit": 4}[status]; r.Status != status || got.code != code {
		t.Fatalf("status %s, exit %d; want %s, %d", r.Status, got.code, status, code)
	}
	if (r.Message == "") != (status == "optimal") {
		t.Errorf("status %s with the message %q", status, r.Message)
	}
	return r
}

func result(t *testing.T, line, status string) report {
	t.Helper()
	return decode(t, run(t.Context(), "", line+" --json"), status)
}

// line is price = 3 + 2·area exactly.
const line = "area,age,price\n1,5,5\n2,3,7\n4,8,11\n7,1,17\n9,4,21\n"

// inScratch moves to a new folder with A = I, b = (3, −1) and a table.
func inScratch(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{"A.csv": "1,0\n0,1\n", "b.csv": "3\n-1\n", "houses.csv": line} {
		writeText(t, name, content)
	}
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-6 }

// writeTable saves the rows that row gives, under a header.
func writeTable(t *testing.T, name, header string, rows int, row func(i float64) []float64) {
	t.Helper()
	lines := []string{header}
	for i := range rows {
		var cells []string
		for _, v := range row(float64(i)) {
			cells = append(cells, strconv.FormatFloat(v, 'f', -1, 64))
		}
		lines = append(lines, strings.Join(cells, ","))
	}
	writeText(t, name, strings.Join(lines, "\n"))
}

func writeText(t *testing.T, name, content string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}
