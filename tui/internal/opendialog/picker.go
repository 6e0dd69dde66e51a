package opendialog

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/tui/internal/dialog"
	"gapscope/tui/internal/operation"
)

// picker asks for a file, and lists the folder that has been typed so far.
type picker struct {
	host  *dialog.Host
	files Files
	title string
	// picked gets what the name stands for.
	picked func(data.Entry)
	// listing is nil until the prompt first asks for its choices.
	listing *listing
}

// listing is a folder, with its entries once they have been read.
type listing struct {
	folder  string
	entries []data.Entry
}

// pickFile opens a picker with some text typed already.
func (m *Model) pickFile(title, typed string, picked func(data.Entry)) {
	p := &picker{host: m.host, files: m.files, title: title, picked: picked}
	p.ask(typed)
}

// pickBeside asks for a file that goes with another, starting in that one's folder.
func (m *Model) pickBeside(other, what string, picked func(name string)) {
	folder, _ := filepath.Split(other)
	m.pickFile("the "+what+" for "+filepath.Base(other), folder, func(file data.Entry) { picked(file.Name) })
}

func (m *Model) pickRHS(matrix string, picked func(name string)) {
	m.pickBeside(matrix, "right-hand side b", picked)
}

func (p *picker) ask(typed string) {
	p.listing = nil
	p.host.Prompt(dialog.Question{
		Title:   p.title,
		Label:   "file",
		Typed:   typed,
		Choices: p.choices,
		Done: func(typed string) error {
			if typed == "" {
				return errors.New("type the name of a file")
			}
			p.take(typed)
			return nil
		},
	})
}

// take looks a name up. For a folder or a missing file, it asks again.
func (p *picker) take(name string) {
	p.host.Operations.Start(operation.Opening, func(context.Context) (func(), error) {
		found := p.files.Inspect(name)
		missing := !found.Exists && p.files.CanBrowse()
		return func() {
			switch {
			case found.Kind == data.KindFolder:
				p.ask(strings.TrimRight(found.Name, `/\`) + string(filepath.Separator))
				p.host.ClearNotice()
			case missing || found.Kind == data.KindDevice:
				p.ask(name)
				p.host.Fail("there is no file " + name)
			default:
				p.picked(found)
			}
		}, nil
	})
}

// choices lists the files of known kinds whose names begin as typed, then the folders.
// A hidden one shows once its dot is typed, and any other under its whole name.
func (p *picker) choices(typed string) []dialog.Choice {
	folder, start := filepath.Split(typed)
	if p.listing == nil || p.listing.folder != folder {
		p.list(folder)
	}
	var files, folders []dialog.Choice
	parent := data.Entry{Name: "..", Kind: data.KindFolder}
	for _, entry := range append(slices.Clip(p.listing.entries), parent) {
		hidden := entry != parent && entry.Name[0] == '.' && !strings.HasPrefix(start, ".")
		matches := strings.HasPrefix(strings.ToLower(entry.Name), strings.ToLower(start))
		switch {
		case entry.Name == start:
			files = slices.Insert(files, 0, p.choice(folder, entry))
		case hidden || !matches || entry.Kind == "":
			continue
		case entry.Kind == data.KindFolder:
			folders = append(folders, p.choice(folder, entry))
		default:
			files = append(files, p.choice(folder, entry))
		}
	}
	return append(files, folders...)
}

func (p *picker) list(folder string) {
	l := &listing{folder: folder}
	p.listing = l
	p.host.Operations.Start(operation.Listing, func(context.Context) (func(), error) {
		// A folder that is still being typed is no error.
		entries, _ := p.files.List(folder)
		return func() { l.entries = entries }, nil
	})
}

func (p *picker) choice(folder string, entry data.Entry) dialog.Choice {
	path := folder + entry.Name
	c := dialog.Choice{Label: entry.Name, Completed: path, Take: func() { p.take(path) }}
	if entry.Kind == data.KindFolder {
		c.Label += "/"
		c.Completed += string(filepath.Separator)
	} else {
		c.Note = fmt.Sprintf("%-11s%8s", entry.Kind, fileSize(entry.Size))
	}
	return c
}

func fileSize(bytes int64) string {
	// A file below leastShown shows as 0.1 kB.
	const kilo, mega, leastShown = 1e3, 1e6, 100
	if bytes >= mega {
		return text.Number(float64(bytes)/mega, 3) + " MB"
	}
	return text.Number(float64(max(bytes, leastShown))/kilo, 2) + " kB"
}
