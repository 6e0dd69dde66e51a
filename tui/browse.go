package tui

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
)

// browser is what [Files] may offer besides, as those of the command line do.
type browser interface {
	// Inspect looks a name up, as it was typed.
	Inspect(name string) data.Entry
	List(folder string) ([]data.Entry, error)
	// Columns names those of a table, if it does.
	Columns(name string) ([]string, error)
	// Plot saves a figure of something other than the gap.
	Plot(path string, in *job.Instance, found job.Findings) error
}

// blind is the browser of Files that cannot look around. Names must be typed.
type blind struct{}

func (blind) Inspect(name string) data.Entry {
	if strings.EqualFold(filepath.Ext(name), ".toml") {
		return data.Entry{Name: name, Kind: data.KindExperiment}
	}
	return data.Entry{Name: name}
}

func (blind) List(string) ([]data.Entry, error) { return nil, nil }
func (blind) Columns(string) ([]string, error)  { return nil, nil }
func (blind) Plot(string, *job.Instance, job.Findings) error {
	return errors.New("only the Gap view has a figure here")
}

func (e *explorer) browser() browser {
	if b, ok := e.options.Files.(browser); ok {
		return b
	}
	return blind{}
}

// pickFile asks for a file, and lists the folder that has been typed so far.
// then gets what the name stands for.
func (e *explorer) pickFile(title, initial string, then func(data.Entry)) {
	b := e.browser()
	take := func(name string) {
		e.send(opening, func() (func(), error) {
			again := func(typed, problem string) func() {
				return func() {
					e.pickFile(title, typed, then)
					e.notice = notice{words: problem, bad: true}
				}
			}
			switch found := b.Inspect(name); {
			case found.Kind == data.KindFolder:
				return again(strings.TrimRight(found.Name, `/\`)+string(filepath.Separator), ""), nil
			case found.Kind == data.KindDevice, !found.Exists && b != (blind{}):
				return again(name, "there is no file "+name), nil
			default:
				return func() { then(found) }, nil
			}
		})
	}
	e.ask("file", func(typed string) error {
		if typed == "" {
			return errors.New("type the name of a file")
		}
		take(typed)
		return nil
	})
	e.prompt.retype(initial)
	// listed is the folder that entries belong to, or will once they have been read.
	listed, entries := "\x00", []data.Entry(nil)
	e.prompt.title, e.prompt.choices = title, func(typed string) []choice {
		folder, start := filepath.Split(typed)
		if folder != listed {
			listed, entries = folder, nil
			e.send(listing, func() (func(), error) {
				// A folder that is still being typed is no error.
				found, _ := b.List(folder)
				return func() { entries = found }, nil
			})
		}
		return fileChoices(entries, folder, start, take)
	}
}

// fileChoices lists the files of known kinds whose names begin with start, then
// the folders. Hidden ones wait for their dot.
func fileChoices(entries []data.Entry, folder, start string, take func(name string)) []choice {
	var files, folders []choice
	up := data.Entry{Name: "..", Kind: data.KindFolder}
	for _, entry := range append(slices.Clip(entries), up) {
		exact := entry.Name == start
		hidden := entry != up && entry.Name[0] == '.' && !strings.HasPrefix(start, ".")
		if !exact && (hidden || entry.Kind == "" || !strings.HasPrefix(strings.ToLower(entry.Name), strings.ToLower(start))) {
			continue
		}
		c := choice{label: entry.Name, note: fmt.Sprintf("%-11s%8s", entry.Kind, size(entry.Size)), completed: folder + entry.Name}
		c.take = func() { take(folder + entry.Name) }
		if entry.Kind == data.KindFolder {
			c.label, c.note, c.completed = c.label+"/", "", c.completed+string(filepath.Separator)
		}
		switch {
		case exact:
			files = slices.Insert(files, 0, c)
		case entry.Kind == data.KindFolder:
			folders = append(folders, c)
		default:
			files = append(files, c)
		}
	}
	return append(files, folders...)
}

func size(bytes int64) string {
	if bytes >= 1e6 {
		return text.Number(float64(bytes)/1e6, 3) + " MB"
	}
	return text.Number(float64(max(bytes, 100))/1e3, 2) + " kB"
}
