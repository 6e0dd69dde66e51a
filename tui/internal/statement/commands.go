package statement

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/tui/internal/dialog"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// command is a command line, without the program's name, and what it gives.
type command struct {
	purpose string
	args    []string
}

// ShowCommands opens a page with the command lines that reproduce the state, and what the view has found.
// A user without file access is not shown the paths of the data.
func ShowCommands(host *dialog.Host, found job.Findings, hasFiles bool) {
	hidePaths := !hasFiles && len(host.State.Instance.Input.Files()) > 0
	var remark string
	if hidePaths {
		remark = "The data is the host's: add flags that name your own."
	}
	list := commands(host.State, found, hidePaths)
	host.ShowPage("", func(width int) string {
		t := host.State.Theme
		var lines []string
		for _, c := range list {
			lines = append(lines, "", theme.Paint(t.Muted, c.purpose), wrapCommand(append([]string{"gapscope"}, c.args...), width))
		}
		return theme.Stack(append(lines, "", theme.Paint(t.Warn, remark))...)
	})
}

func commands(c *screen.Context, found job.Findings, hidePaths bool) []command {
	in := c.Instance
	input := in.Input
	if hidePaths {
		input = spec.Input{Problem: input.Problem}
	}
	args := func(name string, s spec.Settings) []string {
		return arguments(c, name, spec.Spec{Input: input, Settings: s})
	}
	list := []command{
		{runPurpose(in), args("solve", c.Settings)},
		{"The explorer, as it is now:", args("explore", c.Settings)},
	}

	hasFit := c.Subject.Fit().Prepared && in.Kind.HasFit() && c.CanValidate() && !hidePaths
	boxOnly := spec.Settings{Box: in.ExactBox(c.Settings)}
	switch {
	case found.Path != nil && in.Kind.HasPath():
		list = append(list, command{"This path:", args("path", boxOnly)})
	case found.Validation != nil && !hasFit:
		list = append(list, command{"This cross-validation:", args("cv", boxOnly)})
	case found.Sweep != nil:
		// A sweep has one solver, and sets the steps itself.
		s := job.For(job.Plain, c.Settings)
		s.Solver = ""
		s.Tau, s.Sigma = 0, 0
		list = append(list, command{"This map:", args("sweep", s)})
	}
	if !hasFit {
		return list
	}

	fit := command{"This model:", c.Subject.Fit().Args(c.Settings)}
	if c.Adopted() == nil && !c.Choosing {
		fit.purpose = "The model at the cross-validated " + in.Kind.Symbol + ", which the key a brings back:"
	}
	list[0].purpose = "The Gap view's run, from its start:"
	return slices.Insert(list, 0, fit)
}

func runPurpose(in *job.Instance) string {
	if parts := in.Subject.Parts(); parts.Count > 0 {
		return "These settings, on every " + parts.Noun + ":"
	}
	return "This run, from its start:"
}

// arguments spells s out for the command of that name.
func arguments(c *screen.Context, name string, s spec.Spec) []string {
	in := c.Instance
	hasDefaultEdges := s.Image != "" && s.Edges == "" && in.Kind.Takes("edges")
	if name == "explore" && hasDefaultEdges {
		// Left out, they would be free there.
		s.Edges = spec.MirroredEdges
	}
	args := append([]string{name}, s.Args(in.Kind.Param)...)
	if parts := in.Subject.Parts(); parts.Named() && (name == "path" || name == "sweep") {
		args = append(args, "--"+parts.Noun+"="+parts.Label(c.Settings.Frame))
	}
	return args
}

// wrapCommand breaks a command before its flags, with backslashes, so that it
// still runs when copied from the screen. No value among args begins with a dash.
func wrapCommand(args []string, width int) string {
	var lines []string
	var line string
	for len(args) > 0 {
		n := 1
		for n < len(args) && !strings.HasPrefix(args[n], "--") {
			n++
		}
		words := text.Plain(spec.Shell(args[:n]))
		args = args[n:]
		if line != "" && ansi.StringWidth(line+words+` \`) > width {
			lines = append(lines, line+`\`)
			line = "  "
		}
		line += words + " "
	}
	lines = append(lines, strings.TrimSuffix(line, " "))
	return ansi.Hardwrap(theme.Stack(lines...), max(1, width), true)
}
