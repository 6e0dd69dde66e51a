package cli

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"gapscope/internal/files/experiment"
	"gapscope/internal/files/formats"
	"gapscope/internal/files/modelfile"
	"gapscope/internal/files/output"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

// explorerFiles gives the explorer the local file system.
type explorerFiles struct {
	*formats.Files
	// running ends with the explorer.
	running context.Context
}

func (explorerFiles) Load(path string) (spec.Spec, error) { return experiment.Load(path) }

func (explorerFiles) Plot(path string, in *job.Instance, found job.Findings) error {
	if err := formats.CheckOutput(path, in.Input.Files()); err != nil {
		return err
	}
	return output.Plot(path, in, found)
}

func (f explorerFiles) Save(path string, in *job.Instance, s spec.Settings, x []float64, trace []solvers.Sample) error {
	_, err := f.SaveWithLoss(path, in, s, x, trace)
	return err
}

// SaveWithLoss saves what the file's extension asks for, and says what of the result the file does not keep.
func (f explorerFiles) SaveWithLoss(
	path string, in *job.Instance, s spec.Settings, x []float64, trace []solvers.Sample,
) (loss string, err error) {
	extensions := slices.Concat([]string{".toml"}, output.PlotExtensions(), output.SolutionExtensions(in))
	if in.Subject.Formats().Model {
		extensions = append(extensions, ".json")
	}
	slices.Sort(extensions)
	if err := formats.CheckOutput(path, in.Input.Files(), slices.Compact(extensions)...); err != nil {
		return "", err
	}
	name := strings.ToLower(path)
	extension := filepath.Ext(name)
	isTrace := strings.HasSuffix(name, ".trace.csv")
	isFigure := slices.Contains(output.PlotExtensions(), extension) && !slices.Contains(output.SolutionExtensions(in), extension)
	parts := in.Subject.Parts()
	switch {
	case extension == ".toml":
		return "", experiment.Save(path, spec.Spec{Input: in.Input, Settings: s}, in.Kind.Param)
	case (isTrace || isFigure) && len(trace) == 0:
		return "", errors.New("there are no iterations to save yet")
	case isTrace:
		return "", output.Trace(path, trace)
	case isFigure:
		return "", output.PlotGap(path, in, trace, in.Tolerance(s))
	case slices.Contains(parts.Extensions, extension):
		whole, err := parts.Export(f.running, s)
		if err != nil {
			return "", err
		}
		return output.Loss(path, whole), output.Write(path, whole)
	case len(x) == 0:
		return "", errors.New("there is no solution to save: the run knows no feasible point")
	case extension == ".json":
		return "", modelfile.Save(path, in.Subject.Solution(x).Model(s.Param.Value))
	}
	if err := output.Solution(path, in, x); err != nil {
		return "", err
	}
	return output.Loss(path, in.Subject.Solution(x)), nil
}
