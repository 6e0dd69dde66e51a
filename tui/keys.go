package tui

import (
	"slices"
	"strings"

	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"

	"gapscope/internal/spec"
	"gapscope/internal/text"
)

const maxPins = 4

// prompt is a question on the bottom line. A picker lists instances above it.
type prompt struct {
	input   textinput.Model
	done    func(string) error
	problem string
	picker  bool
	row     int
}

func (p *prompt) index(n int) int { return (p.row%n + n) % n }

func (e *explorer) ask(question, initial string, done func(string) error) {
	input := textinput.New()
	input.Prompt, input.CharLimit = " "+question+": ", 1024
	// Pasting by key would read the host's clipboard.
	input.KeyMap.Paste.SetEnabled(false)
	input.SetStyles(textinput.DefaultStyles(e.dark))
	input.SetValue(initial)
	input.Focus()
	e.prompt = &prompt{input: input, done: done}
}

func (e *explorer) answer(k tea.KeyPressMsg) {
	p := e.prompt
	p.problem = ""
	switch k.String() {
	case "esc":
		e.prompt = nil
	case "up":
		p.row--
	case "down":
		p.row++
	case "enter":
		if err := p.done(strings.TrimSpace(p.input.Value())); err != nil {
			p.problem = err.Error()
		} else if e.prompt == p {
			e.prompt = nil
		}
	default:
		p.input, _ = p.input.Update(k)
		p.row = 0
	}
}

// action is a key that works in every view.
type action struct {
	key, help string
	do        func()
}

func (e *explorer) actions() []action {
	all := []action{
		{"tab", "next view (or 1…5)", func() { e.switchTo((e.front + 1) % len(e.tabs)) }},
		{"shift+tab", "previous view", func() { e.switchTo((e.front + len(e.tabs) - 1) % len(e.tabs)) }},
		{"n", "next instance", func() { e.choose(e.entry + 1) }},
		{"p", "previous instance", func() { e.choose(e.entry - 1) }},
		{"i", "pick an instance", e.pick},
		{"N", "new seed", func() { e.vary(false) }},
		{"Z", "new size", func() { e.vary(true) }},
		{"u", "undo a change", e.stepBack},
		{"P", "pin for the race", e.pin},
		{"C", "show the command line", e.command},
		{"g", "guided tour", e.guide},
		{"?", "help", func() { e.page = e.help() }},
	}
	if e.options.Files != nil {
		all = append(all,
			action{"o", "open a file or experiment", func() { e.ask("open (picture, table, .wav, .toml)", "", e.openFile) }},
			action{"w", "save", func() { e.ask("save (.toml .svg .trace.csv .npy .png)", "", e.save) }})
	}
	return all
}

func (e *explorer) key(k tea.KeyPressMsg) (quit bool) {
	name := k.String()
	e.notice = ""
	switch {
	case name == "ctrl+c", name == "q" && e.prompt == nil:
		return true
	case e.prompt != nil:
		e.answer(k)
	case e.page != nil:
		e.page = nil
	case e.c.Instance == nil:
	case e.lesson > 0 && name == "esc":
		e.lesson = 0
	case e.lesson > 0 && name == "g":
		e.guide()
	case len(name) == 1 && name[0] >= '1' && int(name[0]-'1') < len(e.tabs):
		e.switchTo(int(name[0] - '1'))
	case e.view().Key(k):
		e.owed = true
	case slices.Contains([]string{"b", "t", "T", "s", "S"}, name), e.tabs[e.front].live && slices.Contains([]string{"space", ".", "r"}, name):
		e.gap.Key(k)
	default:
		for _, a := range e.actions() {
			if a.key == name {
				a.do()
			}
		}
	}
	return false
}

func (e *explorer) click(m tea.Mouse) {
	if m.Button != tea.MouseLeft || e.prompt != nil || e.page != nil || e.c.Instance == nil {
		return
	}
	if m.Y > 0 {
		if m.Y < e.height-1 && m.X >= 0 && m.X < e.width {
			e.view().Click(m.X, m.Y-1)
			e.owed = true
		}
		return
	}
	left := len(brand)
	for i := range e.tabs {
		right := left + len(e.tabLabel(i))
		if m.X >= left && m.X < right {
			e.switchTo(i)
			return
		}
		left = right
	}
}

func (e *explorer) stepBack() {
	last := len(e.undo) - 1
	if last < 0 {
		e.notice = "Nothing to undo."
		return
	}
	e.c.Settings, e.undo = e.undo[last], e.undo[:last]
	e.show()
}

func (e *explorer) pin() {
	pins := slices.Clone(e.c.Pins)
	if i := slices.Index(pins, e.c.Settings); i >= 0 {
		e.c.Pins, e.notice = slices.Delete(pins, i, i+1), "Unpinned."
	} else {
		e.c.Pins, e.notice = append(pins[max(0, len(pins)-maxPins+1):], e.c.Settings), "Pinned: these settings now join the race."
	}
	e.show()
}

func (e *explorer) command() {
	in := e.c.Instance
	s := spec.Spec{Input: in.Input, Settings: e.c.Settings}
	e.page = []string{"This command repeats the current run:", ""}
	if e.options.Files == nil && len(s.Files()) > 0 {
		s.Input = spec.Input{Problem: s.Problem}
		e.page[0] = "With your own data, this command has the current settings:"
	}
	e.page = append(e.page, text.Plain("gapscope solve "+spec.Shell(s.Args(in.Kind.Param))))
}
