package tui

import (
	"strings"

	tea "charm.land/bubbletea/v2"

	"gapscope/tui/internal/dialog"
	"gapscope/tui/internal/statement"
	"gapscope/tui/internal/theme"
)

// View stacks the header, the problem, the body, the tour's lesson and the footer.
func (e *explorer) View() tea.View {
	lines := append([]string{e.header()}, statement.Lines(e.c, e.width, e.height)...)
	width, bodyHeight := e.bodySize()
	if bodyHeight > 0 {
		body := e.dialogs.Over(e.body(width, bodyHeight))
		lines = append(lines, strings.Split(body, "\n")...)
	}
	lines = append(lines, e.tour.Lines(width)...)
	// On a low screen the footer comes before all but the header.
	lines = lines[:min(len(lines), max(1, e.height-1))]
	lines = append(lines, " "+e.footer())[:e.height]
	noticeTop := e.layNotice(lines)
	// The header and the body have the full width already; the lines below need padding.
	for i := min(noticeTop, e.bodyTop()+bodyHeight); i < len(lines); i++ {
		lines[i] = theme.Line(lines[i], width)
	}

	frame := theme.Stack(lines...)
	if e.terminal.ASCII {
		frame = theme.Transliterate(frame)
	}
	v := tea.NewView(frame)
	v.AltScreen = true
	v.Images = e.sixel.Above(noticeTop)
	v.MouseMode = tea.MouseModeCellMotion
	if e.dialogs.TopIs(dialog.PageLayer) {
		// The terminal keeps the mouse, so that a command can be selected and copied.
		v.MouseMode = tea.MouseModeNone
	}
	return v
}

// layNotice writes the notice over the last lines, so that the view does not shift under it,
// and returns the row where it begins. It spares the header, and the footer of a prompt or of the columns.
func (e *explorer) layNotice(lines []string) (top int) {
	end := len(lines)
	if e.dialogs.TopIs(dialog.PromptLayer) || e.columnPanel() != nil {
		end--
	}
	notice := e.dialogs.Notice.Lines(e.c.Theme, e.width)
	rows := max(0, min(len(notice), end-1, e.height/2+1))
	copy(lines[end-rows:], notice[:rows])
	return end - rows
}

// bodyTop is the view's first row, under the header and the problem.
func (e *explorer) bodyTop() int { return 1 + statement.Rows(e.c, e.width, e.height) }

// bodySize is what is left for the view above the tour and the footer.
func (e *explorer) bodySize() (width, height int) {
	return e.width, max(0, e.height-e.bodyTop()-len(e.tour.Lines(e.width))-1)
}

// body is the dialog that covers the view, or the enlarged pane, or the view.
func (e *explorer) body(width, height int) string {
	if e.c.Instance == nil {
		return theme.Fit("", width, height)
	}
	if cover := e.dialogs.At(dialog.CoverLayer); cover != nil {
		return cover.View()
	}
	if pane, _, ok := enlargedPane(e.c, e.view()); ok {
		return pane.Render(e.c.Theme, width, height)
	}
	return e.view().Render(width, height)
}
