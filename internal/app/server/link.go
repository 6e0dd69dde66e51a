package server

import (
	"context"
	"io"
	"sync"
	"time"

	gossh "golang.org/x/crypto/ssh"
)

const (
	// queueTarget is how long output may wait for a slow link.
	queueTarget = 200 * time.Millisecond
	// firstWindow is what 256 kbit/s carry in that time.
	firstWindow = 6400
	// The window stays within these bounds. mostWindow is below the 2 MB of a client's SSH window, so that a write does not block.
	leastWindow, mostWindow = 1 << 10, 1 << 20
	// A rate is measured over shortestSample at least, because a traffic shaper lets
	// a short burst through at full speed.
	shortestSample = 80 * time.Millisecond
	// Any more of a round trip than longestLatency is taken for queueing.
	longestLatency = 500 * time.Millisecond
	// A client that has not answered its first probe after muteAfter gets every frame.
	muteAfter = 2 * time.Second
	// reservationLife ends a reservation for which the renderer has found nothing to write.
	reservationLife = 4 * time.Second / flushRate
)

// link is a visitor's output, with a congestion window. The SSH window and the socket
// buffers hide a slow link from Write, so it sends probes: requests that want a reply.
// A reply, even a refusal, acknowledges all that was written before its probe.
type link struct {
	out io.Writer
	// wrote calls for another probe.
	wrote chan struct{}

	mu sync.Mutex
	// inFlight bytes are written and not acknowledged; reserved ones are about to be written.
	window, inFlight, reserved int
	reservedAt                 time.Time
	// probedAt is zero while no probe is out.
	probedAt time.Time
	answered bool
	// latency is the shortest round trip so far.
	latency time.Duration
}

func newLink(out io.Writer) *link {
	return &link{out: out, wrote: make(chan struct{}, 1), window: firstWindow, latency: longestLatency}
}

func (l *link) Write(p []byte) (int, error) {
	n, err := l.out.Write(p)
	l.mu.Lock()
	defer l.mu.Unlock()
	l.inFlight += n
	l.reserved = 0
	select {
	case l.wrote <- struct{}{}:
	default:
	}
	return n, err
}

// room is how many more bytes the link should be given now. It may be negative.
func (l *link) room() int {
	l.mu.Lock()
	defer l.mu.Unlock()
	if time.Since(l.reservedAt) > reservationLife {
		l.reserved = 0
	}
	room := l.window - l.inFlight - l.reserved
	if !l.probedAt.IsZero() {
		waited := time.Since(l.probedAt)
		switch {
		case !l.answered && waited > muteAfter:
			return mostWindow
		case waited > l.horizon():
			// The link has stalled, or has become slower than the window assumes.
			return min(room, 0)
		}
	}
	return room
}

// reserve takes room for what the renderer will write at its next flush.
func (l *link) reserve(bytes int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.reserved += bytes
	l.reservedAt = time.Now()
}

// horizon is how long a byte may stay unacknowledged. The library allows one probe
// at a time, so a byte waits for the probe before it and then for its own.
func (l *link) horizon() time.Duration { return 2*l.latency + queueTarget }

// probe asks for acknowledgements until ctx ends or the channel closes. The first
// probe has no frames ahead of it, and so measures the latency.
func (l *link) probe(ctx context.Context, channel gossh.Channel) {
	for {
		l.mu.Lock()
		bytes := l.inFlight
		l.probedAt = time.Now()
		l.mu.Unlock()
		if _, err := channel.SendRequest("keepalive@openssh.com", true, nil); err != nil {
			return
		}
		l.acknowledge(bytes)
		select {
		case <-l.wrote:
		case <-ctx.Done():
			return
		}
	}
}

// acknowledge sets the window to the delivery rate times the horizon. A low rate
// may only mean that there was little to send, so it counts only if the reply was late.
func (l *link) acknowledge(bytes int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	roundTrip := time.Since(l.probedAt)
	l.inFlight -= bytes
	l.latency = min(l.latency, roundTrip)
	l.probedAt = time.Time{}
	l.answered = true
	rate := float64(bytes) / max(roundTrip, shortestSample).Seconds()
	window := int(rate * l.horizon().Seconds())
	late := roundTrip > l.latency+queueTarget
	if window > l.window || late {
		l.window = min(max(window, leastWindow), mostWindow)
	}
}
