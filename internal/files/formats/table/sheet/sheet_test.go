package sheet

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestAnyCellComesBackAsItWas(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	parts := []string{"0", "1", ".", "-", "e-", ",", "E+", "+", " ", "é", "\xff", "1234567", "0000000"}
	for range 20_000 {
		cells := make([]string, 4)
		for j := range cells {
			for range random.IntN(7) {
				cells[j] += parts[random.IntN(len(parts))]
			}
		}
		r := NewRow(cells[:3], 1)
		r.Set(1, cells[3])
		if got, want := r.Cells(), []string{cells[0], cells[3], cells[2]}; !slices.Equal(got, want) {
			t.Fatalf("%q came back as %q", want, got)
		}
	}
}

func TestAWorkbooksColumnsAreLetteredAsInASpreadsheet(t *testing.T) {
	book := Sheet{Margin: 1}
	for j := range excelize.MaxColumns {
		want, err := excelize.ColumnNumberToName(j + 2)
		if err != nil {
			want = strconv.Itoa(j + 2)
		}
		if got := book.ColumnName(j); got != "column "+want {
			t.Fatalf("got %s, want column %s", got, want)
		}
	}
}

func TestFillMayOverwriteTheRowsThatItHasRead(t *testing.T) {
	const rows, cols = 2 * batchNumbers, 3
	cells := make([]float64, rows*cols)
	for k := range cells {
		cells[k] = float64(k)
	}
	dropped := make([]bool, rows)
	var want []float64
	for i := range dropped {
		dropped[i] = i%5 == 0
		if !dropped[i] {
			want = append(want, cells[i*cols:][:cols]...)
		}
	}
	err := Fill(cells, cols, dropped, func(dst []float64, i, _ int) error {
		copy(dst, cells[i*cols:])
		return nil
	})
	if err != nil || !slices.Equal(cells[:len(want)], want) {
		t.Errorf("the matrix is not the kept rows (%v)", err)
	}
}
