package tui

import (
	"slices"
	"strings"

	"charm.land/bubbles/v2/help"
	"charm.land/bubbles/v2/key"
	"charm.land/lipgloss/v2"

	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const (
	// hintGap separates the hints in the footer.
	hintGap = "  "
	// keyColumn is the width of the keys on the help page.
	keyColumn = 9
)

// newHelp returns a help bubble in the theme's colours.
func newHelp(t theme.Theme) help.Model {
	keys := lipgloss.NewStyle().Foreground(t.Accent).Bold(true)
	return help.Model{ShortSeparator: hintGap, Styles: help.Styles{
		ShortKey:  keys,
		ShortDesc: lipgloss.NewStyle().Foreground(t.Muted).Transform(t.Spell),
		FullDesc:  lipgloss.NewStyle().Transform(t.Spell),
		FullKey:   keys.Width(keyColumn),
	}}
}

// hint describes a key that is handled without a binding.
func hint(keys, action string) key.Binding {
	return key.NewBinding(key.WithKeys(keys), key.WithHelp(keys, action))
}

func hintsFor(bindings []screen.Binding) []key.Binding {
	hints := make([]key.Binding, len(bindings))
	for i, b := range bindings {
		hints[i] = b.Binding
	}
	return hints
}

// keyHints is the footer's line of keys. If it is too long, the view's last hints
// are dropped, so that help and quit always show.
func (e *explorer) keyHints() string {
	h, quit := newHelp(e.c.Theme), hint("q", "quit")
	line := func(hints ...key.Binding) string { return h.ShortHelpView(hints) }
	// withBack always shows the last of some keys, which leads back.
	withBack := func(keys []key.Binding) string {
		back := line(keys[len(keys)-1], quit)
		h.SetWidth(max(1, e.width-2-lipgloss.Width(hintGap+back)))
		return strings.TrimSuffix(line(keys[:len(keys)-1]...), " ") + hintGap + back
	}
	switch {
	case e.prompt != nil && e.prompt.choices != nil:
		return line(hint("↑↓", "pick"), hint("enter", "take"), hint("esc", "back"))
	case e.prompt != nil:
		return line(hint("enter", "take"), hint("esc", "back"))
	case e.page != nil && e.pageScrolls():
		return line(hint("↑↓ space", "scroll"), hint("esc", "back"))
	case e.page != nil:
		return line(hint("any key", "back"), quit)
	case e.panel != nil:
		return withBack(hintsFor(e.panelKeys()))
	case e.comparison != nil:
		return withBack(hintsFor(e.comparisonKeys()))
	case e.lesson > 0:
		return line(hint("g", "next"), hint("G", "back"), hint("esc", "leave the tour"), hint("e", "explain"), quit)
	}
	always := line(hint("e", "explain"), hint("?", "help"), quit)
	if e.c.Instance == nil {
		return always
	}
	var keys []screen.Binding
	if e.c.Enlarged {
		keys = e.viewKeys()
	} else {
		own := e.view().Keys()
		at := len(own)
		if e.tabs[e.front].paramFirst {
			at = 1
		}
		keys = slices.Concat(own[:at], e.paramKeys(), own[at:])
		if !e.tabs[e.front].paramFirst {
			at = 0
		}
		keys = slices.Insert(keys, min(at+1, len(keys)), e.columnKeys()...)
		if len(e.c.Instance.Input.Files()) > 0 {
			// With a picture of one's own, λ is the first question.
			keys = append(e.compareKeys(), keys...)
		} else {
			keys = append(keys, e.compareKeys()...)
		}
		if table := e.tableKeys(); table != nil && e.c.Instance.HasModel() {
			keys = slices.Concat(table, []screen.Binding{screen.Reminder("w", "save"), screen.Reminder("C", "command")}, keys)
		} else {
			keys = append(keys, table...)
		}
		if e.front == 0 {
			always = theme.Bold(e.c.Theme.Good, "g tour") + hintGap + always
		}
		if e.width >= 80 {
			enlarge := e.paneKeys()[0]
			always = line(enlarge.Binding) + hintGap + always
			keys = slices.DeleteFunc(keys, func(b screen.Binding) bool { return b.Help().Desc == enlarge.Help().Desc })
		}
	}
	// The footer has a margin on each side. To the bubble, a width of 0 means no limit.
	h.SetWidth(max(1, e.width-2-lipgloss.Width(hintGap+always)))
	// Where the bubble leaves hints out, it may add a space.
	own := strings.TrimSuffix(line(hintsFor(keys)...), " ")
	return strings.TrimPrefix(own+hintGap+always, hintGap)
}

// showHelp lists the view's keys beside the common ones, or above them on a narrow screen.
func (e *explorer) showHelp() {
	e.page = &page{title: "keys", layout: func(width int) string {
		t := e.c.Theme
		column := func(title string, hints []key.Binding) string {
			return lipgloss.NewStyle().Padding(0, 1).Render(theme.Stack(theme.Bold(t.Good, title), newHelp(t).FullHelpView([][]key.Binding{hints})))
		}
		own := column("In the "+e.tabs[e.front].name+" view", hintsFor(slices.DeleteFunc(e.viewKeys(), screen.Binding.IsReminder)))
		common := column("Everywhere", append(hintsFor(e.commonKeys()), hint("q", "quit")))
		if lipgloss.Width(own)+lipgloss.Width(common) > width {
			return theme.Stack(own, "", common)
		}
		return lipgloss.JoinHorizontal(lipgloss.Top, own, common)
	}}
}
