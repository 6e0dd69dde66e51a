package cli_test

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

const identity = " --matrix A.csv --rhs b.csv"

func TestSolveShrinksTowardsZero(t *testing.T) {
	inScratch(t)
	r := result(t, "solve linf --delta 0.5 --out x.csv --out-dual y.npy"+identity, "optimal")
	rightPoints := slices.EqualFunc(r.X, []float64{2.5, -0.5}, near) && slices.EqualFunc(r.Y, []float64{-1, 1}, near)
	if !rightPoints || !near(*r.Primal, 3) || !near(*r.Dual, 3) {
		t.Errorf("%+v", r)
	}
	if x, err := os.ReadFile("x.csv"); err != nil || !strings.Contains(string(x), "2.5") {
		t.Errorf("x.csv is %q, %v", x, err)
	}
	if _, err := os.Stat("y.npy"); err != nil {
		t.Error(err)
	}
}

func TestPathIsInTheOriginalUnits(t *testing.T) {
	r := decode(t, run(t.Context(), line, "path lasso --data - --target price --standardize --json"), "optimal")
	first, last := r.Breakpoints[0], r.Breakpoints[len(r.Breakpoints)-1]
	if first.X.Index == nil || len(first.X.Index) > 0 || first.Y != nil {
		t.Errorf("the first breakpoint is %+v; want x = [] and no y", first)
	}
	if last.Param != 0 || r.Names[last.X.Index[0]] != "area" || !near(last.X.Value[0], 2) {
		t.Errorf("the last breakpoint is %+v of %v", last, r.Names)
	}
}

func TestMissingBoundsAreNull(t *testing.T) {
	inScratch(t)
	r := result(t, "solve linf --instance tall --delta 0 --out x.npy", "infeasible")
	if r.X != nil || r.Primal != nil || r.Violation == nil {
		t.Errorf("%+v", r)
	}
	if _, err := os.Stat("x.npy"); err == nil {
		t.Error("an infeasible x was written")
	}
	r = result(t, "solve custom --solver pdhg --box=none --max-iter 5", "limit")
	if r.Dual != nil || r.Gap != nil || r.X == nil || *r.Violation <= 0 {
		t.Errorf("%+v", r)
	}
}

func TestPathCutShortIsStillPrinted(t *testing.T) {
	whole := result(t, "path linf --instance tall", "optimal")
	if r := result(t, "path linf --instance tall --delta 0", "infeasible"); len(r.Breakpoints) != len(whole.Breakpoints) {
		t.Errorf("%d breakpoints, want %d", len(r.Breakpoints), len(whole.Breakpoints))
	}
	if r := result(t, "path linf --max-iter 3", "limit"); len(r.Breakpoints) != 3 {
		t.Errorf("%d breakpoints, want 3", len(r.Breakpoints))
	}
}

func TestInterruptAndTimeoutReportALimit(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, line := range []string{"solve l1tv --size 16", "solve linf", "solve dequant", "path linf", "sweep linf", "cv lasso"} {
		t.Run(line, func(t *testing.T) {
			decode(t, run(ctx, "", line+" --json"), "limit")
			if got := run(ctx, "", line); got.code != 4 || !strings.Contains(got.stdout, "limit") {
				t.Errorf("%+v", got)
			}
		})
	}
	result(t, "solve l1tv --size 16 --tol 0 --max-iter 1e9 --timeout 20ms", "limit")
}

func TestABindingBoxIsReported(t *testing.T) {
	const line = "solve l1tv --size 16 --box=0.3:0.6"
	if r := result(t, line, "optimal"); !r.Binding || r.X != nil {
		t.Errorf("%+v", r)
	}
	if got := run(t.Context(), "", line); !strings.Contains(got.stdout, "warning: the box") {
		t.Error(got.stdout)
	}
}

func TestFlagsOverrideAnExperiment(t *testing.T) {
	inScratch(t)
	saved := result(t, "solve linf --delta 0.5 --solver pdhg --tau 0.3 --save e.toml"+identity, "optimal")
	if r := result(t, "solve --load e.toml", "optimal"); r.Iterations != saved.Iterations || !slices.Equal(r.X, saved.X) {
		t.Errorf("got %+v, want %+v", r, saved)
	}
	if r := result(t, "solve --load e.toml --solver houdini --delta 2", "optimal"); r.Solver != "houdini" || !near(*r.Primal, 1) {
		t.Errorf("%+v", r)
	}
	if r := result(t, "solve --load e.toml --instance tiny", "optimal"); r.Instance != "tiny" || *r.Param != 0.5 {
		t.Errorf("%+v", r)
	}
	if r := result(t, "path --load e.toml", "optimal"); r.Breakpoints[len(r.Breakpoints)-1].Param != 0.5 {
		t.Errorf("%+v", r)
	}
}

func TestSweepSavesItsBestRun(t *testing.T) {
	inScratch(t)
	r := result(t, "sweep linf --size 10 --tol 1e-3 --save best.toml", "optimal")
	if slices.ContainsFunc(r.Runs, func(c sweepRun) bool { return c.Status == "optimal" && c.Iterations < r.Best.Iterations }) {
		t.Errorf("%+v is not the best", r.Best)
	}
	if again := result(t, "solve --load best.toml", "optimal"); again.Iterations != r.Best.Iterations {
		t.Errorf("%d iterations, want %d", again.Iterations, r.Best.Iterations)
	}
}

func TestCrossValidationRefitsAtItsChoice(t *testing.T) {
	cv := result(t, "cv lasso --folds 4 --seed 3", "optimal")
	fit := result(t, fmt.Sprint("solve lasso --lambda ", *cv.Param), "optimal")
	if !slices.EqualFunc(cv.X, fit.X, near) || !near(*cv.Intercept, *fit.Intercept) || cv.Param1SE < *cv.Param {
		t.Errorf("got %+v, want the x of %+v", cv, fit)
	}
}

func TestMistakesGetOneLineAndExitTwo(t *testing.T) {
	inScratch(t)
	for line, want := range map[string]string{
		"":                                     "needs a terminal",
		"explore linf":                         "needs a terminal",
		"slove --delta 1":                      `did you mean "solve"`,
		"lasso":                                "gapscope solve lasso",
		"solve":                                "needs a problem",
		"solve laso":                           `did you mean "lasso"`,
		"solve linf A.csv":                     "one argument too many",
		"solve linf --detla 1":                 "did you mean --delta",
		"solve linf --\x1b[2J":                 "unknown flag",
		"solve linf --solver pdgh":             `did you mean "pdhg"`,
		"solve lasso --delta 1":                "takes --lambda",
		"solve linf --tau 0":                   "above 0",
		"solve linf --max-iter 0":              "whole number",
		"solve linf --delta nan":               "finite",
		"solve linf --tau 1":                   "do not apply to houdini",
		"solve linf --box=2:1":                 "empty",
		"solve linf --out x.png":               ".npy",
		"solve linf --out none/x.npy":          "does not exist",
		"solve linf --out b.csv" + identity:    "also an input",
		"solve --load none.toml":               "none.toml",
		"solve dequant --trace t.csv":          "does not apply",
		"solve linf --size 200 --solver lp":    "gapscope export",
		"path linf --tau 1":                    "goes with",
		"path linf --solver pdhg":              "runs houdini",
		"path l1tv":                            "does not apply",
		"cv lasso --folds 1":                   "folds",
		"help slove":                           `did you mean "solve"`,
		"completion tcsh":                      "unknown shell",
		"solve dequant --solver lp":            "houdini solves it",
		"export linf":                          "--out",
		"solve linf --out a.csv --trace a.csv": "both name",
	} {
		got := run(t.Context(), "", line)
		onePlainLine := strings.Count(got.stderr, "\n") == 1 && !strings.Contains(got.stderr, "\x1b")
		if got.code != 2 || got.stdout != "" || !strings.Contains(got.stderr, want) || !onePlainLine {
			t.Errorf("%q: %+v; want %q", line, got, want)
		}
	}
}

func TestExportKeepsTheBox(t *testing.T) {
	inScratch(t)
	got := run(t.Context(), "", "export linf --matrix A.csv --rhs b.csv --delta 0.5 --box=-1:4 --out lp.mps")
	if program, _ := os.ReadFile("lp.mps"); !strings.Contains(string(program), " UP BOX P0 4\n UP BOX M0 1\n") {
		t.Errorf("%+v wrote\n%s", got, program)
	}
}

func TestCompletion(t *testing.T) {
	for line, want := range map[string]string{
		"path l":                  "lasso",
		"solve lasso --solver h":  "homotopy",
		"solve linf --instance t": "tiny",
		"solve custom --g l":      "linf-ball\n",
	} {
		if got := run(t.Context(), "", "__complete "+line); !strings.Contains(got.stdout, want) {
			t.Errorf("%s: %q lacks %q", line, got.stdout, want)
		}
	}
}
