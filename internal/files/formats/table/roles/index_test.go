package roles_test

import (
	"fmt"
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/table/roles"
)

func TestAColumnThatTheHeaderMarksAsAnIndexNamesTheRows(t *testing.T) {
	encoded := data.Query{Target: "y", Encode: true}
	for _, c := range []struct {
		content            string
		query              data.Query
		features, rowNames string
	}{
		{",x,y\n7,1,2\n9,3,5\n", plain, "x", "7|9"},
		{"Unnamed: 0,x,y\n7,1,2\n9,3,5\n", encoded, "x", "7|9"},
		{"Unnamed: 0,x,y\n7,1,2\n9,3,5\n", data.Query{Target: "y", Include: []string{"Unnamed: 0"}}, "Unnamed: 0|x", ""},
		// After a feature it is one only if categories are encoded, as saved experiments have it.
		{"x,Unnamed: 0,y\n1,7,2\n3,9,5\n", plain, "x|Unnamed: 0", ""},
		{"x,Unnamed: 0,y\n1,7,2\n3,9,5\n", encoded, "x", "7|9"},
		{"x,Unnamed: 0,y\n1,a,2\n3,b,5\n4,c,6\n", encoded, "x", "a|b|c"},
		// An unnamed column of a few words is a category.
		{",x,y\na,1,2\nb,3,5\na,4,6\nb,6,6\n", encoded, "column 1=b|x", ""},
	} {
		m := tableOf(t, c.content, c.query).Features
		features, rowNames := strings.Join(m.ColumnNames, "|"), strings.Join(m.RowNames, "|")
		if features != c.features || rowNames != c.rowNames {
			t.Errorf("%q has the features %s and the row names %s", c.content, features, rowNames)
		}
	}
}

func TestLongColumnsAreSettledInOrder(t *testing.T) {
	content := "y,a,b,c\n" + strings.Repeat("1,n,e,s\n2,N,E,S\n", roles.ManyRows)
	table := tableOf(t, content, data.Query{Target: "y", Encode: true})
	for k, note := range table.Features.Notes[:3] {
		if want := fmt.Sprintf("standard input: column %d ", k+2); !strings.HasPrefix(note, want) {
			t.Errorf("note %d is %q", k, note)
		}
	}
}
