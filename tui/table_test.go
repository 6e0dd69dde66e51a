package tui

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	tea "charm.land/bubbletea/v2"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/subject/tabular"
	"gapscope/problems"
	"gapscope/tui/internal/screen"
)

// planeFiles has a table of y = 3·up − 2·down, with so much noise, and a column without effect.
type planeFiles struct {
	noFiles
	noise float64
}

func (f planeFiles) Table(string, data.Query) (*data.Table, error) {
	random := rand.New(rand.NewPCG(1, 1))
	names := []string{"up", "down", "idle"}
	table := &data.Table{Target: "y", Features: data.Matrix{Rows: 30, Cols: 3, ColumnNames: names}}
	for j, name := range names {
		table.Uses = append(table.Uses, data.Use{Name: name, Role: data.Number, First: j})
	}
	for range table.Features.Rows {
		row := []float64{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()}
		table.Features.Dense = append(table.Features.Dense, row...)
		table.Values = append(table.Values, 3*row[0]-2*row[1]+f.noise*random.NormFloat64())
	}
	return table, nil
}

// onPlane opens that table as prepared, with or without access to the files.
func onPlane(t *testing.T, problem string, files planeFiles, o Options, test func(t *testing.T, e *explorer)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		var err error
		o.Instance, err = problems.Open(spec.Input{Problem: problem, Data: "/secret/plane.csv", Target: "y", Prepare: true}, files)
		if err != nil {
			t.Fatal(err)
		}
		o.Budget = job.NewBudget(1)
		o.Settings.MaxIter = 20
		e := start(t, o)
		await(t, e, "Cross-validated model")
		test(t, e)
	})
}

func TestTheModelFollowsTheBox(t *testing.T) {
	for _, problem := range []string{"lasso", "dantzig", "quantile"} {
		onPlane(t, problem, planeFiles{noise: 1}, Options{Files: noFiles{}}, func(t *testing.T, e *explorer) {
			free, s := e.c.Param(), e.c.Settings
			s.Box = spec.Bounds(0, 1)
			if problem == "dantzig" {
				s.Box = spec.Bounds(-1.9, 9)
			}
			e.settings.change(s)
			if !strings.Contains(shown(e), "Cross-validating") {
				t.Errorf("%s shows no progress:\n%s", problem, shown(e))
			}
			awaitIdle(t, e)
			want, err := e.c.Instance.Subject.(*tabular.Table).CrossValidate(t.Context(), s, tabular.Folding{}, e.c.Budget)
			x, param := e.view().(screen.Answerer).ExactAnswer()
			if err != nil || param != want.Param || !slices.Equal(x, want.X) {
				t.Fatalf("%s shows %v at %g, want %+v, %v", problem, x, param, want, err)
			}
			if problem != "dantzig" {
				beta := e.c.Instance.Original(x)
				if math.Abs(beta[0]-1) > 1e-12 || beta[1] != 0 {
					t.Errorf("%s: the coefficients are %v", problem, beta)
				}
				await(t, e, " 1 ◆")
			}
			if problem == "lasso" {
				await(t, e, " 0 ◆")
			}
			press(e, "C")
			await(t, e, "--box="+s.Box.String())
			press(e, "esc", "u")
			await(t, e, "Cross-validated model")
			if e.c.Param() != free {
				t.Errorf("%s: after undo the parameter is %v, want %v", problem, e.c.Param(), free)
			}
		})
	}
}

func TestAModelAtLambdaZeroIsLeastSquares(t *testing.T) {
	onPlane(t, "lasso", planeFiles{}, Options{}, func(t *testing.T, e *explorer) {
		_, param := e.view().(screen.Answerer).ExactAnswer()
		if param > 1e-9 || e.c.Param().Value <= 0 || strings.Contains(shown(e), "divides") {
			t.Errorf("λ is %g here and %v elsewhere:\n%s", param, e.c.Param(), shown(e))
		}
	})
}

func TestAVisitorSeesTheModelButNoPath(t *testing.T) {
	onPlane(t, "lasso", planeFiles{noise: 1}, Options{}, func(t *testing.T, e *explorer) {
		for _, key := range []string{"c", "m", "C", "e", "?", "i"} {
			press(e, key)
			if e.columnPanel() != nil || strings.Contains(shown(e), "secret") || strings.Contains(shown(e), "columns  ") {
				t.Errorf("after %s:\n%s", key, shown(e))
			}
			press(e, "esc")
		}
	})
}

func TestATableFitsEveryScreen(t *testing.T) {
	files := planeFiles{noise: 1}
	keys := strings.Fields("c c c space t + u up down esc esc enter f x m e C b [ ] a 1 2 5 5 5")
	for seed, problem := range []string{"lasso", "quantile"} {
		onPlane(t, problem, files, Options{Files: files, ASCII: seed == 1}, func(t *testing.T, e *explorer) {
			random := rand.New(rand.NewPCG(uint64(seed), 1))
			for range 400 {
				most := []int{6, 30, 60}[random.IntN(3)]
				e.Update(tea.WindowSizeMsg{Width: 1 + random.IntN(3*most), Height: 1 + random.IntN(most)})
				press(e, keys[random.IntN(len(keys))])
				if random.IntN(2) == 0 {
					synctest.Wait()
				}
				e.Update(tickMsg{})
				checkFrame(t, e)
			}
		})
	}
}
