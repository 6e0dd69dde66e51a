package opendialog

import (
	"path/filepath"
	"slices"
	"strings"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/problems"
	"gapscope/tui/internal/dialog"
)

// role is a part that a file can play in a problem.
type role struct {
	// name says what the file is taken for, and more what will be asked next.
	name, more string
	// kinds are the files that can play it.
	kinds []data.Kind
	// takenBy reports whether a problem has this role.
	takenBy func(*job.Kind) bool
	// complete asks for what else the problem needs, and opens it.
	complete func(kind *job.Kind, file string)
}

// The names of the roles that take a table's target, and one of its columns.
const withTarget, oneColumn = "data with a target", "one column"

func (m *Model) roles() []role {
	return []role{
		{
			name:     withTarget,
			kinds:    []data.Kind{data.KindTable},
			takenBy:  func(k *job.Kind) bool { return k.Takes("data") && k.Takes("target") },
			complete: m.completeTable,
		},
		{
			name:     "all columns",
			more:     ", for their direct links",
			kinds:    []data.Kind{data.KindTable},
			takenBy:  func(k *job.Kind) bool { return k.Takes("data") && !k.Takes("target") },
			complete: m.openAllColumns,
		},
		{
			name:     "a matrix",
			more:     "; b is in another file",
			kinds:    []data.Kind{data.KindTable, data.KindArray},
			takenBy:  func(k *job.Kind) bool { return k.Takes("matrix") && k.Takes("rhs") },
			complete: m.completeSystem,
		},
		{
			name:     "a matrix",
			more:     "; a sample to a row",
			kinds:    []data.Kind{data.KindArray},
			takenBy:  func(k *job.Kind) bool { return k.Takes("matrix") && !k.Takes("rhs") },
			complete: m.openSamples,
		},
		{
			name:     "a picture",
			kinds:    []data.Kind{data.KindImage, data.KindArray},
			takenBy:  func(k *job.Kind) bool { return k.Takes("image") },
			complete: m.completePicture,
		},
		{
			name:     oneColumn,
			more:     "; the column is a signal",
			kinds:    []data.Kind{data.KindTable},
			takenBy:  func(k *job.Kind) bool { return k.Takes("image") && !k.Takes("kernel") && !k.Takes("mask") },
			complete: m.completeSignal,
		},
		{
			name:     "a sound",
			kinds:    []data.Kind{data.KindSound},
			takenBy:  func(k *job.Kind) bool { return k.Takes("wav") },
			complete: m.completeSound,
		},
	}
}

func (r role) suits(file data.Entry) bool {
	// After the name of a workbook, a colon picks a sheet and not a column.
	isWorkbook := strings.Contains(strings.ToLower(filepath.Ext(file.Name)), ".xls")
	if r.name == oneColumn && isWorkbook {
		return false
	}
	return file.Kind == "" || slices.Contains(r.kinds, file.Kind)
}

// pickProblem asks for a file's problem, unless only one can take it.
func (m *Model) pickProblem(file data.Entry) {
	choices := problemsFor(file, m.roles())
	if len(choices) == 1 {
		choices[0].Take()
		return
	}
	m.host.Pick("what to solve with "+filepath.Base(file.Name), 0, choices)
}

// problemsFor lists the problems that can take a file in one of the roles.
func problemsFor(file data.Entry, roles []role) (choices []dialog.Choice) {
	for _, r := range roles {
		if !r.suits(file) {
			continue
		}
		for _, kind := range problems.List() {
			// Functions can be named in an experiment or on the command line, but not here.
			if r.takenBy(kind) && !kind.NeedsFunctions {
				choices = append(choices, dialog.Choice{
					Label: kind.Name + " on " + r.name,
					Note:  kind.Title + r.more,
					Take:  func() { r.complete(kind, file.Name) },
				})
			}
		}
	}
	return choices
}
