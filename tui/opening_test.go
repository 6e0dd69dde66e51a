package tui

import (
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/suggest"
)

// beginAsking opens the explorer on the question that a file leaves open.
func beginAsking(t *testing.T, files Files, contents data.Contents) *explorer {
	t.Helper()
	opening, err := suggest.For(&contents)
	if err != nil {
		t.Fatal(err)
	}
	return start(t, Options{Files: files, Opening: &opening})
}

var houses = data.Contents{Name: "houses.csv", Kind: data.KindTable, Columns: []data.Column{
	{Name: "area", Numeric: true}, {Name: "age", Numeric: true}, {Name: "price", Numeric: true}, {Name: "street"},
}}

func TestATableAsksOnlyForItsTarget(t *testing.T) {
	e := beginAsking(t, priceFiles{}, houses)
	await(t, e, "▸ price")
	if e.c.Instance != nil || e.busy() || strings.Contains(shown(e), "street") {
		t.Fatalf("more than the question:\n%s", shown(e))
	}
	clickOn(t, e, "age")
	await(t, e, "Too few rows to cross-validate: 5")
	await(t, e, "Exact answer at λ")
	if in := e.c.Instance.Input; in.Target != "age" || !in.Prepare {
		t.Errorf("opened %+v", in)
	}
}

func TestAFailedAnswerIsAskedAgainAndEscLeadsOn(t *testing.T) {
	e := beginAsking(t, noFiles{}, houses)
	press(e, "enter")
	await(t, e, "Error: file does not exist")
	await(t, e, "▸ price")
	press(e, "esc")
	await(t, e, "l1tv · shapes")
	if e.dialogs.Notice.Words != "" {
		t.Errorf("the built-in has the notice %q", e.dialogs.Notice.Words)
	}
}

func TestASparseMatrixAsksOnlyForItsRightHandSide(t *testing.T) {
	sparse := data.Array{Shape: []int{3, 4}, Sparse: true}
	e := beginAsking(t, noFiles{}, data.Contents{Name: "A.mtx", Kind: data.KindArray, Arrays: []data.Array{sparse}})
	await(t, e, "the right-hand side b for A.mtx")
}

// signalFiles has a signal under one name.
type signalFiles struct{ noFiles }

func (f signalFiles) Image(name string) (*data.Image, error) {
	if name != "prices.csv:close" {
		return f.noFiles.Image(name)
	}
	return &data.Image{Planes: 1, Height: 1, Width: 4, Pix: []float64{0, 1, 0.5, 1}}, nil
}

func TestAColumnOpensAsASignal(t *testing.T) {
	e := begin(t, Options{Files: signalFiles{}})
	press(e, "oprices.csv", "enter")
	await(t, e, "what to solve")
	press(e, "rof one column", "enter")
	await(t, e, " column: ")
	press(e, "close", "enter")
	await(t, e, "rof · prices.csv:close")
}
