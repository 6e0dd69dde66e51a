package server

import (
	"context"
	"io"
	"net"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/vt"
	gossh "golang.org/x/crypto/ssh"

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

// record is output that a test reads while it is written.
type record struct {
	mu   sync.Mutex
	text strings.Builder
	// read is how far see has come.
	read int
}

func (r *record) Write(p []byte) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.text.Write(p)
}

func (r *record) String() string {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.text.String()
}

// see waits for some output after the last that was seen.
func (r *record) see(t testing.TB, want string) {
	t.Helper()
	eventually(t, want, func() bool {
		at := strings.Index(r.String()[r.read:], want)
		if at >= 0 {
			r.read += at + len(want)
		}
		return at >= 0
	})
}

type host struct {
	*Server
	address string
	logged  *record
	stop    func()
}

func config(t testing.TB) Config {
	return Config{
		Limits: Limits{
			Visitors:   60,
			PerAddress: 60,
			Handshake:  time.Minute,
			Idle:       time.Hour,
			Total:      time.Hour,
			Width:      200,
			Height:     60,
			Size:       256,
			Threads:    1,
		},
		HostKey:     filepath.Join(t.TempDir(), "key"),
		Log:         new(record),
		NewExplorer: tui.New,
	}
}

// start serves on a free loopback port.
func start(t testing.TB, changes ...func(*Config)) host {
	c := config(t)
	for _, change := range changes {
		change(&c)
	}
	s, err := New(c)
	check(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	done := make(chan error, 1)
	go func() { done <- s.Serve(ctx, listener) }()
	stop := sync.OnceFunc(func() {
		cancel()
		check(t, <-done)
	})
	h := host{s, listener.Addr().String(), c.Log.(*record), stop}
	t.Cleanup(h.stop)
	return h
}

// guest is a client on its own connection.
type guest struct {
	*gossh.Client
	conn *net.TCPConn
}

func (h host) socket(t testing.TB) *net.TCPConn {
	conn, err := net.Dial("tcp", h.address)
	check(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	return conn.(*net.TCPConn)
}

func (h host) logIn(conn net.Conn, user string, auth ...gossh.AuthMethod) (*gossh.Client, error) {
	known := gossh.FixedHostKey(h.ssh.HostSigners[0].PublicKey())
	config := &gossh.ClientConfig{User: user, Auth: auth, HostKeyCallback: known}
	client, channels, requests, err := gossh.NewClientConn(conn, h.address, config)
	if err != nil {
		return nil, err
	}
	return gossh.NewClient(client, channels, requests), nil
}

func (h host) dial(t testing.TB, user string, auth ...gossh.AuthMethod) (guest, error) {
	conn := h.socket(t)
	client, err := h.logIn(conn, user, auth...)
	return guest{client, conn}, err
}

func (h host) connect(t testing.TB) guest {
	g, err := h.dial(t, "guest")
	check(t, err)
	return g
}

type visitor struct {
	guest
	record
	session *gossh.Session
	keys    io.Writer
}

// open prepares a session at 80×24, or without a terminal if term is empty.
func (g guest) open(t testing.TB, term string) *visitor {
	v := &visitor{guest: g}
	var err error
	v.session, err = g.NewSession()
	check(t, err)
	if term != "" {
		check(t, v.session.RequestPty(term, 24, 80, nil))
	}
	v.session.Stdout, v.session.Stderr = v, v
	v.keys, err = v.session.StdinPipe()
	check(t, err)
	return v
}

func (v *visitor) start(t testing.TB, command string) *visitor {
	check(t, v.session.Start(command))
	return v
}

func (h host) join(t testing.TB, command string) *visitor {
	return h.connect(t).open(t, "xterm-256color").start(t, command)
}

func (v *visitor) press(t testing.TB, keys string) {
	_, err := io.WriteString(v.keys, keys)
	check(t, err)
}

// shows waits until the output so far, on a terminal of the given size, matches.
func (v *visitor) shows(t testing.TB, width, height int, pattern string) {
	t.Helper()
	want := regexp.MustCompile(pattern)
	v.displays(t, width, height, pattern, func(screen *vt.Emulator) bool { return want.MatchString(screen.String()) })
}

// displays is shows for any condition.
func (v *visitor) displays(t testing.TB, width, height int, what string, holds func(*vt.Emulator) bool) {
	t.Helper()
	screen, played := vt.NewEmulator(width, height), 0
	// The emulator's answers to queries go nowhere.
	go func() { _, _ = io.Copy(io.Discard, screen) }()
	defer func() { _ = screen.InputPipe().(io.Closer).Close() }()
	eventually(t, what, func() bool {
		n, err := screen.WriteString(v.String()[played:])
		played += n
		return err == nil && holds(screen)
	})
}

// isRestored checks that the output so far has undone the explorer's modes.
func (v *visitor) isRestored(t testing.TB) {
	t.Helper()
	out := v.String()
	for set, reset := range map[string]string{
		ansi.SetModeAltScreenSaveCursor: ansi.ResetModeAltScreenSaveCursor,
		ansi.HideCursor:                 ansi.ShowCursor,
		ansi.SetModeMouseButtonEvent:    ansi.ResetModeMouseButtonEvent,
		ansi.SetModeBracketedPaste:      ansi.ResetModeBracketedPaste,
	} {
		if strings.LastIndex(out, set) > strings.LastIndex(out, reset) {
			t.Errorf("the terminal was left with %q", set)
		}
	}
}

// goroutinesReturn waits until there are no more than before.
func goroutinesReturn(t testing.TB, before int) {
	t.Helper()
	eventually(t, "the goroutines to end", func() bool { return runtime.NumGoroutine() <= before })
}

// atRest returns the number of goroutines of a server that has had a visitor.
func (h host) atRest(t testing.TB) int {
	check(t, h.connect(t).Close())
	eventually(t, "the place to be free", func() bool { return h.connections.count() == 0 })
	time.Sleep(50 * time.Millisecond)
	return runtime.NumGoroutine()
}
