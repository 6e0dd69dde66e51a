package server

import (
	"context"
	"crypto/ed25519"
	"io"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
	"charm.land/ssh"
	gossh "golang.org/x/crypto/ssh"

	"gapscope/internal/spec"
	"gapscope/problems"
	"gapscope/tui"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

type host struct {
	*Server
	address string
	stop    func()
}

// start serves on a free loopback port.
func start(t testing.TB, change func(*Config)) host {
	c := Config{
		Limits:  Limits{Visitors: 60, PerAddress: 60, Handshake: time.Minute, Idle: time.Hour, Total: time.Hour, Width: 200, Height: 60, Size: 256, Threads: 1},
		HostKey: filepath.Join(t.TempDir(), "key"), Log: io.Discard, NewExplorer: tui.New,
	}
	change(&c)
	s, err := New(c)
	check(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	done := make(chan error, 1)
	go func() { done <- s.Serve(ctx, listener) }()
	h := host{s, listener.Addr().String(), sync.OnceFunc(func() { cancel(); check(t, <-done) })}
	t.Cleanup(h.stop)
	return h
}

func (h host) dial(auth ...gossh.AuthMethod) (*gossh.Client, error) {
	return gossh.Dial("tcp", h.address, &gossh.ClientConfig{User: "guest", Auth: auth, HostKeyCallback: gossh.FixedHostKey(h.ssh.HostSigners[0].PublicKey())})
}

type visitor struct {
	client  *gossh.Client
	session *gossh.Session
	keys    io.Writer
	mu      sync.Mutex
	seen    strings.Builder
}

func (v *visitor) Write(p []byte) (int, error) {
	v.mu.Lock()
	defer v.mu.Unlock()
	return v.seen.Write(p)
}

// see waits for some output, and forgets all up to then.
func (v *visitor) see(t testing.TB, want string) {
	t.Helper()
	eventually(t, want, func() bool {
		v.mu.Lock()
		defer v.mu.Unlock()
		_, rest, found := strings.Cut(v.seen.String(), want)
		if found {
			v.seen.Reset()
			v.seen.WriteString(rest)
		}
		return found
	})
}

func (v *visitor) press(t testing.TB, keys string) {
	_, err := io.WriteString(v.keys, keys)
	check(t, err)
}

func (h host) join(t testing.TB, command string, terminal bool) *visitor {
	v := new(visitor)
	var err error
	v.client, err = h.dial()
	check(t, err)
	t.Cleanup(func() { _ = v.client.Close() })
	v.session, err = v.client.NewSession()
	check(t, err)
	if terminal {
		check(t, v.session.RequestPty("xterm-256color", 24, 80, nil))
	}
	v.session.Stdout, v.session.Stderr = v, v
	v.keys, err = v.session.StdinPipe()
	check(t, err)
	check(t, v.session.Start(command))
	return v
}

func TestVisitorsExploreAndAreSeenOff(t *testing.T) {
	h := start(t, func(*Config) {})
	first, second := h.join(t, "dantzig", true), h.join(t, "", true)
	first.see(t, "diabetes")
	second.see(t, "shapes")
	check(t, first.session.WindowChange(1e6, 1e6))
	first.see(t, "worst miss")
	first.press(t, "q")
	check(t, first.session.Wait())
	h.stop()
	second.see(t, "\x1b[?1049l")
	second.see(t, "shutting down")
	if info, err := os.Stat(h.HostKey); err != nil || runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("the host key: %v, %v", info, err)
	}
	again := start(t, func(c *Config) { c.HostKey = h.HostKey })
	if !ssh.KeysEqual(again.ssh.HostSigners[0].PublicKey(), h.ssh.HostSigners[0].PublicKey()) {
		t.Error("the host key changed")
	}
}

func TestOnlyTheExplorerIsOnOffer(t *testing.T) {
	h := start(t, func(c *Config) {
		c.Visitors = 1
		c.NewExplorer = func(ctx context.Context, o tui.Options) (tea.Model, func()) {
			if o.Files != nil {
				t.Error("a visitor has file access")
			}
			return tui.New(ctx, o)
		}
	})
	h.join(t, "", false).see(t, "ssh -t")
	h.join(t, "ls", true).see(t, "unknown problem")
	eventually(t, "the place to be free", func() bool { return h.visitors.count() == 0 })
	v := h.join(t, "", true)
	v.see(t, "shapes")
	h.join(t, "", true).see(t, "full")
	other, err := v.client.NewSession()
	check(t, err)
	_, forward := v.client.Dial("tcp", h.address)
	_, reverse := v.client.Listen("tcp", "127.0.0.1:0")
	if other.RequestSubsystem("sftp") == nil || forward == nil || reverse == nil {
		t.Error("SFTP or a forward was granted")
	}
}

func TestOnlyListedKeysEnter(t *testing.T) {
	signer := func(seed byte) gossh.Signer {
		s, err := gossh.NewSignerFromKey(ed25519.NewKeyFromSeed(slices.Repeat([]byte{seed}, 32)))
		check(t, err)
		return s
	}
	h := start(t, func(c *Config) { c.Keys = []ssh.PublicKey{signer(1).PublicKey()} })
	_, anonymous := h.dial()
	_, stranger := h.dial(gossh.PublicKeys(signer(2)))
	client, err := h.dial(gossh.PublicKeys(signer(1)))
	if anonymous == nil || stranger == nil || err != nil {
		t.Fatal(anonymous, stranger, err)
	}
	check(t, client.Close())
}

func TestTimeLimits(t *testing.T) {
	start(t, func(c *Config) { c.Idle = 50 * time.Millisecond }).join(t, "", true).see(t, "idle")
	start(t, func(c *Config) { c.Total = 50 * time.Millisecond }).join(t, "", true).see(t, "time is up")
}

func TestADroppedConnectionLeavesNothing(t *testing.T) {
	h := start(t, func(*Config) {})
	before := runtime.NumGoroutine()
	v := h.join(t, "linf", true)
	v.see(t, "sparse")
	check(t, v.client.Close())
	eventually(t, "the goroutines to end", func() bool { return h.connections.count() == 0 && runtime.NumGoroutine() <= before+1 })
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
	v := h.join(t, "", true)
	v.see(t, "shapes")
	v.press(t, "x")
	v.see(t, "internal error")
	h.join(t, "", true).see(t, "shapes")
}

// BenchmarkClass has 50 visitors each restart a solve and open the help, about
// once a second. The clients share the process and the cores with the server.
func BenchmarkClass(b *testing.B) {
	h := start(b, func(*Config) {})
	before := runtime.NumGoroutine()
	visitors := make([]*visitor, 50)
	for i := range visitors {
		visitors[i] = h.join(b, "", true)
		visitors[i].see(b, "shapes")
	}
	var waits []time.Duration
	var mu sync.Mutex
	for b.Loop() {
		var group sync.WaitGroup
		for i, v := range visitors {
			group.Go(func() {
				time.Sleep(time.Duration(i) * 20 * time.Millisecond)
				began := time.Now()
				v.press(b, "?")
				v.see(b, "Everywhere")
				mu.Lock()
				waits = append(waits, time.Since(began))
				mu.Unlock()
				v.press(b, "xr")
			})
		}
		group.Wait()
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	slices.Sort(waits)
	b.ReportMetric(float64(waits[len(waits)*95/100].Milliseconds()), "p95-ms")
	b.ReportMetric(float64(memory.Sys>>20), "MB")
	for _, v := range visitors {
		check(b, v.client.Close())
	}
	eventually(b, "the goroutines to end", func() bool { return runtime.NumGoroutine() <= before+1 })
}

func TestTheHostsExperimentHidesItsPaths(t *testing.T) {
	instance, err := problems.Open(spec.Input{Problem: "linf"}, nil)
	check(t, err)
	instance.Name, instance.Input = "lecture", spec.Input{Problem: "linf", Matrix: "secret/A.csv", RHS: "secret/b.csv"}
	v := start(t, func(c *Config) { c.Offers, c.First = []tui.Offer{{Name: "lecture", Instance: instance}}, "lecture" }).join(t, "", true)
	v.see(t, "lecture")
	for _, keys := range []string{"C", "x", "w", "o", "?", "x", "\x03"} {
		v.press(t, keys)
		time.Sleep(3 * time.Second / flushRate)
	}
	check(t, v.session.Wait())
	if strings.Contains(v.seen.String(), "secret") {
		t.Error("a path of the host was shown")
	}
}

func TestOneAddressAndOneHandshakeAreLimited(t *testing.T) {
	h := start(t, func(c *Config) { c.PerAddress = 1 })
	h.join(t, "", true).see(t, "shapes")
	h.join(t, "", true).see(t, "full")

	silent, err := net.Dial("tcp", start(t, func(c *Config) { c.Handshake = 50 * time.Millisecond }).address)
	check(t, err)
	check(t, silent.SetDeadline(time.Now().Add(30*time.Second)))
	_, err = io.ReadAll(silent)
	check(t, err)
	check(t, silent.Close())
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
	client, err := h.dial()
	check(t, err)
	session, err := client.NewSession()
	check(t, err)
	check(t, session.RequestPty("xterm", 24, 80, nil))
	// Nobody reads this pipe, and one frame is larger than the channel's window.
	_, err = session.StdoutPipe()
	check(t, err)
	_, err = session.StdinPipe()
	check(t, err)
	check(t, session.Start("rof"))
	eventually(t, "the flood", func() bool { return frames.Load() > 0 })
	h.join(t, "", true).see(t, "shapes")
	h.stop()
	eventually(t, "the stalled visit to end", func() bool { return h.visitors.count() == 0 })
}
