package tui

import (
	"errors"
	"path/filepath"
	"slices"
	"strconv"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/suggest"
	"gapscope/problems"
	"gapscope/tui/internal/screen"
)

// surveyor is [Files] that can tell what a file holds, as those of the command line do.
type surveyor interface {
	Survey(name string) (*data.Contents, error)
}

// openFile asks a table for its target alone, and any other file for its problem.
func (e *explorer) openFile(file data.Entry) {
	files, ok := e.options.Files.(surveyor)
	if !ok || file.Kind != data.KindTable && file.Kind != "" {
		e.pickWay(file)
		return
	}
	e.send(opening, func() (func(), error) {
		contents, err := files.Survey(file.Name)
		if err != nil {
			return nil, err
		} else if contents.Kind != data.KindTable {
			return func() { e.pickWay(file) }, nil
		}
		o, err := suggest.For(contents)
		return func() {
			if err == nil {
				e.askAbout(o, spec.Settings{})
				return
			}
			// It may still serve as a matrix.
			e.pickWay(file)
			e.notice.words = err.Error()
		}, nil
	})
}

// openTable opens a table on the Solution view.
func (e *explorer) openTable(s spec.Spec) {
	e.prepareWith(s.Settings, nil, e.opener(s.Input), func(*job.Instance) { e.turnTo(solutionTab) })
}

// tableKeys work on a table from a file, in the Solution view.
func (e *explorer) tableKeys() (keys []screen.Binding) {
	in := e.c.Instance
	if e.options.Files == nil || e.front != solutionTab || in.Input.Data == "" || in.Input.Data == "-" {
		return nil
	}
	if in.HasModel() {
		keys = append(keys, screen.Key("c", "columns", e.showColumns))
	}
	return append(keys, screen.Key("m", "method", e.pickMethod))
}

// pickMethod lists what else can be done with the table: first the fits to the same target.
func (e *explorer) pickMethod() {
	in := e.c.Instance
	file := data.Entry{Name: e.c.Instance.Input.Data, Kind: data.KindTable}
	var choices []choice
	var row int
	for _, kind := range problems.List() {
		if !in.HasModel() || !kind.HasCV() || kind.Loss.Classifies() != in.Kind.Loss.Classifies() {
			continue
		}
		if kind.Name == in.Kind.Name {
			row = len(choices)
		}
		choices = append(choices, choice{label: kind.Name, note: kind.Title + ": " + kind.G.Words, take: func() { e.refit(kind) }})
	}
	choices = append(choices, choice{label: "another target", note: "pick the column to predict", take: func() { e.openFile(file) }})
	others := slices.DeleteFunc(e.waysToRead(), func(w way) bool { return w.as == withTarget })
	e.pickFrom("what to do with "+filepath.Base(file.Name), row, append(choices, waysFor(file, others)...))
}

// refit opens the same columns under another problem, in the same box.
func (e *explorer) refit(kind *job.Kind) {
	s := spec.Spec{Input: e.c.Instance.Input, Settings: spec.Settings{Box: e.c.Settings.Box}}
	s.Problem, s.Level, s.Widths, s.Standardize = kind.Name, 0, "", s.Standardize && kind.Takes("standardize")
	if !kind.Takes("level") {
		e.openTable(s)
		return
	}
	e.ask("quantile, as 0.9 (the median if you just press enter)", func(typed string) (err error) {
		if typed != "" {
			s.Level, err = strconv.ParseFloat(typed, 64)
			if err != nil || !(s.Level > 0 && s.Level < 1) {
				s.Level = 0
				return errors.New("type a number between 0 and 1")
			}
		}
		e.openTable(s)
		return nil
	})
}
