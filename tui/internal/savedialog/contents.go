package savedialog

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/wording"
)

const (
	modelExtension = ".json"
	// gapFigure is what a figure shows if the view has no findings of its own.
	gapFigure = "the gap"
)

// formats lists those that suit the instance and the view.
func (m *Model) formats() []screen.Save {
	c := m.host.State
	in, answer := c.Instance, m.answer()
	var formats []screen.Save
	offer := func(extension, contents string) {
		formats = append(formats, screen.Save{Extension: extension, Contents: contents})
	}
	if answer.exact && in.Subject.Formats().Model {
		offer(modelExtension, "the model"+wording.At(in, answer.param)+", for gapscope predict")
	}
	offer(".toml", "the experiment: problem, files and settings")
	offer(".svg", "a figure of "+figureOf(m.view().Findings())+"; also .pdf")
	offer(".trace.csv", "the gap by iteration")
	return append(formats, c.Subject.Saves(c, answer.param, answer.exact)...)
}

func figureOf(found job.Findings) string {
	switch {
	case found.Path != nil:
		return "the path"
	case found.Race != nil:
		return "the race"
	case found.Sweep != nil:
		return "the map"
	case found.Validation != nil:
		return "the cross-validation"
	}
	return gapFigure
}

// answer is the x that a save writes, with its parameter.
type answer struct {
	x     []float64
	param spec.Number
	// exact is set if x is the view's own answer, and not the best point of the Gap view's run.
	exact bool
}

func (m *Model) answer() answer {
	if view, ok := m.view().(screen.Answerer); ok {
		if x, param := view.ExactAnswer(); x != nil {
			return answer{x: x, param: spec.Of(param), exact: true}
		}
	}
	run := m.host.State.Latest()
	return answer{x: run.Feasible, param: run.Settings.Param}
}

// snapshot is all that a save may write, so that the explorer can move on meanwhile.
type snapshot struct {
	instance *job.Instance
	settings spec.Settings
	x        []float64
	trace    []solvers.Sample
	findings job.Findings
}

// snapshot takes the state for a file of that name.
func (m *Model) snapshot(name string) (snapshot, error) {
	c, answer := m.host.State, m.answer()
	s := snapshot{
		instance: c.Instance,
		settings: c.Settings,
		x:        answer.x,
		trace:    m.trace(),
		findings: m.view().Findings(),
	}
	if c.Instance.Subject.Formats().Model && strings.EqualFold(filepath.Ext(name), modelExtension) {
		if !answer.exact {
			return s, errors.New("a model is saved from the exact answer; press w while the Solution view (5) shows it")
		}
		s.settings.Param = answer.param
	}
	return s, nil
}

// write saves what the path's extension asks for, and says what the file does not keep.
func (s snapshot) write(files Files, path string) (loss string, err error) {
	extension := strings.ToLower(filepath.Ext(path))
	isResult := slices.Contains(s.instance.Subject.Formats().Solution, extension)
	isFigure := extension == ".svg" || extension == ".pdf" || extension == ".png" && !isResult
	if isFigure && figureOf(s.findings) != gapFigure {
		return "", files.Plot(path, s.instance, s.findings)
	}
	return files.SaveWithLoss(path, s.instance, s.settings, s.x, s.trace)
}
