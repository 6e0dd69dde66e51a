package tabular

import (
	"slices"
	"strings"

	"gapscope/internal/spec"
)

// FitFlags lists the rows of the table of settings that the command fit takes.
func FitFlags() []string {
	return []string{
		"seed", "target", "exclude", "include", "categories", "categorical", "missing", "weights", "groups", "order",
		"penalty", "keep", "level", "lower", "upper", "box", "timeout",
	}
}

// FitArgs returns the arguments of the command that cross-validates a prepared table in
// the box of s. They name the method only if the target would pick another.
func (t *Table) FitArgs(s spec.Settings) []string {
	input := t.Instance.Input
	if isDefault := t.Instance.Kind.IsDefault; isDefault != nil && isDefault(input, t.Samples.Target) {
		input.Problem = ""
	}
	return FitArgs(spec.Spec{Input: input, Settings: spec.Settings{Box: t.Instance.ExactBox(s)}})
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
