package dialog

import (
	"strings"

	"charm.land/bubbles/v2/help"
	"charm.land/bubbles/v2/key"
	"charm.land/lipgloss/v2"

	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const (
	// HintGap separates the hints in the footer.
	HintGap = "  "
	// footerMargins are the blank cells at the footer's two ends.
	footerMargins = 2
	// keyColumn is the width of the keys in a table of hints.
	keyColumn = 9
)

// Hint describes a key that is handled without a binding.
func Hint(keys, action string) key.Binding {
	return key.NewBinding(key.WithKeys(keys), key.WithHelp(keys, action))
}

// QuitHint describes q.
func QuitHint() key.Binding { return Hint("q", "quit") }

// HintsFor describes bindings.
func HintsFor(bindings []screen.Binding) []key.Binding {
	hints := make([]key.Binding, len(bindings))
	for i, b := range bindings {
		hints[i] = b.Binding
	}
	return hints
}

// HintLine draws hints side by side.
func HintLine(t theme.Theme, hints ...key.Binding) string { return newHelp(t).ShortHelpView(hints) }

// HintTable draws one hint to a line.
func HintTable(t theme.Theme, hints []key.Binding) string {
	return newHelp(t).FullHelpView([][]key.Binding{hints})
}

// FitHints returns a footer that ends with always, after as many of the hints as the width has room for.
func FitHints(t theme.Theme, width int, hints []key.Binding, always string) string {
	bubble := newHelp(t)
	// To the bubble, a width of 0 means no limit.
	bubble.SetWidth(max(1, width-footerMargins-lipgloss.Width(HintGap+always)))
	// Where the bubble leaves hints out, it may add a space.
	return strings.TrimSuffix(bubble.ShortHelpView(hints), " ") + HintGap + always
}

// CoverFooter is the footer of a cover. The last of its keys leads back, and always shows.
func (h *Host) CoverFooter(keys []screen.Binding) string {
	t := h.State.Theme
	width, _ := h.BodySize()
	last := len(keys) - 1
	return FitHints(t, width, HintsFor(keys[:last]), HintLine(t, keys[last].Binding, QuitHint()))
}

// newHelp returns a help bubble in the theme's colours.
func newHelp(t theme.Theme) help.Model {
	keys := lipgloss.NewStyle().Foreground(t.Accent).Bold(true)
	return help.Model{ShortSeparator: HintGap, Styles: help.Styles{
		ShortKey:  keys,
		ShortDesc: lipgloss.NewStyle().Foreground(t.Muted).Transform(t.Spell),
		FullDesc:  lipgloss.NewStyle().Transform(t.Spell),
		FullKey:   keys.Width(keyColumn),
	}}
}
