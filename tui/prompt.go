package tui

import (
	"errors"
	"strings"

	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/theme"
)

// prompt is a dialog with a question, and perhaps a list of choices under it.
type prompt struct {
	input textinput.Model
	// done takes the typed answer when there is no choice to take. It may be nil.
	done func(typed string) error

	title string
	// choices gives the list for what has been typed so far. It may be nil.
	choices func(typed string) []choice
	// row is the picked choice, and first the top one as last drawn.
	row, first int
	// refusal says what was wrong with the last answer, until the next key.
	refusal string
	// rows is the most that the list has needed.
	rows int
}

// choice is a row of a list.
type choice struct {
	label, note string
	take        func()
	// completed is what tab makes of the typed text, if anything.
	completed string
}

// ask opens a prompt. If done returns an error, the prompt stays.
func (e *explorer) ask(question string, done func(string) error) {
	input := textinput.New()
	input.Prompt, input.CharLimit = " "+e.c.Theme.Spell(question)+": ", 1024
	// Pasting by key would read the host's clipboard.
	input.KeyMap.Paste.SetEnabled(false)
	input.SetStyles(textinput.DefaultStyles(!e.terminal.Light))
	input.Focus()
	e.prompt = &prompt{input: input, done: done}
}

// pickFrom opens a list that typing filters.
func (e *explorer) pickFrom(title string, row int, all []choice) {
	e.ask("filter", nil)
	e.prompt.title, e.prompt.row = title, row
	e.prompt.choices = func(typed string) []choice { return filter(all, typed) }
}

// filter returns the choices that hold every typed word: first one that is
// exactly what was typed, then those that hold the words in their label.
func filter(all []choice, typed string) []choice {
	var ranks [3][]choice
	for _, c := range all {
		inLabel, anywhere := true, true
		for word := range strings.FieldsSeq(strings.ToLower(typed)) {
			inLabel = inLabel && strings.Contains(strings.ToLower(c.label), word)
			anywhere = anywhere && strings.Contains(strings.ToLower(c.label+" "+c.note), word)
		}
		switch {
		case c.label == typed:
			ranks[0] = append(ranks[0], c)
		case inLabel:
			ranks[1] = append(ranks[1], c)
		case anywhere:
			ranks[2] = append(ranks[2], c)
		}
	}
	return append(append(ranks[0], ranks[1]...), ranks[2]...)
}

func (p *prompt) typed() string { return strings.TrimSpace(p.input.Value()) }

func (p *prompt) retype(s string) {
	p.input.SetValue(s)
	p.input.CursorEnd()
	p.row = 0
}

// list returns the choices, with row among them.
func (p *prompt) list() []choice {
	if p.choices == nil {
		return nil
	}
	list := p.choices(p.typed())
	if n := len(list); n > 0 {
		p.row = (p.row%n + n) % n
	}
	return list
}

func (e *explorer) answer(k tea.KeyPressMsg) {
	p := e.prompt
	p.refusal = ""
	switch k.String() {
	case "esc":
		e.prompt = nil
	case "up":
		p.row--
	case "down":
		p.row++
	case "tab":
		if list := p.list(); len(list) > 0 && list[p.row].completed != "" {
			p.retype(list[p.row].completed)
		}
	case "enter":
		e.submit()
	default:
		p.input, _ = p.input.Update(k)
		p.row = 0
	}
}

// submit closes the prompt first, so that the answer may open the next.
func (e *explorer) submit() {
	p, err := e.prompt, errors.New("nothing matches")
	e.prompt = nil
	if list := p.list(); len(list) > 0 {
		list[p.row].take()
		return
	}
	if p.done != nil {
		err = p.done(p.typed())
	}
	if err != nil {
		e.prompt, p.refusal = p, err.Error()
	}
}

const (
	// The widths of a dialog with a question alone, and with a list.
	questionWidth, listWidth = 64, 110
	// listRows bounds the height of a list, which does not shrink as typing narrows it.
	listRows = 22
	// listTop is the row of the first choice, under the frame and the question.
	listTop = 2
)

// draw returns the dialog for a body of the given size.
func (p *prompt) draw(t theme.Theme, width, height int) string {
	if p.choices == nil {
		width = min(width, max(questionWidth, ansi.StringWidth(p.input.Prompt)+16))
		lines := append([]string{p.drawLine(width - 2)}, p.refusalLines(t, width)...)
		return t.Panel("", theme.Stack(lines...), width, min(height, 2+len(lines)))
	}
	if width >= questionWidth {
		width = min(width-4, listWidth)
	}
	height = min(height, max(p.rows, min(len(p.list()), listRows), 2)+listTop+3)
	p.rows = height - listTop - 3
	title, list := p.drawList(t, width, max(1, height-listTop-1))
	if refusal := p.refusalLines(t, width); refusal != nil {
		list = theme.Stack(refusal...)
	}
	return t.Panel(title, theme.Stack(p.drawLine(width-2), list), width, height)
}

func (p *prompt) drawList(t theme.Theme, width, rows int) (title, body string) {
	list, title := p.list(), theme.Bold(t.Accent, text.Plain(p.title))
	if len(list) == 0 {
		return title, theme.Paint(t.Muted, " Nothing matches.")
	}
	p.first = min(max(p.first, p.row-rows+1), p.row, max(0, len(list)-rows))
	shown := list[p.first:min(len(list), p.first+rows)]
	var column int
	for _, c := range shown {
		column = max(column, min(width/2, ansi.StringWidth(text.Plain(c.label))+2))
	}
	lines := make([]string, len(shown))
	for i, c := range shown {
		label, note := theme.Line(text.Plain(c.label), column), text.Plain(c.note)
		lines[i] = "  " + label + theme.Paint(t.Muted, note)
		if p.first+i == p.row {
			lines[i] = theme.Bold(t.Accent, "▸ "+label) + note
		}
	}
	// A note that was cut is repeated in full at the bottom, if the list leaves room.
	if whole := t.Wrap(t.Muted, text.Plain(list[p.row].note), width-2); ansi.StringWidth(lines[p.row-p.first]) > width-2 && len(lines)+len(whole) < rows {
		lines = append(append(lines, make([]string, rows-len(lines)-len(whole))...), whole...)
	}
	if len(list) > rows {
		title += " · " + text.Count(p.row+1) + " of " + text.Count(len(list))
	}
	return title, theme.Stack(lines...)
}

func (p *prompt) refusalLines(t theme.Theme, width int) []string {
	if p.refusal == "" {
		return nil
	}
	return t.Wrap(t.Bad, "Error: "+text.Plain(p.refusal), width-2)
}

func (p *prompt) drawLine(width int) string {
	p.input.SetWidth(max(1, width-ansi.StringWidth(p.input.Prompt)-2))
	return p.input.View()
}
