// Package savedialog asks what to save and under which name, and writes it off the screen's goroutine.
package savedialog

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
	"gapscope/tui/internal/dialog"
	"gapscope/tui/internal/operation"
	"gapscope/tui/internal/screen"
)

// Files is what saving needs of the file system.
type Files interface {
	// Inspect looks a name up, as it was typed.
	Inspect(name string) data.Entry
	// SaveWithLoss writes by extension, and says what the file does not keep.
	SaveWithLoss(path string, in *job.Instance, s spec.Settings, x []float64, trace []solvers.Sample) (loss string, err error)
	// Plot saves a figure of something other than the gap.
	Plot(path string, in *job.Instance, found job.Findings) error
}

// Model is the dialog for saving.
type Model struct {
	host  *dialog.Host
	files Files
	view  func() screen.View
	trace func() []solvers.Sample
}

// New returns a model that saves from the view in front, and from the trace of the Gap view's run.
func New(host *dialog.Host, files Files, view func() screen.View, trace func() []solvers.Sample) *Model {
	return &Model{host: host, files: files, view: view, trace: trace}
}

// Offer lists what can be saved under the typed name. A name that has an extension is taken as it is.
func (m *Model) Offer() { m.ask("", "") }

func (m *Model) ask(typed, refusal string) {
	in := m.host.State.Instance
	usualName := in.Kind.Name + "-" + strings.TrimSuffix(in.Name, filepath.Ext(in.Name))
	formats := m.formats()
	choices := func(typed string) (choices []dialog.Choice) {
		if filepath.Ext(typed) != "" {
			return []dialog.Choice{{Label: typed, Note: "the extension says what goes into it", Take: func() { m.save(typed) }}}
		}
		if typed == "" {
			typed = usualName
		}
		for _, f := range formats {
			name := typed + f.Extension
			choices = append(choices, dialog.Choice{Label: name, Note: f.Contents, Completed: name, Take: func() { m.save(name) }})
		}
		return choices
	}
	m.host.Prompt(dialog.Question{Title: "save", Label: "name", Typed: typed, Refusal: refusal, Choices: choices})
}

// save writes the state as it is now, once the user has agreed to replace a file.
func (m *Model) save(typed string) {
	state, err := m.snapshot(typed)
	if err != nil {
		m.host.Fail(err.Error())
		return
	}
	m.host.Operations.Start(operation.Saving, func(context.Context) (func(), error) {
		file := m.files.Inspect(typed)
		write := func() (report func()) {
			loss, err := state.write(m.files, file.Name)
			return func() { m.report(typed, file.Name, loss, err) }
		}
		// Writing over an input is refused, so there is nothing to ask.
		isInput := slices.Contains(state.instance.Input.Files(), file.Name)
		if !file.Exists || isInput {
			return write(), nil
		}
		return func() { m.confirm(file.Name, write) }, nil
	})
}

// confirm asks before write replaces a file.
func (m *Model) confirm(path string, write func() (report func())) {
	m.host.Ask("replace the existing file? (yes or no)", func(answer string) error {
		switch strings.ToLower(answer) {
		case "y", "yes":
			m.host.Operations.Start(operation.Saving, func(context.Context) (func(), error) { return write(), nil })
		case "n", "no", "":
			m.host.Say("Nothing was saved.")
		default:
			return errors.New("type yes or no")
		}
		return nil
	})
	m.host.Say(path + " exists.")
}

// report says how a save has ended. After a failure the typed name comes back, to be mended,
// unless the user is at another prompt by now.
func (m *Model) report(typed, path, loss string, err error) {
	switch {
	case err != nil && m.host.TopIs(dialog.PromptLayer):
		m.host.Fail(err.Error())
	case err != nil:
		m.host.ClearNotice()
		m.ask(typed, err.Error())
	case loss != "":
		m.host.Say("Saved " + path + ". Note: " + loss)
	default:
		m.host.Say("Saved " + path)
	}
}
