// Package helppage has the two pages of help: the list of keys, and the explanation of a view.
package helppage

import (
	"slices"

	"charm.land/bubbles/v2/key"
	"charm.land/lipgloss/v2"

	"gapscope/tui/internal/dialog"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// Bindings are the keys that work in a view.
type Bindings struct {
	// View names it.
	View        string
	Own, Common []screen.Binding
}

// ShowKeys lists the view's keys beside the common ones, or above them on a narrow screen.
// It asks for them at each drawing, since they change while the view works.
func ShowKeys(host *dialog.Host, current func() Bindings) {
	host.ShowPage("keys", func(width int) string {
		t, keys := host.State.Theme, current()
		bound := slices.DeleteFunc(keys.Own, screen.Binding.IsReminder)
		own := keyColumn(t, "In the "+keys.View+" view", dialog.HintsFor(bound))
		common := keyColumn(t, "Everywhere", append(dialog.HintsFor(keys.Common), dialog.QuitHint()))
		if lipgloss.Width(own)+lipgloss.Width(common) > width {
			return theme.Stack(own, "", common)
		}
		return lipgloss.JoinHorizontal(lipgloss.Top, own, common)
	})
}

func keyColumn(t theme.Theme, title string, hints []key.Binding) string {
	column := theme.Stack(theme.Bold(t.Good, title), dialog.HintTable(t, hints))
	return lipgloss.NewStyle().Padding(0, 1).Render(column)
}
