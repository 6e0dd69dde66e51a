// Package opendialog leads from a file to an instance: it asks for the file, for its problem,
// and for whatever else that problem needs.
package opendialog

import (
	"context"

	"gapscope/internal/data"
	"gapscope/internal/spec"
	"gapscope/internal/suggest"
	"gapscope/tui/internal/dialog"
	"gapscope/tui/internal/operation"
)

// Files is what the questions need of the file system. All but the first two methods may be slow.
type Files interface {
	// CanBrowse reports whether Inspect knows if a file exists, and CanSurvey whether Survey may be called.
	CanBrowse() bool
	CanSurvey() bool
	// Inspect looks a name up, as it was typed.
	Inspect(name string) data.Entry
	List(folder string) ([]data.Entry, error)
	// Columns names those of a table, if they are known.
	Columns(name string) ([]string, error)
	// Survey tells what a file holds.
	Survey(name string) (*data.Contents, error)
	// Load reads an experiment.
	Load(path string) (spec.Spec, error)
}

// Opener takes what the answers add up to.
type Opener interface {
	Open(spec.Spec)
	OpenTable(spec.Spec)
}

// Model puts the questions, each as a prompt whose answer leads to the next.
type Model struct {
	host   *dialog.Host
	files  Files
	opener Opener
}

// New returns a model that has no question open.
func New(host *dialog.Host, files Files, opener Opener) *Model {
	return &Model{host: host, files: files, opener: opener}
}

// Browse starts with the question for a file.
func (m *Model) Browse() {
	m.pickFile("open", "", func(file data.Entry) {
		if file.Kind == data.KindExperiment {
			m.loadExperiment(file.Name)
		} else {
			m.openFile(file)
		}
	})
}

// AskAbout starts with the question that a file leaves open, if there is one.
func (m *Model) AskAbout(o suggest.Opening, s spec.Settings) {
	// A file's only use is taken without a question, unless it has just failed.
	settled := o.Settled() && !m.host.Notice.IsError
	onlyNeedsRHS := len(o.Uses) == 1 && o.Uses[0].NeedsRHS()
	if settled || onlyNeedsRHS {
		m.use(o.Uses[0], s)
		return
	}
	choices := make([]dialog.Choice, len(o.Uses))
	for i, u := range o.Uses {
		choices[i] = dialog.Choice{Label: u.Label, Note: u.Note, Take: func() { m.use(u, s) }}
	}
	if table := o.Uses[0].Data; table != "" {
		choices = append(choices, dialog.Choice{
			Label: "something else…",
			Note:  "links between columns, a signal or a matrix",
			Take:  func() { m.pickProblem(data.Entry{Name: table, Kind: data.KindTable}) },
		})
	}
	m.host.Pick(o.Question, o.Likeliest, choices)
}

func (m *Model) use(u suggest.Use, s spec.Settings) {
	switch {
	case u.NeedsRHS():
		m.pickRHS(u.Matrix, func(rhs string) {
			u.RHS = rhs
			m.use(u, s)
		})
	case u.Data != "":
		m.opener.OpenTable(spec.Spec{Input: u.Input, Settings: s})
	default:
		m.opener.Open(spec.Spec{Input: u.Input, Settings: s})
	}
}

func (m *Model) loadExperiment(path string) {
	m.host.Operations.Start(operation.Opening, func(context.Context) (func(), error) {
		s, err := m.files.Load(path)
		return func() { m.opener.Open(s) }, err
	})
}

// openFile asks a table for its target alone, and any other file for its problem.
func (m *Model) openFile(file data.Entry) {
	mayBeTable := file.Kind == data.KindTable || file.Kind == ""
	if !mayBeTable || !m.files.CanSurvey() {
		m.pickProblem(file)
		return
	}
	m.host.Operations.Start(operation.Opening, func(context.Context) (func(), error) {
		contents, err := m.files.Survey(file.Name)
		if err != nil {
			return nil, err
		}
		if contents.Kind != data.KindTable {
			return func() { m.pickProblem(file) }, nil
		}
		opening, err := suggest.For(contents)
		if err != nil {
			// It may still serve as a matrix.
			return func() {
				m.pickProblem(file)
				m.host.Say(err.Error())
			}, nil
		}
		return func() { m.AskAbout(opening, spec.Settings{}) }, nil
	})
}

// open opens an input with the default settings.
func (m *Model) open(in spec.Input) { m.opener.Open(spec.Spec{Input: in}) }
