package formats

import (
	"slices"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
)

func TestASurveyTakesATableAsItIs(t *testing.T) {
	c, err := piped("id,day,drv,rate,won,name\n71,2024-01-01,f,3%,yes,Ann\n85,2024-01-01,4,,no,Bo\n" +
		"90,2024-01-02,f,5%,,Cy\n93,2024-01-02,r,6%,no,Di\n95,2024-01-02,r,6%,no,Ed\n99,2024-01-02,r,6%,no,Flo\n").Survey("-")
	expect.NoError(t, err)
	expect.Equal(t, c.Columns,
		data.Column{Name: "id", Numbering: true},
		data.Column{Name: "day"},
		data.Column{Name: "drv", Category: true},
		data.Column{Name: "rate", Numeric: true, Gaps: 1},
		data.Column{Name: "won", Category: true, Gaps: 1, Classes: [2]int{1, 4}},
		data.Column{Name: "name"})

	c, err = piped(labelled).Survey("-")
	expect.NoError(t, err)
	expect.Equal(t, c.Columns, data.Column{Name: "label", Numeric: true, Classes: [2]int{2, 1}})
	expect.Equal(t, []string{c.Target, string(c.Kind), string(kindOf("a.libsvm"))}, "label", "table", "table")
}

func TestOneUsefulColumnIsASignal(t *testing.T) {
	for content, variable := range map[string]string{"day,y\n2024-01-01,5\n2024-01-02,7\n": "", "id,y\n71,5\n85,7\n": "y"} {
		c, err := piped(content).Survey("-")
		expect.NoError(t, err)
		if len(c.Arrays) != 1 || c.Arrays[0].Variable != variable || !slices.Equal(c.Arrays[0].Shape, []int{2}) {
			t.Errorf("%q: got %+v", content, c)
		}
	}
}
