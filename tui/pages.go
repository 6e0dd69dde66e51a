package tui

import (
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"
	"charm.land/bubbles/v2/viewport"
	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/tui/internal/theme"
)

// page is a dialog of text that stays until a key is pressed.
type page struct {
	// title is empty for a page without a frame, whose text can be copied as it is.
	title string
	// layout returns the text, in at most that width.
	layout   func(width int) string
	viewport viewport.Model
}

// pageViewport returns the page's viewport, brought up to date with the screen's
// size and the theme. It is no larger than its text.
func (e *explorer) pageViewport() *viewport.Model {
	v, frame := &e.page.viewport, 2
	if e.page.title == "" {
		frame = 0
	}
	content := e.page.layout(max(1, e.width-frame))
	width, height := lipgloss.Size(content)
	// A frame just inside the view's would look doubled.
	if frame == 0 || width+frame+4 > e.width {
		width = e.width
	}
	v.SetWidth(max(1, min(width+1, e.width-frame)))
	v.SetHeight(max(1, min(height, e.bodyHeight()-frame)))
	v.SetContent(content)
	return v
}

func (e *explorer) drawPage(height int) string {
	v, t := e.pageViewport(), e.c.Theme
	if e.page.title == "" {
		return v.View()
	}
	var more string
	if !v.AtBottom() {
		more = theme.Paint(t.Warn, "↓ "+text.Count(v.TotalLineCount()-v.YOffset()-v.Height())+" more")
	}
	return t.Captioned(theme.Bold(t.Accent, e.page.title), v.View(), more, min(e.width, v.Width()+2), min(height, v.Height()+2))
}

func (e *explorer) pageScrolls() bool {
	v := e.pageViewport()
	return v.TotalLineCount() > v.Height()
}

// scrollOrClosePage scrolls a long page by lines or by screens. Any other key closes it.
func (e *explorer) scrollOrClosePage(k tea.KeyPressMsg) {
	keys := viewport.DefaultKeyMap()
	if (key.Matches(k, keys.Up, keys.Down) || slices.Contains([]string{"space", "pgup", "pgdown"}, k.String())) && e.pageScrolls() {
		e.page.viewport, _ = e.page.viewport.Update(k)
	} else {
		e.page = nil
	}
}

// showCommands shows the command lines that reproduce the current state.
func (e *explorer) showCommands() {
	in := e.c.Instance
	s := spec.Spec{Input: in.Input, Settings: e.c.Settings}
	var remark string
	if e.options.Files == nil && len(s.Files()) > 0 {
		s.Input = spec.Input{Problem: s.Problem}
		remark = "The data is the host's: add flags that name your own."
	}
	type entry struct {
		purpose string
		args    []string
	}
	command := func(purpose, name string, s spec.Spec) entry {
		if name == "explore" && s.Image != "" && s.Edges == "" && in.Kind.Takes("edges") {
			// Left out, they would be free there.
			s.Edges = spec.MirroredEdges
		}
		args := append([]string{name}, s.Args(in.Kind.Param)...)
		if e.hasGraph() && (name == "path" || name == "sweep") {
			args = append(args, "--column="+in.ColumnName(e.c.Settings.Frame))
		}
		return entry{purpose, args}
	}
	entries := []entry{command("This run, from its start:", "solve", s), command("The explorer, as it is now:", "explore", s)}
	hasFit := in.IsPrepared() && in.Kind.HasFit() && e.c.CanValidate() && remark == ""
	boxed := spec.Spec{Input: s.Input, Settings: spec.Settings{Box: in.ExactBox(s.Settings)}}
	switch in.Subject.(type) {
	case *job.Sound:
		entries[0].purpose = "These settings, on every frame:"
	case *job.Graph:
		entries[0].purpose = "These settings, on every column:"
	}
	switch found := e.view().Findings(); {
	case found.Path != nil && in.Kind.HasPath():
		entries = append(entries, command("This path:", "path", boxed))
	case found.Validation != nil && !hasFit:
		entries = append(entries, command("This cross-validation:", "cv", boxed))
	case found.Sweep != nil:
		s.Settings = job.For(job.Plain, s.Settings)
		s.Solver = ""
		s.Tau = 0
		s.Sigma = 0
		entries = append(entries, command("This map:", "sweep", s))
	}
	if hasFit {
		fit := entry{"This model:", in.FitArgs(e.c.Settings)}
		if e.c.Adopted() == nil && !e.c.Choosing {
			fit.purpose = "The model at the cross-validated " + in.Kind.Symbol + ", which the key a brings back:"
		}
		entries[0].purpose = "The Gap view's run, from its start:"
		entries = slices.Insert(entries, 0, fit)
	}
	e.page = &page{layout: func(width int) string {
		t := e.c.Theme
		var lines []string
		for _, c := range entries {
			lines = append(lines, "", theme.Paint(t.Muted, c.purpose), wrapCommand(append([]string{"gapscope"}, c.args...), width))
		}
		return theme.Stack(append(lines, "", theme.Paint(t.Warn, remark))...)
	}}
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
		if line != "" && ansi.StringWidth(line+words)+2 > width {
			lines, line = append(lines, line+`\`), "  "
		}
		line += words + " "
	}
	lines = append(lines, strings.TrimSuffix(line, " "))
	return ansi.Hardwrap(theme.Stack(lines...), max(1, width), true)
}
