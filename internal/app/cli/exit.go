package cli

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/solvers"
)

const (
	exitFailure    = 1
	exitUsage      = 2
	exitInfeasible = 3
	exitLimit      = 4
)

// exitError is an error that is not the user's; all others exit with exitUsage.
// Without a cause it prints nothing, because the report has said it all.
type exitError struct {
	code  int
	cause error
}

func (e exitError) Error() string { return fmt.Sprint(e.cause) }

// asFailure marks err, which may be nil, as a failure of the program or the machine.
func asFailure(err error) error {
	if err == nil {
		return nil
	}
	return exitError{exitFailure, err}
}

// jobError sorts the error of a solve into the user's and ours.
func jobError(err error) error {
	if errors.Is(err, solvers.ErrTooLarge) {
		return fmt.Errorf("%w; use --solver houdini, or write the program for another LP solver with `gapscope export`", err)
	}
	if _, ok := errors.AsType[job.UsageError](err); ok {
		return err
	}
	return asFailure(err)
}

// statusError carries a reported status to the exit code.
func statusError(status solvers.Status) error {
	switch status {
	case solvers.Optimal:
		return nil
	case solvers.Infeasible:
		return exitError{code: exitInfeasible}
	}
	return exitError{code: exitLimit}
}

// exitCode prints err as one line and returns its code.
func exitCode(err error, stderr io.Writer) int {
	if err == nil {
		return 0
	}
	code := exitUsage
	if exit, ok := errors.AsType[exitError](err); ok {
		code, err = exit.code, exit.cause
	}
	if err != nil {
		fmt.Fprintln(stderr, "gapscope:", text.Plain(err.Error()))
	}
	return code
}

// explainFlagError tells a flag of another command from a misspelt one.
func explainFlagError(cmd *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		return fmt.Errorf("--%s %q: %w", invalid.GetFlag().Name, invalid.GetValue(), invalid.Unwrap())
	}
	missing, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}
	if mistake := cmd.ValidateArgs(cmd.Flags().Args()); mistake != nil && !cmd.HasParent() {
		return mistake
	}
	name := missing.GetSpecifiedName()
	if word := missing.GetSpecifiedShortnames(); len(word) > 1 {
		name = word
	}
	var owners, names []string
	for _, other := range cmd.Root().Commands() {
		if other != cmd && other.Flags().Lookup(name) != nil {
			owners = append(owners, other.Name())
		}
	}
	if len(owners) > 0 && cmd.Flags().Lookup(name) == nil {
		return fmt.Errorf("--%s does not apply to `%s`; it goes with %s", name, cmd.CommandPath(), strings.Join(owners, ", "))
	}
	cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	if near := text.Nearest(name, names); near != "" {
		return fmt.Errorf("%w; did you mean --%s?", err, near)
	}
	return fmt.Errorf("%w; see `%s --help`", err, cmd.CommandPath())
}
