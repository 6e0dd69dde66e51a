package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"gapscope/internal/job"
	"gapscope/problems"
)

// flagsPerLine keeps a problem's flags within 80 columns.
const flagsPerLine = 6

func newListCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:               "list",
		Short:             "List the problems, their built-in instances and their solvers",
		Example:           "  gapscope list\n  gapscope list --json",
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 {
				return fmt.Errorf("%q is one argument too many: list takes none", args[0])
			}
			if asJSON {
				return asFailure(listJSON().print(cmd.OutOrStdout()))
			}
			return asFailure(listSummary().print(cmd.OutOrStdout()))
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object and nothing else")
	return cmd
}

type namedPart struct {
	name string
	job.Part
}

func namedParts(kind *job.Kind) []namedPart {
	return []namedPart{{"F", kind.F}, {"G", kind.G}, {"A", kind.A}}
}

func listSummary() *summary {
	s := new(summary)
	s.line("Of a problem's solvers and instances, the first is the default.")
	for _, kind := range problems.List() {
		s.paragraph("%s: %s", kind.Name, kind.Title)
		s.line("  minimise   %s", kind.Formula)
		for _, part := range namedParts(kind) {
			s.line("    %s        %s: %s", part.name, part.Symbols, part.Words)
		}
		if kind.Param != "" {
			s.line("  parameter  --%s", kind.Param)
		}
		label := "data"
		for flags := range slices.Chunk(kind.Flags, flagsPerLine) {
			s.line("  %-10s --%s", label, strings.Join(flags, " --"))
			label = ""
		}
		s.line("  solvers    %s", strings.Join(kind.Solvers, ", "))
		s.line("  instances")
		for _, builtin := range kind.Builtins {
			s.line("    %-14s %s", builtin.Name, builtin.Lesson)
		}
	}
	s.paragraph("Functions for custom's --f and --g, with their defaults; each also takes shift=C:")
	for _, line := range problems.Functions() {
		s.line("  %s", line)
	}
	return s
}

func listJSON() *object {
	return list(new(object), "problems", problems.List(), kindJSON).texts("functions", problems.Functions())
}

func kindJSON(kind *job.Kind) *object {
	o := new(object).text("name", kind.Name).text("title", kind.Title).text("formula", kind.Formula).text("param", kind.Param)
	list(o, "terms", namedParts(kind), func(part namedPart) *object {
		return new(object).text("name", part.name).text("symbols", part.Symbols).text("words", part.Words)
	})
	o.texts("solvers", kind.Solvers).texts("flags", kind.Flags)
	return list(o, "instances", kind.Builtins, func(b job.Builtin) *object {
		return new(object).text("name", b.Name).text("lesson", b.Lesson)
	})
}
