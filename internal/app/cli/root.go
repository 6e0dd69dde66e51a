// Package cli is gapscope's command line.
package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"runtime/debug"
	"slices"

	"github.com/spf13/cobra"

	"gapscope/internal/base/text"
)

// Run carries out one command line and returns its exit code. When ctx ends, a
// command reports what it has so far.
func Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := newRootCommand()
	// Cobra takes nil to mean the arguments of the process.
	root.SetArgs(append([]string{}, args...))
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	addOwnCommands(root)
	return exitCode(root.ExecuteContext(ctx), stderr)
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "gapscope [FILE]",
		Short: "Explore convex problems min F(x) + G(Ax), with a certificate for every answer",
		Long: `gapscope solves convex problems min F(x) + G(Ax) and certifies each answer by its
duality gap. With no command it opens the explorer on the built-in instances.

With a FILE it opens the explorer on that table, picture, sound, array or experiment,
asking only what it cannot tell. FILE:NAME picks a variable, a sheet or a column.
A file that has the name of a command needs ./ in front.

Exit codes: 0 optimal, 1 failure, 2 wrong usage or bad input, 3 infeasible,
4 limit reached or diverged.`,
		Example: `  gapscope
  gapscope table.csv
  gapscope fit table.csv --target price
  gapscope list
  gapscope solve l1tv --image noisy.png --lambda 0.8 --out clean.png
  gapscope path lasso --instance diabetes`,
		Version:       buildVersion(),
		Args:          atMostAFile,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(explainFlagError)
	openExplorer(root)
	root.AddCommand(
		newExploreCommand(), newFitCommand(), newPredictCommand(),
		newSolveCommand(), newPathCommand(), newSweepCommand(), newCVCommand(),
		newExportCommand(), newListCommand(), newServeCommand(),
	)
	return root
}

// addOwnCommands adds Cobra's help and completion, and makes them refuse a misspelt name: left alone, they would print
// some help and exit 0. Call it after SetOut, since completion keeps the output that it is made with.
func addOwnCommands(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	completion, _, _ := root.Find([]string{"completion"})
	completion.Example = "  source <(gapscope completion bash)\n  gapscope completion fish | source"
	completion.Args = func(cmd *cobra.Command, args []string) error { return noUnknown("shell", cmd, args) }
	completion.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
	help, _, _ := root.Find([]string{"help"})
	help.Example = "  gapscope help solve"
	help.Args = func(_ *cobra.Command, args []string) error {
		if found, _, _ := root.Find(args); found != root {
			return nil
		}
		return noUnknown("command", root, args)
	}
}

// atMostAFile checks the arguments of a line that names no command.
func atMostAFile(root *cobra.Command, args []string) error {
	switch {
	case len(args) == 0:
	case isFileName(args[0]) && len(args) > 1:
		return fmt.Errorf("%q is one argument too many: gapscope opens one file, "+
			"and `gapscope explore` takes several with flags such as --matrix and --rhs", args[1])
	case isFileName(args[0]):
		return nil
	case slices.Contains(problemNames(anyProblem), args[0]):
		return fmt.Errorf("%[1]s is a problem, not a command; try `gapscope solve %[1]s` or `gapscope explore %[1]s`", args[0])
	}
	return noUnknown("command", root, args)
}

// noUnknown refuses arguments that named none of parent's commands.
func noUnknown(what string, parent *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	var names []string
	for _, command := range parent.Commands() {
		if command.IsAvailableCommand() {
			names = append(names, command.Name())
		}
	}
	return text.Unknown(what, args[0], names)
}

// version is set by the release script, through the linker.
var version string

// buildVersion is the release's, or else what the Go tool stamped into the binary:
// a tag, or a commit.
func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		return cmp.Or(version, info.Main.Version, "(devel)")
	}
	return cmp.Or(version, "(devel)")
}
