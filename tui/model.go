package tui

import (
	"context"
	"image"
	"time"

	tea "charm.land/bubbletea/v2"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/tui/internal/compareview"
	"gapscope/tui/internal/gapview"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const (
	frameInterval = 40 * time.Millisecond
	// Drawing takes processor time from a solver that runs at full speed, so the
	// interval then grows by delayPerCell for each cell of the screen.
	delayPerCell = 10 * time.Microsecond
)

type tab struct {
	name string
	view screen.View
	// runsGap is set if the Gap view's run goes on while this tab is in front.
	runsGap bool
	// unpaced is set if the view's own solvers always run at full speed.
	unpaced bool
	// paramFirst is set if the footer has the parameter's keys right after the view's first.
	paramFirst bool
	// otherLines is set while its lines are not drawn in their usual way.
	otherLines bool
}

type tickMsg struct{}

type explorer struct {
	options Options
	c       *screen.Context
	gap     *gapview.View
	tabs    []tab
	// front is the index of the tab that is shown.
	front int

	// entries is the list of instances, and entry the index of the current one.
	entries []entry
	entry   int
	errands []errand
	undo    []spec.Settings
	// rereading is set if the instance that was asked for last is the current table, read in another way.
	rereading *reading
	// sliding is the settings after the last change of the parameter alone, and adopting
	// is set while that waits for the cross-validation.
	sliding  spec.Settings
	adopting bool

	// typedAhead are the keys that came before the first instance.
	typedAhead []tea.KeyPressMsg
	prompt     *prompt
	page       *page
	panel      *panel
	comparison *compareview.View
	automatic  automatic
	notice     notice
	// dialog is where the prompt or the page was last drawn, within the body.
	dialog image.Rectangle
	// lesson is the tour's current lesson, from 1, or 0 outside the tour.
	lesson int
	// pending are the keys that the lesson has yet to press for the user.
	pending []rune

	width, height int
	terminal      theme.Terminal
	sixel         sixel
	// ticking is set while a tickMsg is on its way.
	ticking bool
	// quitAfterSave is set while quitting waits for a save.
	quitAfterSave bool
	// tickDue asks for one more tick, even if nothing is busy.
	tickDue bool
}

// New returns an explorer. stop cancels its goroutines and waits for them.
func New(ctx context.Context, o Options) (model tea.Model, stop func()) {
	e := &explorer{options: o, width: 80, height: 24, terminal: theme.Terminal{ASCII: o.ASCII}, entries: catalogue(o.Offers)}
	e.gap = gapview.New(e.change)
	e.tabs = tabs(e.gap)
	e.c = &screen.Context{
		Theme: theme.New(e.terminal), Budget: o.Budget, Tasks: screen.NewTasks(ctx), Latest: e.gap.Latest, Ask: e.ask,
		Param: e.param, SetParam: e.setParam,
		Adopt: func(s spec.Settings) {
			e.change(s)
			e.switchTo(0)
		},
		Say:  func(words string) { e.notice = notice{words: words} },
		Open: func(in spec.Input) { e.open(spec.Spec{Input: in}) },
	}
	switch {
	case o.Instance == nil && o.Opening != nil:
		e.askAbout(*o.Opening, o.Settings)
	case o.Instance == nil:
		e.open(spec.Spec{Input: e.entries[0].Input, Settings: o.Settings})
	case len(o.Instance.Input.Files()) > 0:
		if o.Instance.IsPrepared() {
			e.front = solutionTab
		}
		e.prepare(o.Settings, nil, func() (*job.Instance, error) { return o.Instance, nil })
	default:
		e.install(o.Instance, o.Settings, nil)
	}
	return e, e.c.Tasks.Stop
}

func (e *explorer) Init() tea.Cmd { return tea.Batch(tea.RequestBackgroundColor, e.schedule()) }

func (e *explorer) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	// Finished errands come first: one may open the prompt that the next key is meant for.
	e.collect()
	for e.neverEmpty(); e.c.Instance != nil && len(e.typedAhead) > 0; e.typedAhead = e.typedAhead[1:] {
		e.key(e.typedAhead[0])
	}
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		if msg.Width > 0 && msg.Height > 0 {
			e.width, e.height = msg.Width, msg.Height
			// Larger panes may show what has not been solved.
			e.tickDue = e.tickDue || e.comparison != nil
		}
	case tea.BackgroundColorMsg:
		e.terminal.Light = !msg.IsDark()
		e.restyle()
	case tea.ColorProfileMsg:
		e.terminal.Profile = msg.Profile
		e.restyle()
	case tickMsg:
		e.ticking = false
		e.tick()
	case tea.KeyPressMsg:
		if e.key(msg) {
			return e, tea.Quit
		}
	case tea.PasteMsg:
		if e.prompt != nil {
			e.prompt.input, _ = e.prompt.input.Update(msg)
		}
	case tea.MouseClickMsg:
		e.click(msg.Mouse(), false)
	case tea.MouseMotionMsg:
		e.click(msg.Mouse(), true)
	case tea.MouseWheelMsg:
		e.wheel(msg.Mouse())
	}
	if e.quitAfterSave && !e.isSaving() {
		// A save that has failed, or asks a question, keeps the explorer open.
		e.quitAfterSave = false
		if e.prompt == nil {
			return e, tea.Quit
		}
	}
	if e.prompt != nil {
		// What has been typed may call for another folder's listing.
		e.prompt.list()
	}
	query := e.updateSixel(msg)
	return e, tea.Batch(query, e.schedule())
}

func (e *explorer) view() screen.View { return e.tabs[e.front].view }

func (e *explorer) busy() bool {
	if e.comparison != nil {
		return len(e.errands) > 0 || e.comparison.Busy()
	}
	return len(e.errands) > 0 || e.c.Instance != nil && (e.view().Busy() || e.gap.Busy() || e.adopting || e.c.Choosing || e.automatic.wanted)
}

// schedule asks for the next frame only while something moves. A view may finish
// between its Tick and this call, so a tick that finds it busy is always followed by another.
func (e *explorer) schedule() tea.Cmd {
	if e.ticking || !e.busy() && !e.tickDue {
		return nil
	}
	e.ticking, e.tickDue = true, false
	interval := frameInterval
	if e.options.FrameInterval != nil {
		interval = e.options.FrameInterval()
	}
	if front := e.tabs[e.front]; len(e.errands) == 0 && (front.unpaced || front.runsGap && e.gap.FlatOut()) {
		interval = max(interval, frameInterval+time.Duration(min(e.width*e.height, 20_000))*delayPerCell)
	}
	return tea.Tick(interval, func(time.Time) tea.Msg { return tickMsg{} })
}

func (e *explorer) tick() {
	e.tickDue = e.busy()
	if e.comparison != nil {
		e.comparison.Tick()
	} else if e.c.Instance != nil {
		e.gap.Tick()
		e.view().Tick()
		e.adoptAutomatic()
		e.adoptValidated()
		e.endChoosing()
		e.perform()
	}
}

func (e *explorer) restyle() {
	e.c.Theme = theme.New(e.terminal)
	if e.c.Instance != nil {
		e.show()
	}
}

// show passes the current state to the Gap view and to the view in front.
func (e *explorer) show() {
	e.c.Theme.OtherLines = e.tabs[e.front].otherLines
	e.revalidate()
	// A run at a parameter that is about to change would only slow the choice of the next.
	if e.comparison == nil && (e.front == 0 || e.tabs[e.front].runsGap && !e.c.Choosing) {
		e.gap.Show(e.c)
	} else {
		e.gap.Follow(e.c)
	}
	if e.front != 0 && e.comparison == nil {
		e.view().Show(e.c)
	}
	e.tickDue = true
}

func (e *explorer) switchTo(front int) {
	if front != e.front || e.comparison != nil {
		e.turnTo(front)
		e.show()
	}
}

// turnTo brings a tab to the front, which has yet to be shown the state.
func (e *explorer) turnTo(front int) {
	e.closeComparison()
	if e.c.Instance != nil {
		e.view().Hide()
	}
	if !e.c.Choosing {
		e.c.Validation.Hide()
	}
	e.front = front
	e.c.Picked = ""
	e.c.Enlarged = false
	e.panel = nil
}
