package dialog

import (
	"errors"
	"image"
	"strings"

	"charm.land/bubbles/v2/textinput"
	tea "charm.land/bubbletea/v2"
)

// longestAnswer bounds the characters that can be typed or pasted.
const longestAnswer = 1024

// Question says what a prompt asks, and what becomes of the answer.
type Question struct {
	// Label stands before the typed text, which starts as Typed.
	Label, Typed string
	// Done, which may be nil, takes the typed answer when there is no choice to take.
	// If it returns an error, the prompt stays and shows it.
	Done func(typed string) error
	// Refusal says what was wrong with the last answer, until the next key.
	Refusal string

	// Choices, which may be nil, gives the list for what has been typed so far. It is called after every key.
	Choices func(typed string) []Choice
	// Title stands over the list, and Row is the picked choice.
	Title string
	Row   int
}

// Prompt is a dialog with a question, and perhaps a list of choices under it.
type Prompt struct {
	host     *Host
	question Question
	input    textinput.Model
	// first is the top choice, and listArea the cells of the list, as last drawn.
	first    int
	listArea image.Rectangle
	// listHeight is the most rows that the list has needed. It does not shrink as typing narrows the list.
	listHeight int
}

// Prompt opens a prompt.
func (h *Host) Prompt(q Question) {
	t := h.State.Theme
	input := textinput.New()
	input.Prompt = " " + t.Spell(q.Label) + ": "
	input.CharLimit = longestAnswer
	// Pasting by key would read the clipboard of the machine that serves the explorer.
	input.KeyMap.Paste.SetEnabled(false)
	input.SetStyles(textinput.DefaultStyles(!t.Light))
	input.Focus()
	p := &Prompt{host: h, question: q, input: input}
	p.retype(q.Typed)
	h.Open(p)
	p.choices()
}

// Ask opens a prompt for typed text. If done returns an error, the prompt stays.
func (h *Host) Ask(label string, done func(typed string) error) {
	h.Prompt(Question{Label: label, Done: done})
}

// Pick opens a list that typing filters, with the given row picked.
func (h *Host) Pick(title string, row int, all []Choice) {
	h.Prompt(Question{
		Label:   "filter",
		Title:   title,
		Row:     row,
		Choices: func(typed string) []Choice { return filter(all, typed) },
	})
}

// Layer implements [Dialog].
func (*Prompt) Layer() Layer { return PromptLayer }

// Update implements [Dialog].
func (p *Prompt) Update(msg tea.Msg) {
	switch msg := msg.(type) {
	case tea.KeyPressMsg:
		p.press(msg)
	case tea.PasteMsg:
		p.input, _ = p.input.Update(msg)
	case Click:
		p.click(msg)
	}
	if p.host.At(PromptLayer) == p {
		// What has been typed may call for slow work, such as another folder's listing, which must not wait for the drawing.
		p.choices()
	}
}

func (p *Prompt) press(k tea.KeyPressMsg) {
	q := &p.question
	q.Refusal = ""
	switch k.String() {
	case "esc":
		p.host.Close(PromptLayer)
	case "up":
		q.Row--
	case "down":
		q.Row++
	case "tab":
		if list := p.choices(); len(list) > 0 && list[q.Row].Completed != "" {
			p.retype(list[q.Row].Completed)
			q.Row = 0
		}
	case "enter":
		p.submit()
	default:
		p.input, _ = p.input.Update(k)
		q.Row = 0
	}
}

func (p *Prompt) click(click Click) {
	// A refusal hides the list.
	if click.Dragged || p.question.Refusal != "" || !click.In(p.listArea) {
		return
	}
	if row := p.first + click.Y - p.listArea.Min.Y; row < len(p.choices()) {
		p.question.Row = row
		p.submit()
	}
}

// submit closes the prompt first, so that the answer may open the next.
func (p *Prompt) submit() {
	p.host.Close(PromptLayer)
	if list := p.choices(); len(list) > 0 {
		list[p.question.Row].Take()
		return
	}
	err := errors.New("nothing matches")
	if p.question.Done != nil {
		err = p.question.Done(p.typed())
	}
	if err != nil {
		p.question.Refusal = err.Error()
		p.host.Open(p)
	}
}

func (p *Prompt) typed() string { return strings.TrimSpace(p.input.Value()) }

func (p *Prompt) retype(s string) {
	p.input.SetValue(s)
	p.input.CursorEnd()
}

// choices returns the list for the typed text, and wraps the picked row around its ends.
func (p *Prompt) choices() []Choice {
	q := &p.question
	if q.Choices == nil {
		return nil
	}
	list := q.Choices(p.typed())
	if n := len(list); n > 0 {
		q.Row = (q.Row%n + n) % n
	}
	return list
}
