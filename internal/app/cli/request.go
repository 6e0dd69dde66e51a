package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"gapscope/internal/app/machine"
	"gapscope/internal/base/text"
	"gapscope/internal/files/experiment"
	"gapscope/internal/files/formats"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/problems"
	"gapscope/solvers"
)

// request is a command that works on one problem, and what its flags ask for.
type request struct {
	cmd *cobra.Command
	// fits picks the problems that the command takes.
	fits func(*job.Kind) bool
	// fallback is the problem when none is named, if the command has one.
	fallback string
	flags    []*givenFlag
	load     string
	json     bool
	// column is nil unless the command has that flag.
	column *string
	// outputs are the files that may be written, the experiment among them.
	outputs []*outputFile
	save    *outputFile
}

// boundFlags put bounds on x.
var boundFlags = []string{"box", "lower", "upper"}

func anyProblem(*job.Kind) bool { return true }

// namesOf lists the problems that fit, for a sentence.
func namesOf(fits func(*job.Kind) bool) string { return text.List(problemNames(fits), "or") }

func problemNames(fits func(*job.Kind) bool) []string {
	var names []string
	for _, kind := range problems.List() {
		if fits(kind) {
			names = append(names, kind.Name)
		}
	}
	return names
}

func kindNamed(name string) *job.Kind {
	for _, kind := range problems.List() {
		if kind.Name == name {
			return kind
		}
	}
	return nil
}

// newRequest gives cmd its argument, some flags of the table of settings, --load and --save.
func newRequest(cmd *cobra.Command, fits func(*job.Kind) bool, groups spec.Group, named ...string) *request {
	r := &request{cmd: cmd, fits: fits}
	r.addFields(groups, named)
	cmd.Flags().StringVar(&r.load, "load", "", "read the experiment `FILE`; flags override it")
	r.addSave()
	cmd.Args = func(_ *cobra.Command, args []string) error {
		if len(args) > 1 {
			return fmt.Errorf("%q is one argument too many: %s takes one problem, and files go with flags such as --data or --image",
				args[1], cmd.Name())
		}
		return nil
	}
	r.addCompletions()
	return r
}

func (r *request) addSave() {
	r.save = r.addOutput("save", "write the experiment to `FILE`.toml", only(".toml"))
}

func (r *request) addJSON() {
	r.cmd.Flags().BoolVar(&r.json, "json", false, "print one JSON object and nothing else")
}

func (r *request) given(names ...string) bool {
	return slices.ContainsFunc(names, r.cmd.Flags().Changed)
}

// open reads the instance, checks the outputs and returns the settings, unresolved.
func (r *request) open(args []string) (*job.Instance, spec.Settings, error) {
	base, err := r.loaded(args)
	if err != nil {
		return nil, spec.Settings{}, err
	}
	base.Problem = cmp.Or(base.Problem, r.fallback)
	if err := r.checkProblem(base.Problem); err != nil {
		return nil, spec.Settings{}, err
	}
	return r.openFrom(base)
}

// openFrom is open for a base that the flags override.
func (r *request) openFrom(base spec.Spec) (*job.Instance, spec.Settings, error) {
	s := r.override(base)
	s.HasBox = s.Box.Mode != spec.BoxDefault
	in, err := openInstance(r.cmd.Context(), s.Input, &formats.Files{Stdin: r.cmd.InOrStdin()})
	if err != nil {
		return nil, spec.Settings{}, r.reportUnread(err)
	}
	if r.given("solver") {
		// Drop the experiment's settings that the solver on the command line does not take.
		base.Settings = job.For(s.Solver, base.Settings)
		s = r.override(base)
	}
	if err := r.checkOutputs(in); err != nil {
		return nil, spec.Settings{}, err
	}
	for _, note := range in.Notes {
		r.note(note)
	}
	standardised := in.Subject.Scale() != nil && !in.Input.Prepare
	boxHasUnits := hasUnits(s.Box.Lower) || hasUnits(s.Box.Upper)
	if r.given("box") && standardised && boxHasUnits {
		r.note("--box bounds the standardised coefficients, not those reported; --prepare, --lower and --upper take the table's own units")
	}
	settings, err := r.pickColumn(in, s.Settings)
	return in, settings, err
}

// hasUnits reports whether a bound depends on the scale of its column.
func hasUnits(bound float64) bool { return bound != 0 && !math.IsInf(bound, 0) }

// loaded returns the experiment, if any, without the parts that the command line replaces.
func (r *request) loaded(args []string) (s spec.Spec, err error) {
	if r.given("load") {
		s, err = experiment.Load(r.load)
		if err != nil {
			return s, err
		}
	}
	if len(args) > 0 {
		before, now := kindNamed(s.Problem), kindNamed(args[0])
		if before != nil && now != nil {
			if before.Param != now.Param {
				s.Param = spec.Number{}
			}
			if !slices.Contains(now.Solvers, s.Solver) {
				s.Solver = ""
			}
		}
		s.Problem = args[0]
	}
	if r.given("matrix", "rhs", "data", "image", "wav") {
		s.Instance, s.Size = "", 0
	}
	if r.given("instance", "data") {
		s.Matrix, s.RHS = "", ""
	}
	if r.given("instance", "matrix", "rhs") {
		s.Input = s.WithoutTable()
	}
	if r.given("instance") {
		s.Image = ""
		s.WAV = ""
		s.Size = 0
	}
	changesMatrix := r.given("instance", "size", "seed", "matrix", "data", "exclude", "include", "categories", "categorical", "missing",
		"weights", "groups", "order", "covariance", "prepare", "standardize")
	if changesMatrix && s.Tau > 0 {
		// The saved pair suits the old ‖A‖, and might diverge; let σ follow τ.
		s.Sigma = 0
	}
	for _, flag := range r.flags {
		// A list that is given replaces the saved one.
		if list, ok := flag.In(&s).(*spec.List); ok && r.given(flag.Name) {
			*list = nil
		}
	}
	if r.given("box") {
		s.Lower, s.Upper = "", ""
	}
	if r.given("lower", "upper") {
		s.Box = spec.Box{}
	}
	return s, nil
}

func (r *request) checkProblem(name string) error {
	kind, names := kindNamed(name), problemNames(r.fits)
	switch {
	case name == "":
		return fmt.Errorf("%s needs a problem: one of %s", r.cmd.Name(), strings.Join(names, ", "))
	case kind == nil:
		return text.Unknown("problem", name, names)
	case !r.fits(kind):
		return fmt.Errorf("%s does not apply to %s; it takes %s", r.cmd.Name(), name, strings.Join(names, ", "))
	}
	for _, flag := range r.flags {
		if flag.IsParam() && r.given(flag.Name) && flag.Name != kind.Param {
			return fmt.Errorf("--%s does not apply to %s, which takes %s", flag.Name, name, cmp.Or(kind.SetBy, "--"+kind.Param))
		}
	}
	return nil
}

// checkSolver refuses a --solver other than the one that the command runs.
func (r *request) checkSolver(s spec.Settings, solver string) error {
	if r.given("solver") && s.Solver != solver {
		return fmt.Errorf("--solver %s does not apply to %s, which runs %s", s.Solver, r.cmd.Name(), solver)
	}
	return nil
}

func openInstance(ctx context.Context, input spec.Input, files *formats.Files) (*job.Instance, error) {
	defer machine.MakeRoom()
	if len(input.Files()) == 0 {
		// Built-in data wait for no pipe, so the command goes on to its own report.
		return problems.Open(input, files)
	}
	return whileRunning(ctx, func() (*job.Instance, error) { return problems.Open(input, files) })
}

var errUnread = errors.New("interrupted while reading the input")

// whileRunning gives up soon after ctx ends, since a read from a pipe cannot be cancelled.
func whileRunning[T any](ctx context.Context, read func() (*T, error)) (*T, error) {
	in, err := job.Await(ctx, read)
	if errors.Is(err, job.ErrGivenUp) {
		err = exitError{exitLimit, errUnread}
	}
	return in, err
}

// reportUnread returns err. If that is an interrupted read, --json first gets its object, as for every limit.
func (r *request) reportUnread(err error) error {
	exit, _ := errors.AsType[exitError](err)
	if !r.json || !errors.Is(exit.cause, errUnread) {
		return err
	}
	o := new(object).text("status", solvers.Limit.String()).text("message", errUnread.Error())
	return cmp.Or(asFailure(o.print(r.cmd.OutOrStdout())), err)
}

func (r *request) note(message string) {
	fmt.Fprintln(r.cmd.ErrOrStderr(), "note:", text.Plain(message))
}
