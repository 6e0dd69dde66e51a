package cli_test

import (
	"encoding/csv"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestNearlyCollinearColumnsReachLeastSquares(t *testing.T) {
	inScratch(t)
	random := rand.New(rand.NewPCG(1, 1))
	// y is a quartic in the year, so only the last step of the path fits it.
	writeTable(t, "years.csv", "t,t2,t3,t4,y", 60, func(i float64) []float64 {
		year := 1960 + i
		return []float64{year, year * year, year * year * year, math.Pow(year, 4), math.Pow(i/30-1, 4) + 1e-3*random.NormFloat64()}
	})
	writeTable(t, "lengths.csv", "inch,cm,y", 40, func(float64) []float64 {
		inch, rounding := 50+5*random.NormFloat64(), 1e-6*random.NormFloat64()
		return []float64{inch, 2.54*inch + rounding, inch + 1e6*rounding}
	})
	for _, problem := range []string{"dantzig", "lasso"} {
		if r := result(t, "cv "+problem+" --data years.csv --target y --standardize", "optimal"); r.Error > 2e-6 {
			t.Errorf("%s: the error is %g, where the noise is 1e-6", problem, r.Error)
		}
	}
	r := result(t, "solve dantzig --data lengths.csv --target y --standardize --delta 0", "optimal")
	if want := []float64{1 - 2.54e6, 1e6}; !floats.EqualApprox(r.X, want, 1e-6) {
		t.Errorf("x = %v, want %v", r.X, want)
	}
}

func TestColumnsFarFromZeroAreUsed(t *testing.T) {
	inScratch(t)
	writeTable(t, "times.csv", "micros,same,y", 50, func(i float64) []float64 { return []float64{1.7e15 + i, 0.1, 3 * i} })
	got := run(t.Context(), "", "cv lasso --data times.csv --target y --standardize --json")
	r := decode(t, got, "optimal")
	if !near(r.X[0], 3) || !near(r.RSquared, 1) || r.Error > 1e-12 || !strings.Contains(got.stderr, "not used: same") {
		t.Errorf("%+v", got)
	}
}

func TestAConstantTargetIsItsIntercept(t *testing.T) {
	inScratch(t)
	for name, first := range map[string]float64{"constant.csv": 0.1, "nearly.csv": 1.1} {
		writeTable(t, name, "a,b,y", 30, func(i float64) []float64 {
			if i == 0 {
				return []float64{0, 1, first}
			}
			return []float64{math.Sin(i), math.Cos(3 * i), 0.1}
		})
	}
	for _, problem := range []string{"lasso", "dantzig", "linf"} {
		result(t, "cv "+problem+" --data nearly.csv --target y --standardize", "optimal")
		for _, command := range []string{"solve ", "cv "} {
			r := result(t, command+problem+" --data constant.csv --target y --standardize", "optimal")
			if *r.Intercept != 0.1 || floats.Norm(r.X, 1) != 0 {
				t.Errorf("%s%s: %+v", command, problem, r)
			}
		}
	}
}

func TestAColumnThatSeparatesTheClassesIsUsed(t *testing.T) {
	inScratch(t)
	writeTable(t, "classes.csv", "a,marker,same,y", 40, func(i float64) []float64 {
		class := math.Mod(i, 2)
		return []float64{math.Sin(i * i), 0.3 - 0.2*class, 7, class}
	})
	for _, flags := range []string{"", " --delta 0"} {
		got := run(t.Context(), "", "solve slda --data classes.csv --target y --json"+flags)
		r := decode(t, got, "optimal")
		if r.Accuracy != 1 || r.X[1] >= 0 || r.X[2] != 0 || !strings.Contains(got.stderr, "separate them: marker;") {
			t.Errorf("%+v", got)
		}
	}
}

func TestAPathListsEveryColumnThatEnters(t *testing.T) {
	inScratch(t)
	writeText(t, "tied.csv", "2\n-2\n")
	for line, want := range map[string]string{
		"path lasso --instance diabetes": "x = 0; bmi enters", "path dantzig": "x = 0; bmi enters",
		"path lasso --matrix A.csv --rhs tied.csv": "x = 0; x0, x1 enter",
	} {
		if got := run(t.Context(), "", line); !strings.Contains(got.stdout, want) {
			t.Errorf("%s:\n%s", line, got.stdout)
		}
	}
}

func TestATraceNeverGetsWorse(t *testing.T) {
	inScratch(t)
	for _, flags := range []string{"linf", "l1tv --size 16", "l1tv --size 16 --box none"} {
		run(t.Context(), "", "solve "+flags+" --solver pdhg --max-iter 500 --trace t.csv")
		content, _ := os.ReadFile("t.csv")
		rows, err := csv.NewReader(strings.NewReader(string(content))).ReadAll()
		if err != nil || len(rows) < 100 {
			t.Fatalf("%d rows, %v", len(rows), err)
		}
		var negatedPrimals, duals []float64
		for _, row := range rows[1:] {
			primal, _ := strconv.ParseFloat(row[2], 64)
			dual, _ := strconv.ParseFloat(row[3], 64)
			negatedPrimals, duals = append(negatedPrimals, -primal), append(duals, dual)
		}
		if !slices.IsSorted(negatedPrimals) || !slices.IsSorted(duals) {
			t.Errorf("%s: a best bound gets worse", flags)
		}
	}
}
