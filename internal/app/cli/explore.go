package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"

	tea "charm.land/bubbletea/v2"
	"github.com/spf13/cobra"

	"gapscope/internal/app/colour"
	"gapscope/internal/app/machine"
	"gapscope/internal/files/formats"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/problems"
	"gapscope/tui"
)

// firstSolve is a command line that needs neither a terminal nor a file.
const firstSolve = "solve linf"

func newExploreCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "explore [PROBLEM]",
		Short: "Open the explorer on one problem",
		Long:  "Open the explorer, with the data and settings that solve takes. There, ? lists the keys.",
		Example: `  gapscope explore linf --instance tiny
  gapscope explore l1tv --image noisy.png --lambda 0.8
  gapscope explore --load experiment.toml`,
	}
	r := newRequest(cmd, anyProblem, spec.AllFlags)
	r.fallback = problems.List()[0].Name
	ascii := addASCII(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := needTerminal(cmd, firstSolve); err != nil {
			return err
		}
		if err := r.freeEdges(args); err != nil {
			return err
		}
		in, settings, err := r.open(args)
		if err != nil {
			return err
		}
		options, err := optionsFor(in, settings)
		if err != nil {
			return err
		}
		if r.given("save") {
			// An experiment holds the number. Otherwise the explorer chooses, on the screen.
			options.Settings, err = r.chooseFirst(in, options.Settings)
			if err != nil {
				return err
			}
		}
		r.saveExperiment(in, options.Settings)
		if r.save.err != nil {
			return asFailure(r.save.err)
		}
		return explore(cmd, options, *ascii)
	}
	return cmd
}

// freeEdges gives --edges free for a user's picture, since a photograph is a crop of its scene.
// An experiment keeps the edges that it was saved with.
func (r *request) freeEdges(args []string) error {
	if len(args) == 0 || !r.given("image") || r.given("edges", "load") {
		return nil
	}
	kind := kindNamed(args[0])
	if kind == nil || !kind.Takes("edges") {
		return nil
	}
	return r.cmd.Flags().Set("edges", spec.FreeEdges)
}

// chooseFirst turns an automatic λ into its number, before the explorer opens.
func (r *request) chooseFirst(in *job.Instance, s spec.Settings) (spec.Settings, error) {
	ctx, cancel := job.WithTimeout(r.cmd.Context(), s)
	defer cancel()
	progress := newProgress(r.cmd.ErrOrStderr())
	s, note, err := in.Choose(ctx, s, nil, progress.say)
	progress.clear()
	if note != "" {
		r.note(note)
	}
	if err != nil && ctx.Err() != nil {
		return s, exitError{exitLimit, errors.New(job.Unchosen(err))}
	}
	return s, jobError(err)
}

// optionsFor refuses bad settings here, where the message stays on the screen.
func optionsFor(in *job.Instance, settings spec.Settings) (tui.Options, error) {
	trial := settings
	trial.Solver = job.Implied(settings)
	if trial.Solver != job.Plain {
		settings.Solver = trial.Solver
	}
	return tui.Options{Instance: in, Settings: settings}, jobError(in.CheckSolve(trial))
}

// openExplorer makes the bare command open the explorer, on a file or on the built-ins.
func openExplorer(root *cobra.Command) {
	ascii := addASCII(root)
	root.RunE = func(cmd *cobra.Command, args []string) (err error) {
		var options tui.Options
		if len(args) > 0 {
			options, err = optionsForFile(cmd, args[0])
		} else {
			err = needTerminal(cmd, firstSolve)
		}
		if err != nil {
			return err
		}
		return explore(cmd, options, *ascii)
	}
	root.ValidArgsFunction = func(_ *cobra.Command, args []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
		if len(args) > 0 {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		return nil, cobra.ShellCompDirectiveDefault
	}
}

func addASCII(cmd *cobra.Command) *bool {
	return cmd.Flags().Bool("ascii", false, "draw the explorer with ASCII characters only")
}

// needTerminal returns an error, which suggests the command instead, if there is no terminal. Standard input
// may be a pipe only if the data come through it; the keys are then read from the terminal itself.
func needTerminal(cmd *cobra.Command, instead string) error {
	_, screen := terminalColumns(cmd.OutOrStdout())
	_, keys := terminalColumns(cmd.InOrStdin())
	piped := slices.ContainsFunc(spec.Fields(), func(f spec.Field) bool {
		flag := cmd.Flags().Lookup(f.Name)
		if flag == nil || !f.IsFile() {
			return false
		}
		path, _ := formats.SplitName(flag.Value.String())
		return path == "-"
	})
	hasKeys := keys || piped
	if !screen || !hasKeys || os.Getenv("TERM") == "dumb" {
		return fmt.Errorf("the explorer needs a terminal; without one, try `gapscope %s` or `gapscope --help`", instead)
	}
	return nil
}

func explore(cmd *cobra.Command, options tui.Options, ascii bool) error {
	// With every processor of the runtime in a solver, a key would wait for a
	// preemption at each hop to the screen. One to spare lets it in at once; more
	// would slow the solver.
	if cores := runtime.NumCPU(); runtime.GOMAXPROCS(0) == cores {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores + 1))
	}
	ctx, cancel := context.WithCancel(cmd.Context())
	options.Files = explorerFiles{new(formats.Files), ctx}
	options.ASCII = ascii
	options.CellSize = cellSize
	model, stop := tui.New(ctx, options)
	defer stop()
	defer cancel()
	machine.DropBallast()
	program := tea.NewProgram(model,
		tea.WithOutput(cmd.OutOrStdout()),
		tea.WithEnvironment(colour.Environment(os.Environ())),
		tea.WithoutSignalHandler(),
	)
	defer context.AfterFunc(ctx, program.Quit)()
	_, err := program.Run()
	if !errors.Is(err, tea.ErrInterrupted) {
		return asFailure(err)
	}
	return nil
}
