package server

import (
	"io"
	"net"
	"sync/atomic"
	"testing"
	"time"
)

// slowRate is 256 kbit/s, in bytes a second.
const slowRate = 32_000

// wire delays data as a link of some rate and round trip would.
type wire struct {
	rate    int
	latency time.Duration
	free    time.Time
}

// send returns when bytes that are sent now will have arrived.
func (w *wire) send(bytes int) time.Time {
	if now := time.Now(); w.free.Before(now) {
		w.free = now
	}
	w.free = w.free.Add(time.Duration(bytes) * time.Second / time.Duration(w.rate))
	return w.free.Add(w.latency)
}

// throttle is a client's connection behind a wire. It takes at once whatever the
// server writes, as a router's deep buffer would.
type throttle struct {
	net.Conn
	arrived *io.PipeReader
	// peak is the most bytes that the wire has had queued.
	peak atomic.Int64
}

func (c *throttle) Read(p []byte) (int, error) { return c.arrived.Read(p) }

func newThrottle(t testing.TB, conn net.Conn, w wire) *throttle {
	type packet struct {
		data    []byte
		arrival time.Time
	}
	arrived, deliver := io.Pipe()
	t.Cleanup(func() { _ = arrived.Close() })
	c, queue := &throttle{Conn: conn, arrived: arrived}, make(chan packet, 1<<14)
	go func() {
		// What is still queued is lost when the server hangs up, as after a TCP reset.
		defer func() { _ = deliver.Close() }()
		defer close(queue)
		for {
			data := make([]byte, 1400)
			n, err := conn.Read(data)
			if err != nil {
				return
			}
			queue <- packet{data[:n], w.send(n)}
			c.peak.Store(max(c.peak.Load(), int64(time.Until(w.free).Seconds()*float64(w.rate))))
		}
	}()
	go func() {
		for p := range queue {
			time.Sleep(time.Until(p.arrival))
			if _, err := deliver.Write(p.data); err != nil {
				return
			}
		}
	}()
	return c
}

// joinThrough opens the first instance in true colour, and then one of its views.
func (h host) joinThrough(t testing.TB, w wire, width, height int, view string) (*visitor, *throttle) {
	conn := h.socket(t)
	line := newThrottle(t, conn, w)
	client, err := h.logIn(line, "guest")
	check(t, err)
	v := guest{client, conn}.open(t, "")
	check(t, v.session.RequestPty("xterm-256color", height, width, nil))
	check(t, v.session.Setenv("COLORTERM", "truecolor"))
	v.start(t, "").see(t, "shapes")
	v.press(t, view)
	return v, line
}

// receive waits for so many more bytes.
func (v *visitor) receive(t testing.TB, bytes int) {
	t.Helper()
	bytes += len(v.String())
	eventually(t, "more frames", func() bool { return len(v.String()) >= bytes })
}
