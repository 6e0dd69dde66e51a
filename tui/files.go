package tui

import (
	"errors"
	"path/filepath"
	"strings"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

// What [Files] may offer besides, as those of the command line do.
type (
	browser interface {
		// Inspect looks a name up, as it was typed.
		Inspect(name string) data.Entry
		List(folder string) ([]data.Entry, error)
		// Columns names those of a table, if it does.
		Columns(name string) ([]string, error)
		// Plot saves a figure of something other than the gap.
		Plot(path string, in *job.Instance, found job.Findings) error
	}
	// surveyor tells what a file holds.
	surveyor interface {
		Survey(name string) (*data.Contents, error)
	}
	// lossReporter tells what a saved file does not keep.
	lossReporter interface {
		SaveWithLoss(path string, in *job.Instance, s spec.Settings, x []float64, trace []solvers.Sample) (loss string, err error)
	}
)

// dialogFiles is [Files] as the dialogs need it, with stand-ins for what it does not offer.
type dialogFiles struct {
	Files
	browser
	// surveyor may be nil.
	surveyor
}

func newDialogFiles(files Files) dialogFiles {
	f := dialogFiles{Files: files, browser: noBrowser{}}
	if b, ok := files.(browser); ok {
		f.browser = b
	}
	f.surveyor, _ = files.(surveyor)
	return f
}

func (f dialogFiles) CanBrowse() bool { return f.browser != noBrowser{} }

func (f dialogFiles) CanSurvey() bool { return f.surveyor != nil }

func (f dialogFiles) SaveWithLoss(path string, in *job.Instance, s spec.Settings, x []float64, trace []solvers.Sample) (string, error) {
	if reporter, ok := f.Files.(lossReporter); ok {
		return reporter.SaveWithLoss(path, in, s, x, trace)
	}
	return "", f.Save(path, in, s, x, trace)
}

// noBrowser stands in where folders cannot be listed, so that names must be typed.
type noBrowser struct{}

func (noBrowser) Inspect(name string) data.Entry {
	if strings.EqualFold(filepath.Ext(name), ".toml") {
		return data.Entry{Name: name, Kind: data.KindExperiment}
	}
	return data.Entry{Name: name}
}

func (noBrowser) List(string) ([]data.Entry, error) { return nil, nil }

func (noBrowser) Columns(string) ([]string, error) { return nil, nil }

func (noBrowser) Plot(string, *job.Instance, job.Findings) error {
	return errors.New("only the Gap view has a figure here")
}
