package delimited

import (
	"math/rand/v2"
	"strings"
	"testing"

	"gapscope/internal/files/formats/table/sheet"
)

// A space after each cell changes nothing, except that it bars the splitter's short cut.
func TestDecimalsAreSplitAsOtherCellsAre(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		separator := ",;\t|"[random.IntN(4)]
		cells := make([]string, 1+random.IntN(6))
		for j := range cells {
			cells[j] = []string{"1", "-2.5", "3,5", " 4", `"5"`, ` "6,5"`, `"7"x`, "8e-3", "9e-", "1.", "", "-", "a"}[random.IntN(13)]
		}
		var rows [2]sheet.Row
		for k, padding := range []string{"", " "} {
			line := strings.ReplaceAll(strings.Join(cells, string(separator)), string(separator), padding+string(separator))
			if separator == ',' {
				line = strings.ReplaceAll(line, `"6 ,5"`, `"6,5"`)
			}
			p := splitter{rest: line + padding + "\n", separator: separator, store: new(sheet.Store)}
			rows[k], _ = p.row()
		}
		if !rows[0].Equal(rows[1]) || rows[0].Quoted != rows[1].Quoted {
			t.Fatalf("%q was split as %q and as %q", cells, rows[0].Cells(), rows[1].Cells())
		}
	}
}
