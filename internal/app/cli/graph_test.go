package cli_test

import (
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"
)

// In pairs, a and b have the covariance [1 1; 1 2], whose inverse is [2 −1; −1 1].
const pairs = "a,=b,fixed,other\n1,2,7,1\n1,0,7,5\n-1,0,7,2\n-1,-2,7,9\n"

func TestClimeReportsEdgesByName(t *testing.T) {
	inScratch(t)
	writeText(t, "pairs.csv", pairs)
	const line = "solve clime --data pairs.csv --exclude other --delta 0"
	got := run(t.Context(), "", line+" --json --out omega.csv")
	r := decode(t, got, "optimal")
	var graph struct {
		Edges []struct {
			From, To string
			Value    float64
			Partial  float64 `json:"partial_correlation"`
		}
	}
	if err := json.Unmarshal([]byte(got.stdout), &graph); err != nil || len(graph.Edges) != 1 {
		t.Fatalf("%v: %+v", err, got)
	}
	e := graph.Edges[0]
	rightEdge := e.From == "a" && e.To == "=b" && near(e.Value, -1) && near(e.Partial*e.Partial, 0.5)
	if !rightEdge || !near(*r.Primal, 5) || !slices.Equal(r.Names, []string{"a", "=b"}) {
		t.Errorf("%+v", got)
	}
	if !strings.Contains(got.stderr, "not used: fixed") {
		t.Errorf("no word of the constant column: %s", got.stderr)
	}
	if saved, _ := os.ReadFile("omega.csv"); string(saved) != ",a,'=b\na,2,-1\n'=b,-1,1\n" {
		t.Errorf("saved %q", saved)
	}
	shown := strings.Join(strings.Fields(run(t.Context(), "", line).stdout), " ")
	if !strings.Contains(shown, "1 edge among 1 pair") || !strings.Contains(shown, "a =b 0.707 -1") {
		t.Error(shown)
	}
}

func TestClimeReadsDecimalsAndFillsGaps(t *testing.T) {
	inScratch(t)
	writeText(t, "t.csv", "a,b\n1.5,2.25\n2.5,\n0.5,1.25\n3.5,0.75\n")
	if got := result(t, "solve clime --data t.csv --missing mean --delta 0.5", "optimal"); len(got.Names) != 2 {
		t.Errorf("got %+v", got)
	}
}

func TestClimeSaysWhatIsWrongWithItsData(t *testing.T) {
	inScratch(t)
	writeText(t, "pairs.csv", pairs)
	writeText(t, "sparse.mtx", "%%MatrixMarket matrix coordinate real general\n3 2 1\n1 1 4\n")
	r := result(t, "solve clime --matrix pairs.csv --delta 0.9", "infeasible")
	if !strings.Contains(r.Message, "column fixed: it is constant") || len(r.Y) != 4 {
		t.Errorf("%+v", r)
	}
	for flags, want := range map[string]string{
		"--matrix sparse.mtx":            "save the samples dense",
		"--matrix b.csv":                 "2 variables",
		"--data pairs.csv --target a":    "--target does not apply",
		"--matrix pairs.csv --exclude a": "go with --data",
		"--trace gap.csv":                "--trace does not apply",
	} {
		if got := run(t.Context(), "", "solve clime "+flags); got.code != 2 || !strings.Contains(got.stderr, want) {
			t.Errorf("%s: %+v", flags, got)
		}
	}
}

func TestAPathOfClimeSaysWhichColumnItIsOf(t *testing.T) {
	inScratch(t)
	writeText(t, "pairs.csv", pairs)
	const line = "path clime --data pairs.csv --exclude other"
	for flags, want := range map[string][]float64{"": {2, -1}, " --column =B": {-1, 1}, " --column 2": {-1, 1}} {
		points := result(t, line+flags, "optimal").Breakpoints
		if x := points[len(points)-1].X.Value; !slices.EqualFunc(x, want, near) {
			t.Errorf("%q ends at %v, want %v", flags, x, want)
		}
	}
	for command, want := range map[string]string{
		line:                   "column a alone, of 2",
		line + " --json":       `"column":"a"`,
		line + " --column c":   `unknown column "c"`,
		"path linf --column 1": "--column does not apply",
	} {
		if got := run(t.Context(), "", command); !strings.Contains(got.stdout+got.stderr, want) {
			t.Errorf("%s: %+v", command, got)
		}
	}
}
