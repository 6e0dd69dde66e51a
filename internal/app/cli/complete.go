package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/problems"
)

// addCompletions lets a shell complete the problem, and the names that depend on it.
func (r *request) addCompletions() {
	r.cmd.ValidArgsFunction = func(_ *cobra.Command, args []string, _ string) (choices []cobra.Completion, _ cobra.ShellCompDirective) {
		for _, kind := range problems.List() {
			if len(args) == 0 && r.fits(kind) {
				choices = append(choices, cobra.CompletionWithDesc(kind.Name, kind.Title))
			}
		}
		return choices, cobra.ShellCompDirectiveNoFileComp
	}
	r.completeFlags()
}

func (r *request) completeFlags() {
	for _, flag := range r.flags {
		if flag.IsFile() {
			continue
		}
		complete := func(_ *cobra.Command, args []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
			var choices []cobra.Completion
			if choice, ok := flag.In(new(spec.Spec)).(spec.Choice); ok {
				choices = choice.Words
			} else if len(args) > 0 {
				if kind := kindNamed(args[0]); kind != nil {
					choices = flagChoices(flag.Name, kind)
				}
			}
			return choices, cobra.ShellCompDirectiveNoFileComp
		}
		// This fails only for a flag that is missing or has a completion already.
		_ = r.cmd.RegisterFlagCompletionFunc(flag.Name, complete)
	}
}

func flagChoices(flag string, kind *job.Kind) (choices []cobra.Completion) {
	switch flag {
	case "solver":
		return kind.Solvers
	case "quantize":
		return []cobra.Completion{"mid-tread", "mid-riser"}
	case "instance":
		for _, builtin := range kind.Builtins {
			choices = append(choices, cobra.CompletionWithDesc(builtin.Name, builtin.Lesson))
		}
	case "f", "g":
		for _, line := range problems.Functions() {
			choices = append(choices, line[:strings.IndexAny(line, ": ")])
		}
	}
	return choices
}
