package roles_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
)

// shops returns rows of a name, a year, an area, a kind and a target, and the sums of the area and the target.
func shops(from, to int) (rows []string, area, y float64) {
	for i := from; i < to; i++ {
		a, v := float64(20+i*37%51)+0.5, float64(100+i*53%89)
		rows = append(rows, fmt.Sprintf("shop %c%d,%d,%g,%s,%g", 'A'+i%26, i, 2000+i%5, a, []string{"big", "small"}[i%2], v))
		area, y = area+a, y+v
	}
	return rows, area, y
}

func shopTable(rows []string) string {
	return "name,year,area,kind,y\n" + strings.Join(rows, "\n") + "\n"
}

func TestARowOfTotalsIsNoSample(t *testing.T) {
	for _, n := range []int{4, 30} {
		rows, area, y := shops(0, n)
		want := tableOf(t, shopTable(rows), prepared)
		for _, format := range []string{"Germany,,%g,,%g", ",,%g,,%g", ",,%g,Total,%g", "both,2002,%g,big,%g", ",All,%g,,%g"} {
			for _, at := range []int{0, n / 2, n} {
				table := tableOf(t, shopTable(slices.Insert(slices.Clone(rows), at, fmt.Sprintf(format, area, y))), prepared)
				expect.Features(t, table, strings.Join(want.Features.ColumnNames, "|"), want.Features.Dense...)
				expect.Noted(t, table.Features.Notes, fmt.Sprintf("skipped line %d", at+2))
			}
		}
	}
}

func TestATotalOfRoundedPartsOrOfOneColumnIsFound(t *testing.T) {
	rows, area, y := shops(0, 30)
	for _, total := range []string{fmt.Sprintf("all,,%g,,%g", area+0.4, y-1), fmt.Sprintf("all,,%g,,%g", area/30, y)} {
		expect.Equal(t, []int{tableOf(t, shopTable(append(rows, total)), prepared).Features.Rows}, 30)
	}
}

func TestATotalMayStandAboveAndBelow(t *testing.T) {
	rows, area, y := shops(0, 30)
	total := []string{fmt.Sprintf("Total,,%g,,%g", area, y)}
	expect.Equal(t, []int{tableOf(t, shopTable(slices.Concat(total, rows, total)), prepared).Features.Rows}, 30)
}

func TestSubtotalsAreNoSamples(t *testing.T) {
	var rows []string
	for _, stretch := range [][2]int{{0, 2}, {2, 7}, {7, 20}} {
		part, area, y := shops(stretch[0], stretch[1])
		rows = append(append(rows, part...), fmt.Sprintf("district,,%g,,%g", area, y))
	}
	_, area, y := shops(0, 20)
	for _, last := range [][]string{nil, {fmt.Sprintf("country,,%g,,%g", area, y)}} {
		table := tableOf(t, shopTable(slices.Concat(rows, last)), prepared)
		expect.Equal(t, []int{table.Features.Rows}, 20)
		expect.Noted(t, table.Features.Notes, "skipped lines 4, 10, 24")
	}
}

func TestARowThatIsASumByChanceIsKept(t *testing.T) {
	doubling := "x,y\n"
	for i := range 16 {
		doubling += fmt.Sprintf("%d,%d\n", 1<<i, 3<<i)
	}
	for _, content := range []string{
		"x,y\n1,2\n2,4\n3,6\n6,12\n", "x,y\n1,2\n2,4\n3,6\n1,2\n2,4\n3,6\n", "c,x,y\na,1,1\nb,1,1\nc,0,0\nd,0,0\n",
		"c,x,y\na,-1,-2\nb,1,2\nc,0,0\nd,-1,-3\ne,1,3\n", doubling,
	} {
		expect.Equal(t, []int{tableOf(t, content, prepared).Features.Rows}, strings.Count(content, "\n")-1)
	}
	rows, area, y := shops(0, 30)
	content := shopTable(append(rows, fmt.Sprintf("both,2001,%g,big,%g", area, y)))
	expect.Equal(t, []int{tableOf(t, content, data.Query{NoTarget: true, AllRows: true}).Features.Rows}, 31)
}
