package tui

import (
	"slices"
	"strconv"

	tea "charm.land/bubbletea/v2"

	"gapscope/tui/internal/dialog"
	"gapscope/tui/internal/helppage"
	"gapscope/tui/internal/operation"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/statement"
	"gapscope/tui/internal/subjects/pictureui/compareview"
	"gapscope/tui/internal/subjects/tableui/columnpanel"
)

// maxTypedAhead bounds the keys that wait for the first instance.
const maxTypedAhead = 64

// key routes a key to the top dialog, the tour or the view.
func (e *explorer) key(k tea.KeyPressMsg) (quit bool) {
	e.dialogs.ClearNotice()
	e.tickDue = true
	name := k.String()
	asksToQuit := name == "q" && !e.dialogs.TopIs(dialog.PromptLayer)
	tabNumber, _ := strconv.Atoi(name)
	switch {
	case asksToQuit && e.operations.Has(operation.Saving) && !e.quitAfterSave:
		e.quitAfterSave = true
		e.dialogs.Say("Quitting when the save has ended. Press q again to quit without it.")
	case asksToQuit || name == "ctrl+c":
		return true
	case e.dialogs.HasFloating():
		e.dialogs.Top().Update(k)
	case e.c.Instance == nil:
		e.typedAhead = append(e.typedAhead[:min(len(e.typedAhead), maxTypedAhead)], k)
	case tabNumber >= 1 && tabNumber <= len(e.tabs):
		e.switchTo(tabNumber - 1)
	case e.dialogs.TopIs(dialog.CoverLayer):
		e.dialogs.Top().Update(k)
	case e.tour.Handles(k):
		e.tour.Press(k)
	default:
		e.pressInView(k)
	}
	return false
}

func (e *explorer) pressInView(k tea.KeyPressMsg) {
	screen.Press(slices.Concat(e.viewKeys(), e.commonKeys()), k)
}

// commonKeys work in every view.
func (e *explorer) commonKeys() []screen.Binding {
	keys := []screen.Binding{
		screen.Key("e", "explain this view", func() {
			helppage.Explain(e.dialogs, e.tabs[e.front].name, e.view().Explain(), statement.Explanation(e.c))
		}),
		screen.Key("v", "lines as steps or dots", e.swapLines),
		screen.Pair("tab, 1…5", "next view, or that one", "shift+tab", "tab", func(direction int) {
			e.switchTo((e.front + len(e.tabs) + direction) % len(e.tabs))
		}),
		screen.Pair("n p", "next, previous instance", "p", "n", e.instances.Step),
		screen.Key("i", "pick an instance", e.instances.Pick),
		screen.Key("N", "new seed", e.instances.Reseed),
		screen.Key("Z", "new size", e.instances.Resize),
		screen.Key("u", "undo a change", e.settings.stepBack),
		screen.Key("P", "pin or unpin the run", func() { e.settings.togglePin(e.gap.Trace()) }),
		screen.Key("C", "show the command line", e.showCommands),
	}
	if e.options.Files != nil {
		keys = append(keys, screen.Key("o", "open a file", e.openDialog.Browse), screen.Key("w", "save", e.saveDialog.Offer))
	}
	return append(keys,
		screen.Key("g", "guided tour", e.tour.Next),
		screen.Key("A", "ASCII on or off", func() {
			e.terminal.ASCII = !e.terminal.ASCII
			e.restyle()
		}),
		screen.Key("?", "help", func() {
			helppage.ShowKeys(e.dialogs, func() helppage.Bindings {
				return helppage.Bindings{View: e.tabs[e.front].name, Own: e.viewKeys(), Common: e.commonKeys()}
			})
		}),
	)
}

// viewKeys are the front view's keys, and those of the Gap view that also work there.
func (e *explorer) viewKeys() []screen.Binding {
	first := append(e.view().Keys(), e.tableKeys()...)
	second := paneKeys(e.c, e.view())
	if e.c.Enlarged {
		first, second = second, first
	}
	keys := slices.Concat(first, second, e.settings.paramKeys(), e.compareKeys(), e.settings.partKeys())
	if e.front == gapTab {
		return keys
	}
	if e.tabs[e.front].runsGap {
		keys = append(keys, e.gap.Transport()...)
	}
	return append(keys, e.gap.Shortcuts()...)
}

// tableKeys work on a table from a file, in the Solution view.
func (e *explorer) tableKeys() (keys []screen.Binding) {
	in := e.c.Instance
	// The standard input cannot be read again.
	canReread := e.options.Files != nil && in.Input.Data != "" && in.Input.Data != "-"
	if !canReread || e.front != solutionTab {
		return nil
	}
	if in.Subject.Formats().Model {
		keys = append(keys, screen.Key("c", "columns", func() {
			command := screen.Key("C", "command", e.showCommands)
			save := screen.Key("w", "save", e.saveDialog.Offer)
			columnpanel.Open(e.dialogs, e.instances, e.view().(columnpanel.ModelView), command, save)
		}))
	}
	return append(keys, screen.Key("m", "method", e.openDialog.PickMethod))
}

func (e *explorer) compareKeys() []screen.Binding {
	opener, ok := e.c.Subject.(compareview.Opener)
	if !ok || !e.c.Instance.CanChoose() {
		return nil
	}
	return []screen.Binding{screen.Key("a", "compare λ", func() { e.compare(opener) })}
}

func (e *explorer) showCommands() {
	statement.ShowCommands(e.dialogs, e.view().Findings(), e.options.Files != nil)
}
