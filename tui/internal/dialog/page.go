package dialog

import (
	"slices"

	"charm.land/bubbles/v2/key"
	"charm.land/bubbles/v2/viewport"
	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"

	"gapscope/internal/base/text"
	"gapscope/tui/internal/theme"
)

const (
	// frameCells is what a frame takes of the width, and of the height.
	frameCells = 2
	// sideMargins is the least that a dialog leaves free beside it, unless it takes the whole
	// width. A frame just inside the view's would look doubled.
	sideMargins = 4
)

// Page is a dialog of text that stays until a key is pressed.
type Page struct {
	host     *Host
	title    string
	layout   func(width int) string
	viewport viewport.Model
}

// ShowPage opens a page, whose text layout returns in at most the given width. Without
// a title it has no frame, so that its text can be copied as it is.
func (h *Host) ShowPage(title string, layout func(width int) string) {
	h.Open(&Page{host: h, title: title, layout: layout})
}

// Layer implements [Dialog].
func (*Page) Layer() Layer { return PageLayer }

// Update scrolls a long page by lines or by screens. Any other key closes it.
func (p *Page) Update(msg tea.Msg) {
	k, isKey := msg.(tea.KeyPressMsg)
	if !isKey {
		return
	}
	keys := viewport.DefaultKeyMap()
	byLine := key.Matches(k, keys.Up, keys.Down)
	byScreen := slices.Contains([]string{"space", "pgup", "pgdown"}, k.String())
	if (byLine || byScreen) && p.Scrolls() {
		p.viewport, _ = p.viewport.Update(k)
	} else {
		p.host.Close(PageLayer)
	}
}

// View implements [Dialog].
func (p *Page) View() string {
	p.fit()
	v := &p.viewport
	if p.title == "" {
		return v.View()
	}
	t := p.host.State.Theme
	var more string
	if !v.AtBottom() {
		more = theme.Paint(t.Warn, "↓ "+text.Count(v.TotalLineCount()-v.YOffset()-v.Height())+" more")
	}
	width, height := p.host.BodySize()
	width = min(width, v.Width()+frameCells)
	height = min(height, v.Height()+frameCells)
	return t.Captioned(theme.Bold(t.Accent, p.title), v.View(), more, width, height)
}

// Footer implements [Dialog].
func (p *Page) Footer() string {
	t := p.host.State.Theme
	if p.Scrolls() {
		return HintLine(t, Hint("↑↓ space", "scroll"), Hint("esc", "back"))
	}
	return HintLine(t, Hint("any key", "back"), QuitHint())
}

// Scrolls reports whether the text is longer than the screen has room for.
func (p *Page) Scrolls() bool {
	p.fit()
	return p.viewport.TotalLineCount() > p.viewport.Height()
}

// fit brings the viewport up to date with the screen's size and the theme. It is no larger than its text.
func (p *Page) fit() {
	bodyWidth, bodyHeight := p.host.BodySize()
	frame := frameCells
	if p.title == "" {
		frame = 0
	}
	content := p.layout(max(1, bodyWidth-frame))
	width, height := lipgloss.Size(content)
	if frame == 0 || width+frame+sideMargins > bodyWidth {
		width = bodyWidth
	}
	p.viewport.SetWidth(max(1, min(width+1, bodyWidth-frame)))
	p.viewport.SetHeight(max(1, min(height, bodyHeight-frame)))
	p.viewport.SetContent(content)
}
