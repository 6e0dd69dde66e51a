package opendialog

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strconv"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/problems"
	"gapscope/tui/internal/dialog"
	"gapscope/tui/internal/operation"
)

// completeTable asks for the target.
func (m *Model) completeTable(kind *job.Kind, file string) {
	open := func(target string) {
		m.opener.OpenTable(spec.Spec{Input: spec.Input{Problem: kind.Name, Data: file, Target: target, Prepare: true}})
	}
	m.host.Operations.Start(operation.Opening, func(context.Context) (func(), error) {
		columns, err := m.files.Columns(file)
		return func() { m.pickColumn("target column", "the column to predict", columns, open) }, err
	})
}

// openAllColumns standardises them, since tables mix units.
func (m *Model) openAllColumns(kind *job.Kind, file string) {
	m.opener.OpenTable(spec.Spec{Input: spec.Input{Problem: kind.Name, Data: file, Standardize: true}})
}

// completeSignal asks for the column, unless the file's name has one already.
func (m *Model) completeSignal(kind *job.Kind, file string) {
	open := func(name string) { m.open(spec.Input{Problem: kind.Name, Image: name}) }
	m.host.Operations.Start(operation.Opening, func(context.Context) (func(), error) {
		columns, err := m.files.Columns(file)
		if err != nil {
			// A name that ends in a column has no columns. Opening it reports any other fault.
			return func() { open(file) }, nil
		}
		return func() {
			m.pickColumn("column", "the column to smooth", columns, func(column string) { open(file + ":" + column) })
		}, nil
	})
}

// pickColumn lists the columns under a title or, if they are not known, has one typed after a label.
func (m *Model) pickColumn(label, title string, columns []string, picked func(column string)) {
	if len(columns) == 0 {
		m.host.Ask(label, func(column string) error {
			picked(column)
			return nil
		})
		return
	}
	choices := make([]dialog.Choice, len(columns))
	for j, name := range columns {
		choices[j] = dialog.Choice{Label: name, Take: func() { picked(name) }}
	}
	m.host.Pick(title, len(columns)-1, choices)
}

// PickMethod lists what else can be done with the table on the screen: first the fits to the same target.
func (m *Model) PickMethod() {
	in := m.host.State.Instance
	var choices []dialog.Choice
	var current int
	for _, kind := range problems.List() {
		fitsTarget := in.Subject.Formats().Model && kind.HasCV() && kind.LossTraits().Classifies == in.Kind.LossTraits().Classifies
		if !fitsTarget {
			continue
		}
		if kind.Name == in.Kind.Name {
			current = len(choices)
		}
		choices = append(choices, dialog.Choice{Label: kind.Name, Note: kind.Title + ": " + kind.G.Words, Take: func() { m.refit(kind) }})
	}
	file := data.Entry{Name: in.Input.Data, Kind: data.KindTable}
	choices = append(choices, dialog.Choice{Label: "another target", Note: "pick the column to predict", Take: func() { m.openFile(file) }})
	otherRoles := slices.DeleteFunc(m.roles(), func(r role) bool { return r.name == withTarget })
	choices = append(choices, problemsFor(file, otherRoles)...)
	m.host.Pick("what to do with "+filepath.Base(file.Name), current, choices)
}

// refit opens the same columns under another problem, in the same box.
func (m *Model) refit(kind *job.Kind) {
	c := m.host.State
	s := spec.Spec{Input: c.Instance.Input, Settings: spec.Settings{Box: c.Settings.Box}}
	s.Problem = kind.Name
	s.Level = 0
	s.Widths = ""
	s.Standardize = s.Standardize && kind.Takes("standardize")
	if !kind.Takes("level") {
		m.opener.OpenTable(s)
		return
	}
	m.host.Ask("quantile, as 0.9 (the median if you just press enter)", func(typed string) error {
		if typed != "" {
			level, err := strconv.ParseFloat(typed, 64)
			inRange := level > 0 && level < 1
			if err != nil || !inRange {
				return errors.New("type a number between 0 and 1")
			}
			s.Level = level
		}
		m.opener.OpenTable(s)
		return nil
	})
}
