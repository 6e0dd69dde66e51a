package server

import (
	"io"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	gossh "golang.org/x/crypto/ssh"
)

// simulated is a channel over a wire.
type simulated struct {
	gossh.Channel
	mu sync.Mutex
	wire
}

func (s *simulated) arrival(bytes int) time.Time {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.send(bytes)
}

func (s *simulated) SendRequest(string, bool, []byte) (bool, error) {
	time.Sleep(time.Until(s.arrival(0)))
	return false, nil
}

// stream offers the link 20 kB at each flush for five simulated seconds. It returns
// the bytes sent a second, and the longest that one took to arrive.
func (s *simulated) stream(l *link) (rate int, delay time.Duration) {
	for range 5 * flushRate {
		time.Sleep(time.Second / flushRate)
		if bytes := min(l.room(), 20_000); bytes > 0 {
			rate += bytes
			delay = max(delay, time.Until(s.arrival(bytes)))
			_, _ = l.Write(make([]byte, bytes))
		}
	}
	return rate / 5, delay
}

func TestTheWindowFillsALinkButNotItsQueue(t *testing.T) {
	const fast, offered = 10_000_000, 20_000 * flushRate
	for _, w := range []wire{
		{rate: slowRate / 4}, {rate: slowRate}, {rate: slowRate, latency: 200 * time.Millisecond},
		{rate: fast}, {rate: fast, latency: 300 * time.Millisecond}, {rate: fast, latency: 600 * time.Millisecond},
	} {
		synctest.Test(t, func(t *testing.T) {
			channel, l := &simulated{wire: w}, newLink(io.Discard)
			go l.probe(t.Context(), channel)
			_, delay := channel.stream(l)
			channel.stream(l)
			rate, _ := channel.stream(l)
			if rate < min(w.rate, offered)*3/5 || delay > time.Second {
				t.Errorf("%d B/s, %v: sent %d B/s, with delays of up to %v", w.rate, w.latency, rate, delay)
			}
			time.Sleep(time.Minute)
		})
	}
}

func TestTheWindowFollowsALinkThatSlowsDown(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		channel, l := &simulated{wire: wire{rate: 1_000_000}}, newLink(io.Discard)
		go l.probe(t.Context(), channel)
		channel.stream(l)
		time.Sleep(time.Second)
		channel.mu.Lock()
		channel.rate = slowRate
		channel.mu.Unlock()
		channel.stream(l)
		if _, delay := channel.stream(l); delay > 2*queueTarget {
			t.Errorf("delays of up to %v remain", delay)
		}
		time.Sleep(time.Minute)
	})
}

func TestOnlyAClientThatNeverAnsweredIsExemptFromTheWindow(t *testing.T) {
	for answered, want := range map[bool]int{false: mostWindow, true: 0} {
		l := newLink(io.Discard)
		l.answered = answered
		l.probedAt = time.Now().Add(-2 * muteAfter)
		if got := l.room(); got != want {
			t.Errorf("answered %v: room for %d bytes", answered, got)
		}
	}
}
