package suggest

import (
	"strings"
	"testing"

	"gapscope/internal/data"
)

func TestTheTargetsOfATable(t *testing.T) {
	number := func(name string) data.Column { return data.Column{Name: name, Numeric: true} }
	id := data.Column{Name: "id", Numbering: true}
	region := data.Column{Name: "region", Category: true}
	smoker := data.Column{Name: "smoker", Category: true, Classes: [2]int{9, 11}}
	for want, columns := range map[string][]data.Column{
		"age *smoker region": {id, number("age"), smoker, region, {Name: "day"}},
		"*age region":        {number("age"), region},
		"*Sale_Price age":    {number("Sale_Price"), number("age")},
		"*tip size":          {number("tip"), number("size")},
		"*target price size": {number("target"), number("price"), number("size")},
		"":                   {id, region, region},
	} {
		o, err := For(&data.Contents{Name: "tips.csv", Kind: data.KindTable, Columns: columns})
		var offered []string
		for k, use := range o.Uses {
			offered = append(offered, use.Target)
			if k == o.Likeliest {
				offered[k] = "*" + use.Target
			}
		}
		if got := strings.Join(offered, " "); got != want || (err != nil) != (want == "") {
			t.Errorf("got %q and %v, want %q", got, err, want)
		}
	}
}

func TestAFileThatNamesItsTargetNeedsNoQuestion(t *testing.T) {
	o, err := For(&data.Contents{
		Name:    "a.svm",
		Kind:    data.KindTable,
		Target:  "label",
		Columns: []data.Column{{Name: "label", Numeric: true}},
	})
	if err != nil || !o.Settled() || o.Uses[0].Target != "label" {
		t.Errorf("got %+v and %v", o, err)
	}
}
