package tui

import (
	"slices"
	"strings"

	"gapscope/tui/internal/dialog"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// enlargeHintFrom is the least width at which the footer always has the key that enlarges a pane.
const enlargeHintFrom = 80

// footer is the line of keys. If it is too long, the view's last hints are dropped, so that help and quit always show.
func (e *explorer) footer() string {
	if top := e.dialogs.Top(); top != nil {
		return top.Footer()
	}
	if e.tour.Active() {
		return e.tour.Footer()
	}
	t := e.c.Theme
	always := dialog.HintLine(t, dialog.Hint("e", "explain"), dialog.Hint("?", "help"), dialog.QuitHint())
	if e.c.Instance == nil {
		return always
	}
	var keys []screen.Binding
	if e.c.Enlarged {
		keys = e.viewKeys()
	} else {
		keys = e.footerKeys()
		if e.front == gapTab {
			always = theme.Bold(t.Good, "g tour") + dialog.HintGap + always
		}
		if e.width >= enlargeHintFrom {
			enlarge := paneKeys(e.c, e.view())[0]
			always = dialog.HintLine(t, enlarge.Binding) + dialog.HintGap + always
			keys = slices.DeleteFunc(keys, func(b screen.Binding) bool { return b.Help().Desc == enlarge.Help().Desc })
		}
	}
	return strings.TrimPrefix(dialog.FitHints(t, e.width, dialog.HintsFor(keys), always), dialog.HintGap)
}

// footerKeys orders the keys of a view that is shown whole, the most useful first.
func (e *explorer) footerKeys() []screen.Binding {
	in, own := e.c.Instance, e.view().Keys()
	paramAt, columnAt := len(own), 1
	if e.tabs[e.front].paramFirst {
		paramAt, columnAt = 1, 2
	}
	keys := slices.Concat(own[:paramAt], e.settings.paramKeys(), own[paramAt:])
	keys = slices.Insert(keys, min(columnAt, len(keys)), e.settings.partKeys()...)
	if len(in.Input.Files()) > 0 {
		// With a picture of one's own, λ is the first question.
		keys = append(e.compareKeys(), keys...)
	} else {
		keys = append(keys, e.compareKeys()...)
	}
	table := e.tableKeys()
	if table != nil && in.Subject.Formats().Model {
		reminders := []screen.Binding{screen.Reminder("w", "save"), screen.Reminder("C", "command")}
		return slices.Concat(table, reminders, keys)
	}
	return append(keys, table...)
}
