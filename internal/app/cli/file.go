package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"gapscope/internal/data"
	"gapscope/internal/files/experiment"
	"gapscope/internal/files/formats"
	"gapscope/internal/spec"
	"gapscope/internal/subject/tabular"
	"gapscope/internal/suggest"
	"gapscope/tui"
)

// isFileName tells a file from a misspelt command. The name of a missing file or of a folder
// counts only if it has a character that no command has.
func isFileName(arg string) bool {
	found := new(formats.Files).Inspect(arg)
	isFile := found.Exists && found.Kind != data.KindFolder
	return isFile || arg == "-" || strings.ContainsAny(arg, `./\:`)
}

// optionsForFile returns what the explorer opens a file with. Whatever is wrong with the
// file shows here, where the message stays on the screen.
func optionsForFile(cmd *cobra.Command, name string) (o tui.Options, err error) {
	files := new(formats.Files)
	found := files.Inspect(name)
	if path, _ := formats.SplitName(name); path == "-" || found.Kind == data.KindDevice {
		return o, fmt.Errorf("%s can be read only once, so say what it is for, "+
			"as in `gapscope explore lasso --data %[1]s --target COLUMN`", name)
	}
	if found.Kind == data.KindExperiment || found.Kind == "" && isExperiment(found.Name) {
		return optionsForExperiment(cmd, found.Name)
	}
	contents, err := whileRunning(cmd.Context(), func() (*data.Contents, error) { return files.Survey(found.Name) })
	if err != nil {
		return o, err
	}
	opening, err := suggest.For(contents)
	if err != nil {
		return o, err
	}
	use := opening.Uses[opening.Likeliest]
	o.Opening = &opening
	if opening.Settled() {
		o.Instance, err = openInstance(cmd.Context(), use.Input, files)
		if err != nil {
			return o, err
		}
	}
	if use.Prepare {
		return o, needTerminal(cmd, spec.Shell(tabular.FitArgs(spec.Spec{Input: use.Input})))
	}
	if use.NeedsRHS() {
		use.RHS = "FILE"
	}
	return o, needTerminal(cmd, "solve "+spec.Shell(spec.Spec{Input: use.Input}.Args("")))
}

// isExperiment is for a file whose extension says nothing.
func isExperiment(path string) bool {
	s, err := experiment.Load(path)
	return err == nil && s.Problem != ""
}

func optionsForExperiment(cmd *cobra.Command, path string) (o tui.Options, err error) {
	s, err := experiment.Load(path)
	if err != nil {
		return o, err
	}
	in, err := openInstance(cmd.Context(), s.Input, new(formats.Files))
	if err != nil {
		return o, err
	}
	o, err = optionsFor(in, s.Settings)
	if err != nil {
		return o, err
	}
	return o, needTerminal(cmd, "solve --load "+spec.Shell([]string{path}))
}
