package server

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"gapscope/tui"
)

func TestEachVisitorHasAnExplorerOfTheirOwnSize(t *testing.T) {
	h := start(t)
	first, second := h.join(t, "dantzig"), h.join(t, "")
	first.shows(t, 80, 24, `dantzig · diabetes(?s:.*)\n╭.{78}╮\n`)
	first.press(t, "2rl")
	first.shows(t, 80, 24, "breakpoint 2 of")
	second.shows(t, 80, 24, `\[1 Gap\].*l1tv · shapes`)

	check(t, first.session.WindowChange(30, 100))
	first.shows(t, 100, 30, `\n╭.{98}╮\n`)
	check(t, first.session.WindowChange(1e6, 1e6))
	first.shows(t, 250, 70, `\n╭.{198}╮\n`)
	first.press(t, "q")
	check(t, first.session.Wait())
	h.join(t, "linf tiny").see(t, "tiny")
}

func TestEachVisitorHasTheirOwnColours(t *testing.T) {
	h := start(t)
	depths := []*regexp.Regexp{
		regexp.MustCompile(`\x1b\[[\d;]*[34]8;2;\d+;\d+;\d+`), // true colour
		regexp.MustCompile(`\x1b\[[\d;]*[34]8;5;\d+`),         // 256 colours
		regexp.MustCompile(`\x1b\[(1;)?[39][0-7][;m]`),        // 16 colours
	}
	for _, c := range []struct {
		term, variable, value string
		depth                 int
	}{
		{"xterm-256color", "COLORTERM", "truecolor", 0},
		{"xterm-256color", "LANG", "C", 1},
		{"xterm", "LANG", "C", 2},
		{"xterm-256color", "NO_COLOR", "please", -1},
	} {
		v := h.connect(t).open(t, c.term)
		check(t, v.session.Setenv(c.variable, c.value))
		v.start(t, "").see(t, "certified")
		if got := slices.IndexFunc(depths, func(r *regexp.Regexp) bool { return r.MatchString(v.String()) }); got != c.depth {
			t.Errorf("%+v: the depth is %d", c, got)
		}
	}
}

func TestWithoutATerminalThereIsAHint(t *testing.T) {
	v := start(t).connect(t).open(t, "").start(t, "")
	v.see(t, "ssh -t")
	if v.session.Wait() == nil {
		t.Error("the exit status is 0")
	}
}

func TestVisitorsAreToldWhyAVisitEnds(t *testing.T) {
	for want, change := range map[string]func(*Config){
		"idle":          func(c *Config) { c.Idle = 100 * time.Millisecond },
		"time is up":    func(c *Config) { c.Total = 100 * time.Millisecond },
		"shutting down": func(*Config) {},
	} {
		h := start(t, change)
		v := h.join(t, "")
		if want == "shutting down" {
			v.see(t, ansi.SetModeAltScreenSaveCursor)
			h.stop()
		}
		v.see(t, want)
		v.isRestored(t)
	}
}

// A solver or a renderer that went on, or spun, would stay as a goroutine.
func TestADroppedConnectionLeavesNothing(t *testing.T) {
	h := start(t)
	before := h.atRest(t)
	for _, view := range []string{"1", "2", "3", "4", "5"} {
		for _, reset := range []bool{false, true} {
			v := h.join(t, "linf")
			v.see(t, "sparse")
			v.press(t, view)
			v.shows(t, 80, 24, `\[`+view)
			if reset {
				check(t, v.conn.SetLinger(0))
			}
			check(t, v.conn.Close())
		}
	}
	// This one resizes before it starts, and never does.
	early := h.connect(t).open(t, "xterm")
	for size := range 40 {
		check(t, early.session.WindowChange(size+1, size+1))
	}
	check(t, early.session.Setenv("LANG", "C"))
	check(t, early.conn.Close())
	eventually(t, "the places to be free", func() bool { return h.connections.count()+h.visitors.count() == 0 })
	goroutinesReturn(t, before)
}

func TestKeysAfterQuittingLeaveNothing(t *testing.T) {
	h := start(t)
	before := h.atRest(t)
	v := h.join(t, "linf")
	v.see(t, "sparse")
	v.press(t, "\x03"+strings.Repeat("j", mostRead-1))
	check(t, v.session.Wait())
	check(t, v.conn.Close())
	goroutinesReturn(t, before)
}

func TestADropBeforeTheExplorerRunsEndsTheVisit(t *testing.T) {
	h := start(t, func(c *Config) {
		c.NewExplorer = func(ctx context.Context, o tui.Options) (tea.Model, func()) {
			<-ctx.Done()
			return tui.New(ctx, o)
		}
	})
	// Whether the end or the start comes first is a race, so there are several.
	for range 30 {
		v := h.join(t, "linf tiny")
		eventually(t, "the visit to begin", func() bool { return h.visitors.count() == 1 })
		check(t, v.conn.Close())
		eventually(t, "the visit to end", func() bool { return h.visitors.count() == 0 })
	}
}

type fragile struct{ tea.Model }

func (f fragile) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	if _, ok := msg.(tea.KeyPressMsg); ok {
		panic("a panic that this test causes")
	}
	_, cmd := f.Model.Update(msg)
	return f, cmd
}

func TestAPanicEndsOneVisit(t *testing.T) {
	h := start(t, func(c *Config) {
		c.NewExplorer = func(ctx context.Context, o tui.Options) (tea.Model, func()) {
			model, stop := tui.New(ctx, o)
			return fragile{model}, stop
		}
	})
	v, other := h.join(t, ""), h.join(t, "rof")
	v.see(t, "shapes")
	v.press(t, "x")
	v.see(t, "internal error")
	other.shows(t, 80, 24, "optimal")
}

// flood is an explorer with a very large frame.
type flood struct{ frames *atomic.Int64 }

func (flood) Init() tea.Cmd { return nil }

func (f flood) Update(tea.Msg) (tea.Model, tea.Cmd) { return f, nil }

func (f flood) View() tea.View {
	f.frames.Add(1)
	v := tea.NewView("flood")
	v.WindowTitle = strings.Repeat("x", 4<<20)
	return v
}

func TestAClientThatStopsReadingStallsNobody(t *testing.T) {
	var frames atomic.Int64
	h := start(t, func(c *Config) {
		c.NewExplorer = func(ctx context.Context, o tui.Options) (tea.Model, func()) {
			if o.Instance.Kind.Name == "rof" {
				return flood{&frames}, func() {}
			}
			return tui.New(ctx, o)
		}
	})
	session, err := h.connect(t).NewSession()
	check(t, err)
	check(t, session.RequestPty("xterm", 24, 80, nil))
	// Nobody reads this pipe, and one frame is larger than the channel's window.
	_, err = session.StdoutPipe()
	check(t, err)
	_, err = session.StdinPipe()
	check(t, err)
	check(t, session.Start("rof"))
	eventually(t, "the flood", func() bool { return frames.Load() > 0 })
	h.join(t, "").see(t, "shapes")
	h.stop()
	eventually(t, "the stalled visit to end", func() bool { return h.visitors.count() == 0 })
}
