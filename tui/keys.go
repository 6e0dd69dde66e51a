package tui

import (
	"slices"
	"strconv"

	tea "charm.land/bubbletea/v2"

	"gapscope/tui/internal/screen"
)

// maxTypedAhead bounds the keys that wait for the first instance.
const maxTypedAhead = 64

// commonKeys work in every view.
func (e *explorer) commonKeys() []screen.Binding {
	keys := []screen.Binding{
		screen.Key("e", "explain this view", e.explain),
		screen.Key("v", "lines as steps or dots", e.swapLines),
		screen.Pair("tab, 1…5", "next view, or that one", "shift+tab", "tab", func(direction int) {
			e.switchTo((e.front + len(e.tabs) + direction) % len(e.tabs))
		}),
		screen.Pair("n p", "next, previous instance", "p", "n", func(direction int) { e.choose(e.entry + direction) }),
		screen.Key("i", "pick an instance", e.pickInstance),
		screen.Key("N", "new seed", e.reseed),
		screen.Key("Z", "new size", e.resize),
		screen.Key("u", "undo a change", e.stepBack),
		screen.Key("P", "pin or unpin the run", e.pin),
		screen.Key("C", "show the command line", e.showCommands),
	}
	if e.options.Files != nil {
		keys = append(keys, screen.Key("o", "open a file", e.browse), screen.Key("w", "save", e.offerSaves))
	}
	return append(keys,
		screen.Key("g", "guided tour", e.guide),
		screen.Key("A", "ASCII on or off", func() {
			e.terminal.ASCII = !e.terminal.ASCII
			e.restyle()
		}),
		screen.Key("?", "help", e.showHelp))
}

// viewKeys are the front view's keys, and those of the Gap view that also work there.
func (e *explorer) viewKeys() []screen.Binding {
	first, second := append(e.view().Keys(), e.tableKeys()...), e.paneKeys()
	if e.c.Enlarged {
		first, second = second, first
	}
	keys := slices.Concat(first, second, e.paramKeys(), e.compareKeys(), e.columnKeys())
	if e.front == 0 {
		return keys
	}
	if e.tabs[e.front].runsGap {
		keys = append(keys, e.gap.Transport()...)
	}
	return append(keys, e.gap.Shortcuts()...)
}

func (e *explorer) key(k tea.KeyPressMsg) (quit bool) {
	name := k.String()
	tab, _ := strconv.Atoi(name)
	e.notice, e.tickDue = notice{}, true
	switch {
	case name == "q" && e.prompt == nil && e.isSaving() && !e.quitAfterSave:
		e.quitAfterSave = true
		e.notice.words = "Quitting when the save has ended. Press q again to quit without it."
	case name == "ctrl+c", name == "q" && e.prompt == nil:
		return true
	case e.prompt != nil:
		e.answer(k)
	case e.page != nil:
		e.scrollOrClosePage(k)
	case e.c.Instance == nil:
		e.typedAhead = append(e.typedAhead[:min(len(e.typedAhead), maxTypedAhead)], k)
	case e.panel != nil && (tab < 1 || tab > len(e.tabs)):
		screen.Press(e.panelKeys(), k)
	case e.comparison != nil && (tab < 1 || tab > len(e.tabs)):
		screen.Press(e.comparisonKeys(), k)
	case e.lesson > 0 && name == "esc":
		e.leaveTour()
	case e.lesson > 0 && name == "G":
		e.goToLesson(max(1, e.lesson-1))
	case tab >= 1 && tab <= len(e.tabs):
		e.switchTo(tab - 1)
	default:
		screen.Press(slices.Concat(e.viewKeys(), e.commonKeys()), k)
	}
	return false
}
