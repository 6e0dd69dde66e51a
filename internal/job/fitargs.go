package job

import (
	"slices"
	"strings"

	"gapscope/internal/samples"
	"gapscope/internal/spec"
)

// IsPrepared reports whether the instance is a fit to a table that was prepared as by the command fit.
func (in *Instance) IsPrepared() bool { return in.Input.Prepare && in.HasModel() }

// ExactBox returns the box of s as far as it acts on the solution path, so that two
// settings with the same one have the same path.
func (in *Instance) ExactBox(s spec.Settings) spec.Box {
	if !in.HasBounds(s) || s.Box.Iterative {
		return spec.Box{}
	}
	return s.Box
}

// FitArgs returns the arguments of the command that cross-validates a prepared instance in
// the box of s. They name the method only if the target would pick another.
func (in *Instance) FitArgs(s spec.Settings) []string {
	input := in.Input
	switch loss := in.Kind.Loss; {
	case loss.Estimator == samples.Discriminant, input.Level != 0,
		loss.Estimator == samples.Squares && !in.Kind.InTube() && !hasTwoValues(in.Table().Samples.Target):
		input.Problem = ""
	}
	return FitArgs(spec.Spec{Input: input, Settings: spec.Settings{Box: in.ExactBox(s)}})
}

func hasTwoValues(values []float64) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(values)))) == 2
}

// FitArgs returns the command fit and its arguments, for a table that is to be prepared.
func FitArgs(s spec.Spec) []string {
	args := []string{"fit", s.Data}
	if s.Data != "-" && strings.HasPrefix(s.Data, "-") {
		args[1] = "./" + s.Data
	}
	var taken spec.Spec
	for _, f := range s.Given(spec.AllFlags, "") {
		if slices.Contains(FitFlags(), f.Name) {
			// A value that a field has written is one that it reads.
			_ = f.In(&taken).Set(f.In(&s).String())
		}
	}
	args = append(args, taken.Args("")[1:]...)
	if s.Problem != "" {
		args = append(args, "--method", s.Problem)
	}
	return args
}
