package tui

import (
	"context"

	tea "charm.land/bubbletea/v2"

	"gapscope/internal/spec"
	"gapscope/tui/internal/dialog"
	"gapscope/tui/internal/gapview"
	"gapscope/tui/internal/instances"
	"gapscope/tui/internal/opendialog"
	"gapscope/tui/internal/operation"
	"gapscope/tui/internal/savedialog"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/sixel"
	"gapscope/tui/internal/subjects"
	"gapscope/tui/internal/theme"
	"gapscope/tui/internal/tour"
)

// The size of the screen until the terminal tells its own.
const defaultWidth, defaultHeight = 80, 24

// New returns an explorer. stop cancels its goroutines and waits for them.
func New(ctx context.Context, o Options) (model tea.Model, stop func()) {
	e := assemble(ctx, o)
	switch {
	case o.Instance != nil:
		if subjects.For(o.Instance).Fit().Prepared && len(o.Instance.Input.Files()) > 0 {
			e.front = solutionTab
		}
		e.instances.Adopt(o.Instance, o.Settings)
	case o.Opening != nil:
		e.openDialog.AskAbout(*o.Opening, o.Settings)
	default:
		e.instances.OpenFirst(o.Settings)
	}
	return e, e.c.Tasks.Stop
}

// assemble makes the explorer's parts, and hands each the few functions that it may call.
func assemble(ctx context.Context, o Options) *explorer {
	hasFiles := o.Files != nil
	e := &explorer{options: o, width: defaultWidth, height: defaultHeight, terminal: theme.Terminal{ASCII: o.ASCII}}
	e.c = &screen.Context{Theme: theme.New(e.terminal), Budget: o.Budget, Tasks: screen.NewTasks(ctx)}
	e.operations = operation.NewRunner(e.c.Tasks, o.Budget, hasFiles)
	e.dialogs = &dialog.Host{State: e.c, Operations: e.operations, BodySize: e.bodySize}
	e.sixel = sixel.New(e.c, o.CellSize)

	e.instances = instances.New(e.dialogs, instances.Config{
		Source:         o.Files,
		MaxSize:        o.MaxSize,
		ProblemGuessed: o.Opening != nil,
		Install:        e.install,
		Undo:           func() []spec.Settings { return e.settings.undo },
		Chosen:         func() { e.tour.Stop() },
	})
	for _, offer := range o.Offers {
		e.instances.Offer(offer.Name, offer.Instance, offer.Settings)
	}
	e.settings = &settingsEditor{c: e.c, dialogs: e.dialogs, table: e.instances, changed: e.show}
	e.gap = gapview.New(e.settings.change)
	e.tabs = tabs(e.gap)

	files := newDialogFiles(o.Files)
	e.openDialog = opendialog.New(e.dialogs, files, e.instances)
	e.saveDialog = savedialog.New(e.dialogs, files, e.view, e.gap.Trace)
	controls := tour.Controls{
		Open:     e.instances.Open,
		Change:   e.settings.change,
		SwitchTo: e.switchTo,
		// The Gap view takes keys while it runs. The others must have their results first.
		Front: func() (int, bool) { return e.front, e.front == gapTab || !e.view().Busy() },
		Press: e.pressInView,
	}
	e.tour = tour.New(e.dialogs, controls, lessons(), closingWords(hasFiles))

	e.c.Latest = e.gap.Latest
	e.c.Param = e.settings.param
	e.c.SetParam = e.settings.setParam
	e.c.Ask = e.dialogs.Ask
	e.c.Say = e.dialogs.Say
	e.c.Open = func(in spec.Input) { e.instances.Open(spec.Spec{Input: in}) }
	e.c.Adopt = func(s spec.Settings) {
		e.settings.change(s)
		e.switchTo(gapTab)
	}
	return e
}
