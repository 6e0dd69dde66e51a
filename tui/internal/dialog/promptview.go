package dialog

import (
	"image"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/theme"
)

const (
	// The widths of a prompt with a question alone, and with a list.
	questionWidth, listWidth = 64, 110
	// answerWidth is the least that a long question leaves for its answer and the frame.
	answerWidth = 16
	// The bounds on the height of a list.
	fewestRows, mostRows = 2, 22
	// listTop is the row of the first choice, under the frame and the question.
	listTop = 2
	// listBottom counts the rows under the choices: two for a long note, and the frame.
	listBottom = 3
)

// View implements [Dialog].
func (p *Prompt) View() string {
	t := p.host.State.Theme
	width, height := p.host.BodySize()
	if p.question.Choices == nil {
		width = min(width, max(questionWidth, ansi.StringWidth(p.input.Prompt)+answerWidth))
		lines := append([]string{p.inputLine(width)}, p.refusalLines(t, width)...)
		return t.Panel("", theme.Stack(lines...), width, min(height, frameCells+len(lines)))
	}

	if width >= questionWidth {
		width = min(width-sideMargins, listWidth)
	}
	list := p.choices()
	wanted := max(p.listHeight, min(len(list), mostRows), fewestRows)
	height = min(height, listTop+wanted+listBottom)
	p.listHeight = height - listTop - listBottom
	p.listArea = image.Rectangle{Min: image.Pt(0, listTop), Max: image.Pt(width, height-1)}
	rows := max(1, p.listArea.Dy())

	title := theme.Bold(t.Accent, text.Plain(p.question.Title))
	if len(list) > rows {
		title += " · " + text.Count(p.question.Row+1) + " of " + text.Count(len(list))
	}
	lines := p.listLines(t, list, width, rows)
	if p.question.Refusal != "" {
		lines = p.refusalLines(t, width)
	}
	return t.Panel(title, theme.Stack(p.inputLine(width), theme.Stack(lines...)), width, height)
}

// Footer implements [Dialog].
func (p *Prompt) Footer() string {
	t := p.host.State.Theme
	take, back := Hint("enter", "take"), Hint("esc", "back")
	if p.question.Choices == nil {
		return HintLine(t, take, back)
	}
	return HintLine(t, Hint("↑↓", "pick"), take, back)
}

// listLines scrolls the list to the picked row, and draws at most so many rows of it.
func (p *Prompt) listLines(t theme.Theme, list []Choice, width, rows int) []string {
	if len(list) == 0 {
		return []string{theme.Paint(t.Muted, " Nothing matches.")}
	}
	picked := p.question.Row
	p.first = ScrollTo(picked, p.first, rows, len(list))
	shown := list[p.first:min(len(list), p.first+rows)]
	var labelWidth int
	for _, c := range shown {
		labelWidth = max(labelWidth, min(width/2, ansi.StringWidth(text.Plain(c.Label))+2))
	}
	lines := make([]string, len(shown))
	for i, c := range shown {
		label := theme.Line(text.Plain(c.Label), labelWidth)
		note := text.Plain(c.Note)
		if p.first+i == picked {
			lines[i] = theme.Bold(t.Accent, "▸ "+label) + note
		} else {
			lines[i] = "  " + label + theme.Paint(t.Muted, note)
		}
	}

	// A note that was cut is repeated in full at the bottom, if the list leaves room.
	isCut := ansi.StringWidth(lines[picked-p.first]) > width-frameCells
	wholeNote := t.Wrap(t.Muted, text.Plain(list[picked].Note), width-frameCells)
	if spare := rows - len(lines) - len(wholeNote); isCut && spare > 0 {
		lines = append(lines, make([]string, spare)...)
		lines = append(lines, wholeNote...)
	}
	return lines
}

// ScrollTo returns the top row of a window on a list of total rows, moved from first no further than it takes to show picked.
func ScrollTo(picked, first, window, total int) int {
	return min(max(first, picked-window+1), picked, max(0, total-window))
}

func (p *Prompt) refusalLines(t theme.Theme, width int) []string {
	return Notice{Words: p.question.Refusal, IsError: true}.Lines(t, width-frameCells)
}

func (p *Prompt) inputLine(width int) string {
	const cursorAndMargin = 2
	p.input.SetWidth(max(1, width-frameCells-ansi.StringWidth(p.input.Prompt)-cursorAndMargin))
	return p.input.View()
}
