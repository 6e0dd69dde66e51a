package cli_test

import (
	"os"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// With A = I and b = (3, −1), each entry has its own answer.
func TestExactSolversTakeBoundsWeightsAndWidths(t *testing.T) {
	inScratch(t)
	writeText(t, "c.csv", "0\n2\n")
	writeText(t, "u.csv", "2.5\ninf\n")
	const system = " --matrix A.csv --rhs b.csv "
	for line, want := range map[string][]float64{
		"linf" + system + "--delta 1.5 --box=0.25:inf":             {1.5, 0.25},
		"linf" + system + "--delta 0.25 --widths c.csv":            {3, -0.5},
		"lasso" + system + "--lambda 0.25 --upper u.csv":           {2.5, -0.75},
		"lasso" + system + "--lambda 0.25 --penalty c.csv":         {3, -0.5},
		"dantzig" + system + "--delta 0.5 --upper u.csv --keep x1": {2.5, -0.5},
	} {
		solved, path := result(t, "solve "+line, "optimal"), result(t, "path "+line, "optimal")
		last := path.Breakpoints[len(path.Breakpoints)-1]
		if !floats.EqualApprox(solved.X, want, 1e-12) || !floats.EqualApprox(last.X.Value, want, 1e-12) {
			t.Errorf("%s: got %v and %v, want %v", line, solved.X, last.X, want)
		}
	}
	const cut = "linf" + system + "--delta 0.5 --box=0:inf"
	if got := result(t, "solve "+cut, "infeasible"); got.Y[0] != 0 || got.Y[1] <= 0 || got.Message != "the smallest feasible δ is 1" {
		t.Errorf("got %+v", got)
	}
	if got := run(t.Context(), "", "path "+cut+" --json"); got.code != 3 || !strings.Contains(got.stdout, `"certificate":{"index":[1]`) {
		t.Errorf("got %+v", got)
	}
	if got := result(t, "path linf"+system+"--widths c.csv --upper u.csv", "infeasible"); !strings.Contains(got.Message, "equalities") {
		t.Errorf("got %+v", got)
	}
	run(t.Context(), "", "export linf"+system+"--delta 0.5 --penalty c.csv --widths c.csv --out p.mps")
	program, _ := os.ReadFile("p.mps")
	for _, want := range []string{" E R0\n G R1\n", " P0 COST 0\n", " M1 COST 2\n", " RHS R1 -2\n", "RANGES\n RANGE R1 2\n"} {
		if !strings.Contains(string(program), want) {
			t.Errorf("the program lacks %q:\n%s", want, program)
		}
	}
}

func TestTheBoxOfAVersion1ExperimentStaysOffThePath(t *testing.T) {
	inScratch(t)
	const rest = "\nproblem = 'lasso'\nmatrix = 'A.csv'\nrhs = 'b.csv'\nlambda = 0.5\nsolver = 'pdhg'\nbox = '0:1'\n"
	for version, want := range map[string]float64{"1": 2.5, "2": 1} {
		writeText(t, "e.toml", "version = "+version+rest)
		path := result(t, "path --load e.toml", "optimal").Breakpoints
		if x := result(t, "solve --load e.toml --solver homotopy", "optimal").X; x[0] != want || path[len(path)-1].X.Value[0] != want {
			t.Errorf("version %s gives %v and %+v, want %g", version, x, path, want)
		}
	}
}

func TestLeastAbsoluteDeviationsEndTheQuantilePath(t *testing.T) {
	t.Chdir(t.TempDir())
	writeTable(t, "t.csv", "year,y", 71, func(i float64) []float64 {
		return []float64{1950 + i, 0.31*(1950+i) - 600 + map[bool]float64{true: 50}[int(i)%9 == 0]}
	})
	got := result(t, "solve quantile --data t.csv --target y --lambda 0", "optimal")
	if !near(got.X[0], 0.31) || !near(*got.Intercept, -600) || !near(*got.Primal, 200) {
		t.Errorf("got %+v", got)
	}
}
