package savedialog

import (
	"errors"
	"path/filepath"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
	"gapscope/tui/internal/screen"
)

const (
	modelExtension = ".json"
	// gapFigure is what a figure shows if the view has no findings of its own.
	gapFigure = "the gap"
)

// format is a kind of file that can be saved.
type format struct{ extension, contents string }

// formats lists those that suit the instance and the view.
func (m *Model) formats() []format {
	c := m.host.State
	in, answer := c.Instance, m.answer()
	at := atParam(in, answer.param)

	var formats []format
	if answer.exact && in.HasModel() {
		formats = append(formats, format{modelExtension, "the model" + at + ", for gapscope predict"})
	}
	formats = append(formats,
		format{".toml", "the experiment: problem, files and settings"},
		format{".svg", "a figure of " + figureOf(m.view().Findings()) + "; also .pdf"},
		format{".trace.csv", "the gap by iteration"},
	)
	switch subject := in.Subject.(type) {
	case *job.Picture:
		if subject.Depth >= data.Float32 {
			return append(formats, format{".tif", "the result" + at + "; also .npy, .csv, .png, .jpg"})
		}
		return append(formats, format{".png", "the result" + at + "; also .tif, .jpg, .npy, .csv"})
	case *job.Sound:
		return append(formats,
			format{".wav", "the whole sound, restored with these settings"},
			format{".npy", "this frame's x; also .csv"},
		)
	case *job.Graph:
		if shared := c.Param(); shared.Set {
			at = atParam(in, shared)
		}
		return append(formats, format{".csv", "the whole matrix" + at + "; also .npy"})
	}
	if answer.exact {
		return append(formats, format{".csv", "the exact x" + at + "; also .npy"})
	}
	return append(formats, format{".csv", "the Gap view's x" + at + "; also .npy"})
}

// atParam returns a phrase such as ", at λ = 50", or "" if there is no value.
func atParam(in *job.Instance, param spec.Number) string {
	if !param.Set || in.Kind.Param == "" {
		return ""
	}
	return ", at " + in.Kind.Symbol + " = " + text.Number(param.Value, 4)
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
		if x, param := view.Answer(); x != nil {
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
	if c.Instance.HasModel() && strings.EqualFold(filepath.Ext(name), modelExtension) {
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
	_, isPicture := s.instance.Subject.(*job.Picture)
	isFigure := extension == ".svg" || extension == ".pdf" || extension == ".png" && !isPicture
	if isFigure && figureOf(s.findings) != gapFigure {
		return "", files.Plot(path, s.instance, s.findings)
	}
	return files.SaveWithLoss(path, s.instance, s.settings, s.x, s.trace)
}
