package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/vt"
	gossh "golang.org/x/crypto/ssh"

	"gapscope/tui"
)

func TestASlowLinkQueuesLittleAndEndsRestored(t *testing.T) {
	// The cases mostly wait, so all run at once, however few the cores.
	var cases sync.WaitGroup
	defer cases.Wait()
	for _, c := range []struct {
		name, view    string
		width, height int
		limit         func(*Config)
		key           string
	}{
		{name: "q", view: "5", width: 200, height: 50, key: "q"},
		{name: "ctrl+c", view: "5", width: 80, height: 24, key: "\x03"},
		{name: "idle", view: "1", width: 200, height: 50, limit: func(c *Config) { c.Idle = 3 * time.Second }},
		{name: "time is up", view: "5", width: 80, height: 24, limit: func(c *Config) { c.Total = 3 * time.Second }},
		{name: "shutting down", view: "5", width: 200, height: 50},
	} {
		cases.Go(func() {
			t.Run(c.name, func(t *testing.T) {
				h := start(t, func(config *Config) {
					if c.limit != nil {
						c.limit(config)
					}
				})
				v, line := h.joinThrough(t, wire{rate: slowRate}, c.width, c.height, c.view)
				if c.limit == nil {
					v.receive(t, 2*slowRate)
					if c.key == "" {
						h.stop()
					} else {
						v.press(t, c.key)
					}
				}
				check(t, v.session.Wait())
				v.isRestored(t)
				if c.key == "" {
					v.see(t, c.name)
				}
				if peak := line.peak.Load(); peak > slowRate {
					t.Errorf("%d bytes were queued, more than a second's worth", peak)
				}
			})
		})
	}
}

// watched is an explorer that publishes its frames.
type watched struct {
	tea.Model
	frame *atomic.Pointer[string]
}

func (w watched) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	_, cmd := w.Model.Update(msg)
	w.frame.Store(new(w.View().Content))
	return w, cmd
}

func TestTheScreenIsRightAfterDroppedFrames(t *testing.T) {
	var frame atomic.Pointer[string]
	h := start(t, func(c *Config) {
		c.NewExplorer = func(ctx context.Context, o tui.Options) (tea.Model, func()) {
			model, stop := tui.New(ctx, o)
			return watched{model, &frame}, stop
		}
	})
	v, _ := h.joinThrough(t, wire{rate: 2 * slowRate}, 80, 24, "5")
	v.receive(t, slowRate)
	// This is how a frame that scrolls ends, and it may arrive after the resize.
	_, err := io.WriteString(v, ansi.SetTopBottomMargins(1, 24))
	check(t, errors.Join(err, v.session.WindowChange(30, 100)))
	v.receive(t, slowRate)
	v.press(t, " ")
	v.displays(t, 100, 30, "the explorer's last frame", func(screen *vt.Emulator) bool {
		want := vt.NewEmulator(100, 30)
		_, err := want.WriteString(strings.ReplaceAll(*frame.Load(), "\n", "\r\n"))
		return err == nil && strings.Contains(want.String(), "[5 Solution]") && looksAlike(screen, want)
	})
}

// looksAlike compares two screens, but for the foreground of blanks.
func looksAlike(a, b *vt.Emulator) bool {
	for y := range a.Height() {
		for x := range a.Width() {
			p, q := *a.CellAt(x, y), *b.CellAt(x, y)
			if p.Content == " " {
				p.Style.Fg, p.Style.Attrs = q.Style.Fg, q.Style.Attrs
			}
			if !p.Equal(&q) {
				return false
			}
		}
	}
	return true
}

// still is an explorer that shows the rows it is given.
type still []string

func (still) Init() tea.Cmd { return nil }

func (s still) Update(tea.Msg) (tea.Model, tea.Cmd) { return s, nil }

func (s still) View() tea.View { return tea.NewView(strings.Join(s, "\n")) }

func TestKeysAndTextOvertakeAPictureWhichStillGetsThrough(t *testing.T) {
	rows := make(still, 8)
	d := &dropper{explorer: rows, link: newLink(io.Discard), profile: colorprofile.TrueColor, width: 80}
	// next changes a row, and returns the only one for which there is then room.
	next := func(msg tea.Msg, y int, line string) int {
		before := slices.Clone(d.rows)
		rows[y] = line
		d.link.window = 1
		d.link.reserved = 0
		if isInput(msg) {
			d.link.window -= overdraft
		}
		d.Update(msg)
		for y, r := range before {
			if r.shown != d.rows[y].shown {
				return y
			}
		}
		return -1
	}
	for y := range rows {
		rows[y] = strings.Repeat("▀▄", 40)
	}
	next(nil, 0, rows[0])
	if y := next(nil, 7, "text"); y != 7 {
		t.Errorf("row %d went ahead of the text", y)
	}
	if y := next(tea.KeyPressMsg{}, 5, strings.Repeat("▄▀", 40)); y != 5 {
		t.Errorf("row %d went ahead of the key's", y)
	}
	for i := range 1000 {
		next(nil, 7, fmt.Sprint("iteration ", i))
	}
	if d.rows[6].stale() {
		t.Error("the text has starved the picture")
	}
}

func TestARowCostsOnlyItsChanges(t *testing.T) {
	d := dropper{profile: colorprofile.TrueColor, width: 80}
	line := strings.Repeat("▀▄", 39)
	whole := d.cost(&row{latest: line})
	cell := d.cost(&row{shown: line + "a", latest: line + "b"})
	if whole < len(line) || cell > 10 {
		t.Errorf("a row costs %d bytes, and one cell %d", whole, cell)
	}
}

func TestAClientThatNeverAnswersIsServedAndLeavesNothing(t *testing.T) {
	h := start(t)
	before := h.atRest(t)
	v := &visitor{guest: h.connect(t)}
	// Nobody takes the requests of this channel.
	channel, _, err := v.OpenChannel("session", nil)
	check(t, err)
	_, err = channel.SendRequest("pty-req", true, gossh.Marshal(struct {
		Term                         string
		Columns, Rows, Width, Height uint32
		Modes                        string
	}{Term: "xterm-256color", Columns: 200, Rows: 50}))
	check(t, err)
	_, err = channel.SendRequest("shell", true, nil)
	check(t, err)
	go func() { _, _ = io.Copy(v, channel) }()
	v.keys = channel
	v.receive(t, 5*firstWindow)
	v.press(t, "q")
	v.see(t, ansi.ResetModeAltScreenSaveCursor)
	goroutinesReturn(t, before)
}

// BenchmarkLink times the help key, and then quitting, while the Solution view of a
// restarted solve keeps the link busy.
func BenchmarkLink(b *testing.B) {
	for _, w := range []wire{
		{rate: slowRate},
		{rate: slowRate, latency: 200 * time.Millisecond},
		{rate: 12_500_000, latency: 300 * time.Millisecond},
	} {
		for _, size := range [][2]int{{80, 24}, {200, 50}} {
			b.Run(fmt.Sprintf("%dkbit/%v/%dx%d", w.rate/125, w.latency, size[0], size[1]), func(b *testing.B) {
				v, _ := start(b).joinThrough(b, w, size[0], size[1], "")
				timed := func(key, want string) float64 {
					v.press(b, "1r5")
					time.Sleep(2 * time.Second)
					began := time.Now()
					v.press(b, key)
					v.see(b, want)
					return float64(time.Since(began).Milliseconds())
				}
				slowest := 0.0
				for b.Loop() {
					slowest = max(slowest, timed("?", "Everywhere"))
					v.press(b, "x")
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(slowest, "slowest-key-ms")
				b.ReportMetric(timed("q", ansi.ResetModeAltScreenSaveCursor), "quit-ms")
			})
		}
	}
}
