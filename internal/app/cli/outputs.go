package cli

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"gapscope/internal/files/experiment"
	"gapscope/internal/files/formats"
	"gapscope/internal/files/output"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

// outputFile is a flag that names a file to write.
type outputFile struct {
	flag, path string
	// extensions lists the formats; with none, the flag does not apply.
	extensions func(*job.Instance) []string
	written    bool
	err        error
}

func only(extensions ...string) func(*job.Instance) []string {
	return func(*job.Instance) []string { return extensions }
}

func (r *request) addOutput(flag, usage string, extensions func(*job.Instance) []string) *outputFile {
	file := &outputFile{flag: flag, extensions: extensions}
	r.cmd.Flags().StringVar(&file.path, flag, "", usage)
	r.outputs = append(r.outputs, file)
	return file
}

func (r *request) addPlot(subject string) *outputFile {
	return r.addOutput("plot", "draw "+subject+" in `FILE`.svg, .png or .pdf", only(output.PlotExtensions()...))
}

// checkOutputs makes sure, before the work is done, that its results have a place.
func (r *request) checkOutputs(in *job.Instance) error {
	var earlier []*outputFile
	for _, file := range r.outputs {
		if !r.given(file.flag) {
			continue
		}
		extensions := file.extensions(in)
		if len(extensions) == 0 {
			return fmt.Errorf("--%s does not apply to %s", file.flag, in.Kind.Name)
		}
		if err := formats.CheckOutput(file.path, in.Input.Files(), extensions...); err != nil {
			return fmt.Errorf("--%s %w", file.flag, err)
		}
		if k := slices.IndexFunc(earlier, func(other *outputFile) bool { return samePlace(other.path, file.path) }); k >= 0 {
			return fmt.Errorf("--%s and --%s both name %s; give each its own file", earlier[k].flag, file.flag, file.path)
		}
		earlier = append(earlier, file)
	}
	return nil
}

// samePlace reports whether two paths lead to one file, which need not exist.
func samePlace(a, b string) bool {
	same := func(a, b string) bool {
		infoA, errA := os.Stat(a)
		infoB, errB := os.Stat(b)
		return errA == nil && errB == nil && os.SameFile(infoA, infoB)
	}
	folderA, nameA := filepath.Split(a)
	folderB, nameB := filepath.Split(b)
	sameName := nameA == nameB && same(folderA+".", folderB+".")
	return sameName || same(a, b)
}

// write calls save if the file was asked for. An error waits for the end of the
// report, so that a full disk does not cost the answer.
func (f *outputFile) write(save func(path string) error) {
	if f.path != "" {
		f.err = save(f.path)
		f.written = f.err == nil
	}
}

func (r *request) saveExperiment(in *job.Instance, s spec.Settings) {
	r.save.write(func(path string) error {
		return experiment.Save(path, spec.Spec{Input: in.Input, Settings: s}, in.Kind.Param)
	})
}

// report is a command's result in its two forms. Only the one that is asked for is made.
type report struct {
	json func() *object
	text func(*summary)
}

// finish saves the experiment, prints the result in the form that was asked for,
// and returns the error that carries the exit code.
func (r *request) finish(in *job.Instance, s spec.Settings, status solvers.Status, result report) error {
	if r.column != nil && in.Subject.Parts().Named() {
		result = namingColumn(in, s.Frame, result)
	}
	r.saveExperiment(in, s)
	var failed error
	var written []string
	for _, file := range r.outputs {
		failed = cmp.Or(failed, file.err)
		if file.written {
			written = append(written, file.path)
		} else if file.path != "" && file.err == nil {
			r.note(fmt.Sprintf("%s was not written: the run ended with nothing for --%s", file.path, file.flag))
		}
	}
	var err error
	if r.json {
		err = result.json().print(r.cmd.OutOrStdout())
	} else {
		page := newSummary(in)
		result.text(page)
		page.files(written)
		err = page.print(r.cmd.OutOrStdout())
	}
	return cmp.Or(asFailure(cmp.Or(failed, err)), statusError(status))
}
