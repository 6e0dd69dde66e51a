package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"gapscope/internal/spec"
)

// givenFlag keeps a flag's values until the experiment that they override is loaded.
type givenFlag struct {
	spec.Field
	values []string
}

func (g *givenFlag) Set(value string) error {
	g.values = append(g.values, value)
	return g.In(new(spec.Spec)).Set(value)
}

func (g *givenFlag) String() string { return strings.Join(g.values, ",") }

func (g *givenFlag) Type() string { return g.Placeholder }

// switchFlag shows in the help without a value.
type switchFlag struct{ *givenFlag }

func (switchFlag) Type() string { return "bool" }

// addFields gives the command the flags of some groups of the table of settings, and
// those that are named.
func (r *request) addFields(groups spec.Group, named []string) {
	r.cmd.Flags().SortFlags = false
	for _, field := range spec.Fields() {
		if field.Group&groups == 0 && !slices.Contains(named, field.Name) {
			continue
		}
		given := &givenFlag{Field: field}
		r.flags = append(r.flags, given)
		var shorthand string
		if len(field.Name) == 1 {
			// Cobra completes a one-letter flag only through its shorthand.
			shorthand = field.Name
		}
		added := r.cmd.Flags().VarPF(given, field.Name, shorthand, field.Usage)
		if field.Placeholder == "" {
			added.NoOptDefVal = "true"
			added.Value = switchFlag{given}
		}
	}
}

// override returns s with the flags that were given.
func (r *request) override(s spec.Spec) spec.Spec {
	for _, flag := range r.flags {
		for _, value := range flag.values {
			_ = flag.In(&s).Set(value) // It was checked when the flag was parsed.
		}
	}
	return s
}

// addChoice gives the command a flag of its own that takes one of a few words.
func (r *request) addChoice(name, usage string, choice spec.Choice) {
	r.cmd.Flags().Func(name, usage, choice.Set)
	// This fails only for a flag that is missing or has a completion already.
	_ = r.cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choice.Words, cobra.ShellCompDirectiveNoFileComp))
}
