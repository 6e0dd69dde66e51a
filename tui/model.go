package tui

import (
	"image"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"

	"gapscope/tui/internal/dialog"
	"gapscope/tui/internal/gapview"
	"gapscope/tui/internal/instances"
	"gapscope/tui/internal/opendialog"
	"gapscope/tui/internal/operation"
	"gapscope/tui/internal/savedialog"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/sixel"
	"gapscope/tui/internal/subjects"
	"gapscope/tui/internal/subjects/tableui/columnpanel"
	"gapscope/tui/internal/theme"
	"gapscope/tui/internal/tour"
)

const (
	frameInterval = 40 * time.Millisecond
	// Drawing takes processor time from a solver that runs at full speed, so the interval
	// then grows by delayPerCell for each cell of the screen, up to mostDelayedCells.
	delayPerCell     = 10 * time.Microsecond
	mostDelayedCells = 20_000
)

type tickMsg struct{}

// explorer is the root model. It routes messages to its parts, and lays them out.
type explorer struct {
	options Options
	c       *screen.Context
	gap     *gapview.View
	tabs    []tab
	// front is the index of the tab that is shown.
	front int

	dialogs    *dialog.Host
	operations *operation.Runner
	instances  *instances.List
	settings   *settingsEditor
	openDialog *opendialog.Model
	saveDialog *savedialog.Model
	tour       *tour.Tour
	sixel      *sixel.Painter

	width, height int
	terminal      theme.Terminal
	// typedAhead are the keys that came before the first instance.
	typedAhead []tea.KeyPressMsg
	// ticking is set while a tickMsg is on its way.
	ticking bool
	// tickDue asks for one more tick, even if nothing is busy.
	tickDue bool
	// quitAfterSave is set while quitting waits for a save.
	quitAfterSave bool
}

func (e *explorer) Init() tea.Cmd { return tea.Batch(tea.RequestBackgroundColor, e.schedule()) }

func (e *explorer) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	// Finished operations come first: one may open the prompt that the next key is meant for.
	e.operations.Collect(e.dialogs.Fail)
	e.ensureInstance()
	for e.c.Instance != nil && len(e.typedAhead) > 0 {
		e.key(e.typedAhead[0])
		e.typedAhead = e.typedAhead[1:]
	}

	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		if msg.Width > 0 && msg.Height > 0 {
			e.width, e.height = msg.Width, msg.Height
			// Larger panes may show what has not been solved.
			e.tickDue = e.tickDue || e.comparison() != nil
		}
	case tea.BackgroundColorMsg:
		e.terminal.Light = !msg.IsDark()
		e.restyle()
	case tea.ColorProfileMsg:
		e.terminal.Profile = msg.Profile
		e.restyle()
	case tickMsg:
		e.tick()
	case tea.KeyPressMsg:
		if e.key(msg) {
			return e, tea.Quit
		}
	case tea.PasteMsg:
		if top := e.dialogs.Top(); top != nil {
			top.Update(msg)
		}
	case tea.MouseClickMsg:
		e.click(msg.Mouse(), false)
	case tea.MouseMotionMsg:
		e.click(msg.Mouse(), true)
	case tea.MouseWheelMsg:
		e.wheel(msg.Mouse())
	}

	if e.quitAfterSave && !e.operations.Has(operation.Saving) {
		e.quitAfterSave = false
		// A save that has failed, or asks a question, keeps the explorer open.
		if !e.dialogs.TopIs(dialog.PromptLayer) {
			return e, tea.Quit
		}
	}
	query := e.updateSixel(msg)
	return e, tea.Batch(query, e.schedule())
}

// ensureInstance goes on if the question about the first file has ended without an instance:
// after an answer that failed it asks again, and after esc it opens the first built-in.
func (e *explorer) ensureInstance() {
	inProgress := e.dialogs.TopIs(dialog.PromptLayer) || e.operations.Busy()
	if e.options.Opening == nil || e.c.Instance != nil || inProgress {
		return
	}
	if e.dialogs.Notice.IsError {
		e.typedAhead = nil
		e.openDialog.AskAbout(*e.options.Opening, e.options.Settings)
	} else {
		e.instances.OpenFirst(e.options.Settings)
	}
}

// install puts an instance on the screen.
func (e *explorer) install(o instances.Opened) {
	if o.AsTable {
		e.turnTo(solutionTab)
	}
	e.closeComparison()
	if o.Switched {
		// These were about the old instance.
		e.dialogs.Close(dialog.PromptLayer)
		e.dialogs.Close(dialog.CoverLayer)
	}
	if e.c.Instance != o.Instance {
		e.c.Instance, e.c.Subject = o.Instance, subjects.For(o.Instance)
	}
	if panel := e.columnPanel(); panel != nil {
		panel.Reload()
	}
	e.settings.reset(o.Settings, o.Undo)
	e.show()

	// The view of a table's model has the notes itself, and a notice would cover its keys.
	viewHasNotes := e.c.Subject.Fit().Prepared && e.c.CanValidate() && e.front == solutionTab
	if len(o.Notes) > 0 && !viewHasNotes {
		e.dialogs.Say("Note: " + strings.Join(o.Notes, "; "))
	}
}

// columnPanel returns the panel of a table's columns, or nil if it is not open.
func (e *explorer) columnPanel() *columnpanel.Panel {
	panel, _ := e.dialogs.At(dialog.CoverLayer).(*columnpanel.Panel)
	return panel
}

// busy reports whether anything on the screen is changing by itself.
func (e *explorer) busy() bool {
	switch {
	case e.operations.Busy():
		return true
	case e.comparison() != nil:
		return e.comparison().view.Busy()
	case e.c.Instance == nil:
		return false
	}
	return e.view().Busy() || e.gap.Busy() || e.settings.awaitsParam()
}

// schedule asks for the next frame only while something moves. A view may finish
// between its Tick and this call, so a tick that finds it busy is always followed by another.
func (e *explorer) schedule() tea.Cmd {
	if e.ticking || !e.busy() && !e.tickDue {
		return nil
	}
	e.ticking = true
	e.tickDue = false
	interval := frameInterval
	if e.options.FrameInterval != nil {
		interval = e.options.FrameInterval()
	}
	front := e.tabs[e.front]
	atFullSpeed := front.unpaced || front.runsGap && e.gap.FlatOut()
	if atFullSpeed && !e.operations.Busy() {
		cells := min(e.width*e.height, mostDelayedCells)
		interval = max(interval, frameInterval+time.Duration(cells)*delayPerCell)
	}
	return tea.Tick(interval, func(time.Time) tea.Msg { return tickMsg{} })
}

func (e *explorer) tick() {
	e.ticking = false
	e.tickDue = e.busy()
	switch {
	case e.comparison() != nil:
		e.comparison().view.Tick()
	case e.c.Instance != nil:
		e.gap.Tick()
		e.view().Tick()
		e.settings.tick()
		e.tour.Tick()
	}
}

// updateSixel tells the painter what is on the screen, and returns its query for the terminal.
func (e *explorer) updateSixel(msg tea.Msg) tea.Cmd {
	exposed := func() (pane screen.Pane) {
		if e.c.Instance != nil && !e.dialogs.HasFloating() {
			pane, _, _ = enlargedPane(e.c, e.view())
		}
		return pane
	}
	width, height := e.bodySize()
	insideFrame := image.Rect(0, 0, width, height).Inset(1).Add(image.Pt(0, e.bodyTop()))
	query, busy := e.sixel.Update(msg, exposed, insideFrame)
	e.tickDue = e.tickDue || busy
	return query
}
