package server

import (
	"context"
	"errors"
	"io"
	"net"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	tea "charm.land/bubbletea/v2"

	"gapscope/tui"
)

func TestAFullServerSaysSoAndAPlaceComesFree(t *testing.T) {
	for _, change := range []func(*Config){func(c *Config) { c.Visitors = 1 }, func(c *Config) { c.PerAddress = 1 }} {
		h := start(t, change)
		first := h.join(t, "")
		first.see(t, "shapes")
		second := h.join(t, "")
		second.see(t, "the server is full")
		first.press(t, "q")
		check(t, errors.Join(first.session.Wait(), first.Close(), second.Close()))
		eventually(t, "the places to be free", func() bool { return h.connections.count()+h.visitors.count() == 0 })
		h.join(t, "").see(t, "shapes")

		for h.connections.count() < withSpare(1) {
			h.connect(t)
		}
		if _, err := h.dial(t, "guest"); err == nil || !strings.Contains(err.Error(), "the server is full") {
			t.Errorf("past the limit on connections: %v", err)
		}
	}
}

func TestOneMachineCountsAsOneAddress(t *testing.T) {
	h := headcount{most: 9, each: 1}
	for _, c := range []struct {
		ip   string
		fits bool
	}{
		{"192.0.2.1", true}, {"::ffff:192.0.2.1", false}, {"192.0.2.2", true},
		{"2001:db8::1", true}, {"2001:db8::ffff:2", false}, {"2001:db8:0:1::1", true},
	} {
		if _, fits := h.enter(&net.TCPAddr{IP: net.ParseIP(c.ip), Port: 1}); fits != c.fits {
			t.Errorf("%s fits: %v", c.ip, fits)
		}
	}
}

func TestOnlyAVisitOutlastsTheHandshakeTime(t *testing.T) {
	h := start(t, func(c *Config) { c.Handshake = time.Second })
	v, loiterer := h.join(t, ""), h.connect(t)
	silent, err := net.Dial("tcp", h.address)
	check(t, err)
	eventually(t, "keepalives to fail", func() bool {
		_, _, err := loiterer.SendRequest("keepalive@openssh.com", true, nil)
		return err != nil
	})
	check(t, silent.SetDeadline(time.Now().Add(30*time.Second)))
	_, err = io.ReadAll(silent)
	check(t, errors.Join(err, silent.Close()))
	v.press(t, "?")
	v.see(t, "Everywhere")
}

func TestASessionsVariablesAreBounded(t *testing.T) {
	session := start(t).connect(t).open(t, "xterm").session
	if session.Setenv("LONG", strings.Repeat("x", longestRequest)) == nil {
		t.Error("a long variable was taken")
	}
	for range mostRequests {
		if session.Setenv("LANG", "C") != nil {
			return
		}
	}
	t.Error("every variable was taken")
}

func TestInstancesKeepToTheSizeLimit(t *testing.T) {
	v := start(t, func(c *Config) { c.Size = 20 }).join(t, "")
	v.shows(t, 80, 24, "shapes 20×20")
	v.press(t, "n")
	v.shows(t, 80, 24, "signal 1×20")
	v.press(t, "Z21\r")
	v.shows(t, 80, 24, "from 8 to 20(?s:.*)in that range")
	v.press(t, "\x1511\rn")
	v.shows(t, 80, 24, "colour 11×11")
}

func TestFramesThinOutAsVisitorsArrive(t *testing.T) {
	var asked atomic.Int64
	h := start(t, func(c *Config) {
		c.NewExplorer = func(ctx context.Context, o tui.Options) (tea.Model, func()) {
			interval := o.FrameInterval
			o.FrameInterval = func() time.Duration {
				asked.Store(int64(interval()))
				return interval()
			}
			return tui.New(ctx, o)
		}
		c.Size = 16
	})
	h.join(t, "")
	eventually(t, "the fastest frames", func() bool { return asked.Load() == int64(fastestFrame) })
	for range 9 {
		h.join(t, "")
	}
	eventually(t, "frames half as often", func() bool { return asked.Load() == int64(2*fastestFrame) })
}

func TestASweepStarvesNobody(t *testing.T) {
	h := start(t)
	// No cell of this sweep is short: the picture is large, and the tolerance tight.
	sweeper := h.join(t, "l1tv")
	sweeper.press(t, "Z256\r")
	sweeper.shows(t, 80, 24, "256×256")
	sweeper.press(t, "kkkkk\r1e-12\r4")
	sweeper.shows(t, 80, 24, "is 1e-12 · 0 of 66 run")
	other := h.join(t, "linf tiny")
	other.press(t, "3")
	other.shows(t, 80, 24, "is fastest")
	sweeper.press(t, "?")
	sweeper.see(t, "Everywhere")
	sweeper.press(t, "x")
	sweeper.shows(t, 80, 24, "of 66 run")
}

func TestInputIsPacedOnlyAfterItsBurst(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		began, p := time.Now(), new(pacer)
		for range burst / perEvent {
			p.filter(nil, tea.KeyPressMsg{})
		}
		p.filter(nil, tea.QuitMsg{})
		if time.Since(began) != 0 {
			t.Errorf("the burst took %v", time.Since(began))
		}
		for range 100 {
			p.filter(nil, tea.MouseMotionMsg{})
		}
		if time.Since(began) != 100*perEvent {
			t.Errorf("100 more events took %v", time.Since(began))
		}
		began = time.Now()
		paste := &keyboard{Reader: strings.NewReader(strings.Repeat("x", 40_000)), active: func() {}, gone: func() {}}
		if n, err := io.Copy(io.Discard, paste); err != nil || time.Since(began) != time.Duration(n)*perByte-burst {
			t.Errorf("%d bytes took %v (%v)", n, time.Since(began), err)
		}
	})
}
