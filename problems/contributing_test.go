package problems

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/model"
	"gapscope/solvers"
)

// workedAddition is the lasso with a square added to its penalty, so that correlated columns enter together.
func workedAddition() *job.Kind {
	return &job.Kind{
		Name:     "elastic-net",
		Title:    "the elastic net",
		Formula:  "λ(‖x‖₁ + ½‖x‖₂²) + ½‖Ax−b‖₂²",
		Param:    "lambda",
		Symbol:   "λ",
		Positive: true,
		Terms: job.Terms{
			Functions: func(b []float64, lambda float64) (f, g model.Function) {
				return model.ElasticNet{L1: lambda, L2: lambda}, model.Shifted{F: model.SquaredL2{Weight: 1}, By: b}
			},
			F:      job.Part{Symbols: "λ(‖x‖₁ + ½‖x‖₂²)", Words: "few and small coefficients"},
			G:      job.Part{Symbols: "½‖Ax−b‖₂²", Words: "a small misfit"},
			A:      predictors,
			X:      coefficients,
			B:      job.Part{Symbols: "b", Words: "the target"},
			Y:      job.Part{Symbols: "y", Words: "at the optimum, the residual"},
			Larger: "shrinks the coefficients",
		},
		DefaultSolver: "restarted",
		Flags:         systemFlags("standardize"),
		Load:          loadSystem,
		Builtins:      regressions(),
	}
}

func TestTheWorkedAdditionIsSolvedByEachOfItsSolvers(t *testing.T) {
	kind := workedAddition().Complete()
	if want := []string{"restarted", "pdhg", "admm"}; !slices.Equal(kind.Solvers, want) {
		t.Fatalf("the solvers are %v, and the page says %v", kind.Solvers, want)
	}
	for _, builtin := range kind.Builtins {
		instance, err := openAmong(append(List(), kind), spec.Input{Problem: "elastic-net", Instance: builtin.Name}, nil)
		if err != nil {
			t.Fatal(err)
		}
		for _, solver := range kind.Solvers {
			answer, err := instance.Solve(t.Context(), spec.Settings{Solver: solver}, job.Watch{})
			if err != nil {
				t.Fatal(err)
			}
			if answer.Status != solvers.Optimal || !answer.Finished {
				t.Errorf("%s by %s: %+v", builtin.Name, solver, answer.Sample)
			}
		}
	}
}

func TestTheContributingPageQuotesTheWorkedAddition(t *testing.T) {
	read := func(path string) string {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return strings.ReplaceAll(string(text), "\r", "")
	}
	block := regexp.MustCompile("(?ms)^```go\n(.*?)^```$").FindStringSubmatch(read("../docs/CONTRIBUTING.md"))
	// The name differs here, so that a reader can add the page's function to this package.
	source := strings.ReplaceAll(read("contributing_test.go"), "workedAddition", "elasticNet")
	if block == nil || !strings.Contains(source, "\n\n"+block[1]+"\n") {
		t.Error("the page's code is not the function in this file")
	}
}
