package formats

import (
	"os"
	"path/filepath"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
)

func TestInspectTakesNamesAsPeopleTypeThem(t *testing.T) {
	table := saved(t, "my table.CSV", "a,b\n1,2\n")
	home := filepath.Dir(table)
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	for name, want := range map[string]data.Entry{
		"'" + table + "'": {Name: table, Kind: data.KindTable, Exists: true, Size: 8},
		"~/my table.CSV":  {Name: home + "/my table.CSV", Kind: data.KindTable, Exists: true, Size: 8},
		"~":               {Name: home, Kind: data.KindFolder, Exists: true},
		"~other.mat:A":    {Name: "~other.mat:A", Kind: data.KindArray},
		"png":             {Name: "png"},
	} {
		if got := new(Files).Inspect(name); got != want {
			t.Errorf("%s is %+v, want %+v", name, got, want)
		}
	}
}

func TestListAndColumns(t *testing.T) {
	table := saved(t, "t.csv", "rooms;price\n1;2,5\n2;4,5\n")
	expect.NoError(t, os.Mkdir(filepath.Join(filepath.Dir(table), "more.png"), 0o700))
	entries, err := new(Files).List(filepath.Dir(table))
	expect.NoError(t, err)
	expect.Equal(t, entries,
		data.Entry{Name: "more.png", Kind: data.KindFolder, Exists: true},
		data.Entry{Name: "t.csv", Kind: data.KindTable, Exists: true, Size: 24})
	columns, err := new(Files).Columns(table)
	expect.NoError(t, err)
	expect.Equal(t, columns, "rooms", "price")
}
