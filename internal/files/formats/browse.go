package formats

import (
	"cmp"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table"
	"gapscope/internal/files/formats/table/roles"
)

// Inspect tells what a name stands for. It takes the name as people type it, with
// ~ for their home, or as a terminal pastes it for a dropped file. A file that
// has exactly that name comes first.
func (*Files) Inspect(name string) data.Entry {
	typed := inspect(expandHome(name))
	if typed.Exists {
		return typed
	}
	var readings []data.Entry
	for _, path := range droppedPaths(name, runtime.GOOS == "windows") {
		readings = append(readings, inspect(expandHome(path)))
	}
	readings = append(readings, typed)
	// Of a file that is yet to be saved, only the folder exists.
	k := slices.IndexFunc(readings, func(e data.Entry) bool { return e.Exists })
	if k < 0 {
		k = slices.IndexFunc(readings, func(e data.Entry) bool { return inspect(filepath.Dir(e.Name)).Exists })
	}
	return readings[max(k, 0)]
}

func expandHome(name string) string {
	if rest, ok := strings.CutPrefix(name, "~"); ok && (rest == "" || os.IsPathSeparator(rest[0])) {
		if home, err := os.UserHomeDir(); err == nil {
			return home + rest
		}
	}
	return name
}

func inspect(name string) data.Entry {
	path, _ := SplitName(name)
	entry := data.Entry{Name: name, Kind: kindOf(path)}
	info, err := os.Stat(path)
	entry.Exists = err == nil
	switch {
	case entry.Exists && info.IsDir():
		entry.Kind = data.KindFolder
	case entry.Exists && !info.Mode().IsRegular():
		entry.Kind = data.KindDevice
	case entry.Exists:
		entry.Size = info.Size()
	}
	return entry
}

// List returns a folder's entries by name. "" is the working folder.
func (f *Files) List(folder string) ([]data.Entry, error) {
	folder = cmp.Or(f.Inspect(folder).Name, ".")
	found, err := os.ReadDir(folder)
	entries := make([]data.Entry, len(found))
	for i, file := range found {
		entries[i] = inspect(folder + string(filepath.Separator) + file.Name())
		entries[i].Name = file.Name()
	}
	return entries, named(folder, cause(err))
}

// Columns returns the names of a table's columns. An array has none, and of a LIBSVM
// file only the label is listed.
func (f *Files) Columns(name string) (columns []string, err error) {
	err = f.open(name, func(s *source) error {
		d, err := s.decode(table.Want{Named: true, Rich: true})
		if err == nil && d.sheet != nil {
			columns, err = d.sheet.Columns()
		} else if d.libsvm != nil {
			columns = []string{roles.LabelName}
		}
		return err
	})
	return columns, named(name, input.Overall(err))
}
