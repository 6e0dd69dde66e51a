package table

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
)

func readTable(t *testing.T, content string, query data.Query) *data.Table {
	t.Helper()
	s, err := FromText(fileOf(content), WantFor(query))
	if err != nil {
		t.Fatal(err)
	}
	table, err := s.Table(query)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

// Placed at the end of the cells' storage, a matrix that is narrower than the file would overwrite rows yet to be read.
func TestTheMatrixOverwritesNoCellThatIsStillNeeded(t *testing.T) {
	const rows = 60_000
	var content strings.Builder
	content.WriteString("a,b,c,y\n")
	for i := range rows {
		fmt.Fprintf(&content, "%d.5,%d,%d,%d\n", i, 2*i+7, -i, i%11)
	}
	table := readTable(t, content.String(), data.Query{Target: "y", Exclude: []string{"c"}})
	for i := range rows {
		if got, want := table.Features.Dense[2*i:][:2], []float64{float64(i) + 0.5, float64(2*i + 7)}; !slices.Equal(got, want) {
			t.Fatalf("row %d is %v, not %v", i, got, want)
		}
	}
}

// largeTable has many blocks and batches, rows to leave out, a category, and cells of several
// lines. It returns the features with the category encoded.
func largeTable(rows int) (content string, features []float64) {
	random := rand.New(rand.NewPCG(7, 8))
	var text strings.Builder
	text.WriteString("y,a,kind,b,remark\n")
	for i := range rows {
		y := strconv.Itoa(i)
		a := random.NormFloat64()
		b := float64(random.IntN(1000)) / 8
		kind := random.IntN(4)
		if i%1000 == 999 {
			y = "NA"
		} else {
			levels := make([]float64, 4)
			levels[kind] = 1
			features = append(append(append(features, a), levels...), b)
		}
		fmt.Fprintf(&text, "%s,%v,%c,%v,%s\n", y, a, 'p'+kind, b, []string{"\"one\ntwo\"", "", ""}[i%3])
	}
	return text.String(), features
}

func TestALargeTableFromAFileOrAStream(t *testing.T) {
	const rows = 30_000
	content, features := largeTable(rows)
	query := data.Query{Target: "y", Encode: true, Exclude: []string{"remark"}}
	for _, open := range []func(string) *input.TextReader{fileOf, streamOf} {
		s, err := FromText(open(content), WantFor(query))
		if err != nil {
			t.Fatal(err)
		}
		pool := s.cells.Pool
		table, err := s.Table(query)
		if err != nil || !slices.Equal(table.Features.Dense, features) {
			t.Fatalf("the features differ (%v)", err)
		}
		table.Features.Dense[0] = math.Pi
		if pool != nil && !slices.Contains(pool, math.Pi) {
			t.Error("the matrix is a copy")
		}
		_, err = FromText(open(content+"1,\"2\n"+strings.Repeat("1,2,p,3,\n", 4*rows)), WantFor(query))
		want := fmt.Sprintf("line %d, column 2: this quote is never closed; close it or remove it", 2+rows+rows/3)
		if fmt.Sprint(err) != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestTheFirstOfManyBadCellsIsNamed(t *testing.T) {
	s, err := FromText(fileOf(strings.Repeat("1.5,2\n", 50_000)+strings.Repeat("1.5,x\n", 50_000)), Want{})
	if err == nil {
		_, err = s.Matrix()
	}
	if want := `line 50001, column 2: "x" is not`; !strings.HasPrefix(fmt.Sprint(err), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}
