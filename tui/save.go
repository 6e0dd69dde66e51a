package tui

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
	"gapscope/tui/internal/screen"
)

// lossReporter is [Files] that can tell what a saved file does not keep, as
// those of the command line do.
type lossReporter interface {
	SaveWithLoss(path string, in *job.Instance, s spec.Settings, x []float64, trace []solvers.Sample) (loss string, err error)
}

// offerSaves lists what can be saved under the typed name. A name that has an
// extension is taken as it is.
func (e *explorer) offerSaves() {
	in, at := e.c.Instance, ""
	_, param, whose := e.answerShown()
	if param.Set && in.Kind.Param != "" {
		at = ", at " + in.Kind.Symbol + " = " + text.Number(param.Value, 4)
	}
	kinds := [][2]string{
		{".toml", "the experiment: problem, files and settings"},
		{".svg", "a figure of " + subject(e.view().Findings()) + "; also .pdf"},
		{".trace.csv", "the gap by iteration"},
	}
	if whose == exactX && in.HasModel() {
		kinds = slices.Insert(kinds, 0, [2]string{modelExtension, "the model" + at + ", for gapscope predict"})
	}
	switch subject := in.Subject.(type) {
	case *job.Picture:
		if subject.Depth >= data.Float32 {
			kinds = append(kinds, [2]string{".tif", "the result" + at + "; also .npy, .csv, .png, .jpg"})
		} else {
			kinds = append(kinds, [2]string{".png", "the result" + at + "; also .tif, .jpg, .npy, .csv"})
		}
	case *job.Sound:
		kinds = append(kinds, [2]string{".wav", "the whole sound, restored with these settings"}, [2]string{".npy", "this frame's x; also .csv"})
	case *job.Graph:
		if param := e.param(); param.Set {
			at = ", at " + in.Kind.Symbol + " = " + text.Number(param.Value, 4)
		}
		kinds = append(kinds, [2]string{".csv", "the whole matrix" + at + "; also .npy"})
	default:
		kinds = append(kinds, [2]string{".csv", whose + at + "; also .npy"})
	}
	e.ask("name", func(typed string) error {
		e.save(typed)
		return nil
	})
	e.prompt.title, e.prompt.choices = "save", func(typed string) (choices []choice) {
		if typed == "" {
			typed = in.Kind.Name + "-" + strings.TrimSuffix(in.Name, filepath.Ext(in.Name))
		} else if filepath.Ext(typed) != "" {
			return []choice{{label: typed, note: "the extension says what goes into it", take: func() { e.save(typed) }}}
		}
		for _, kind := range kinds {
			name := typed + kind[0]
			choices = append(choices, choice{label: name, note: kind[1], completed: name, take: func() { e.save(name) }})
		}
		return choices
	}
}

// answerShown returns the x that a save writes, its parameter and what to call it.
func (e *explorer) answerShown() (x []float64, param spec.Number, name string) {
	if view, ok := e.view().(screen.Answerer); ok {
		if x, param := view.Answer(); x != nil {
			return x, spec.Of(param), exactX
		}
	}
	p := e.gap.Latest()
	return p.Feasible, p.Settings.Param, "the Gap view's x"
}

const theGap, exactX, modelExtension = "the gap", "the exact x", ".json"

func subject(found job.Findings) string {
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
	return theGap
}

// save writes the state as it is now, once the user has agreed to replace a file.
func (e *explorer) save(typed string) {
	files := e.options.Files
	b := e.browser()
	in := e.c.Instance
	s := e.c.Settings
	x, param, whose := e.answerShown()
	if in.HasModel() && strings.EqualFold(filepath.Ext(typed), modelExtension) {
		s.Param = param
		if whose != exactX {
			e.notice = notice{words: "a model is saved from the exact answer; press w while the Solution view (5) shows it", bad: true}
			return
		}
	}
	trace, found := e.gap.Trace(), e.view().Findings()
	_, isPicture := in.Subject.(*job.Picture)
	write := func(path string) (then func()) {
		var loss string
		var err error
		extension := strings.ToLower(filepath.Ext(path))
		if subject(found) != theGap && (slices.Contains([]string{".svg", ".pdf"}, extension) || extension == ".png" && !isPicture) {
			err = b.Plot(path, in, found)
		} else if reporter, ok := files.(lossReporter); ok {
			loss, err = reporter.SaveWithLoss(path, in, s, x, trace)
		} else {
			err = files.Save(path, in, s, x, trace)
		}
		return func() {
			e.notice = (notice{words: "Saved " + path})
			if err == nil {
				if loss != "" {
					e.notice.words += ". Note: " + loss
				}
				return
			}
			// The name stays, to be mended.
			e.notice = (notice{words: err.Error(), bad: true})
			if e.prompt == nil {
				e.offerSaves()
				e.prompt.retype(typed)
				e.prompt.refusal, e.notice = err.Error(), notice{}
			}
		}
	}
	e.send(saving, func() (func(), error) {
		file := b.Inspect(typed)
		// An input is refused without a question.
		if !file.Exists || slices.Contains(in.Input.Files(), file.Name) {
			return write(file.Name), nil
		}
		return func() {
			e.ask("replace the existing file? (yes or no)", func(answer string) error {
				switch strings.ToLower(answer) {
				case "y", "yes":
					e.send(saving, func() (func(), error) { return write(file.Name), nil })
				case "n", "no", "":
					e.notice.words = "Nothing was saved."
				default:
					return errors.New("type yes or no")
				}
				return nil
			})
			e.notice.words = file.Name + " exists."
		}, nil
	})
}
