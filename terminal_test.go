//go:build !windows

package main_test

import (
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
	"golang.org/x/term"
)

// patience is how long a test waits for the screen before it fails.
const patience = 30 * time.Second

// terminal is the program on a pseudo-terminal, seen through an emulator.
type terminal struct {
	t           testing.TB
	master, tty *os.File
	modeBefore  *term.State
	process     *os.Process
	exited      chan struct{}
	exitErr     error
	// poll is how often the screen is read while waiting.
	poll time.Duration

	mu     sync.Mutex
	screen *vt.Emulator
	// modes has those that the program last switched on.
	modes map[ansi.Mode]bool
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// binary is the program, built once for all tests.
var binary string

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "gapscope")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	binary = filepath.Join(folder, "gapscope")
	if out, err := exec.Command("go", "build", "-o", binary, ".").CombinedOutput(); err != nil {
		log.Panicf("%v\n%s", err, out)
	}
	m.Run()
}

// output runs the program to its end, which may be at a limit.
func output(t testing.TB, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), binary, args...)
	out, err := cmd.CombinedOutput()
	if err != nil && cmd.ProcessState.ExitCode() != 4 {
		t.Fatalf("%v: %v\n%s", args, err, out)
	}
	return string(out)
}

func launch(t testing.TB, args ...string) *terminal {
	t.Helper()
	return launchProgram(t, binary, args...)
}

func launchProgram(t testing.TB, program string, args ...string) *terminal {
	t.Helper()
	master, tty, err := pty.Open()
	check(t, err)
	s := &terminal{
		t:      t,
		poll:   10 * time.Millisecond,
		master: master,
		tty:    tty,
		exited: make(chan struct{}),
		screen: vt.NewEmulator(80, 24),
		modes:  map[ansi.Mode]bool{},
	}
	s.screen.SetCallbacks(vt.Callbacks{
		EnableMode:  func(m ansi.Mode) { s.modes[m] = true },
		DisableMode: func(m ansi.Mode) { delete(s.modes, m) },
	})
	check(t, pty.Setsize(master, &pty.Winsize{Cols: 80, Rows: 24}))
	s.modeBefore, err = term.GetState(int(master.Fd()))
	check(t, err)

	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Env = []string{"TERM=xterm-256color", "LANG=C.UTF-8", "HOME=" + t.TempDir()}
	cmd.Stdin = tty
	cmd.Stdout = tty
	cmd.Stderr = tty
	// Being the controlling terminal is what delivers a resize.
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	check(t, cmd.Start())
	s.process = cmd.Process
	go func() {
		s.exitErr = cmd.Wait()
		close(s.exited)
	}()
	go func() { _, _ = io.Copy(s, master) }()
	// The emulator answers the program's queries.
	go func() { _, _ = io.Copy(master, s.screen) }()
	t.Cleanup(func() {
		<-s.exited
		if answers, ok := s.screen.InputPipe().(io.Closer); ok {
			_ = answers.Close()
		}
		_, _ = tty.Close(), master.Close()
	})
	return s
}

func (s *terminal) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.screen.Write(p)
}

func (s *terminal) press(keys string) {
	s.t.Helper()
	_, err := s.master.WriteString(keys)
	check(s.t, err)
}

func (s *terminal) resize(width, height int) {
	s.t.Helper()
	s.mu.Lock()
	s.screen.Resize(width, height)
	s.mu.Unlock()
	check(s.t, pty.Setsize(s.master, &pty.Winsize{Cols: uint16(width), Rows: uint16(height)}))
}

// until waits for a condition, which may look at the emulator.
func (s *terminal) until(what string, holds func() bool) {
	s.t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(s.poll) {
		s.mu.Lock()
		done, shown := holds(), s.screen.String()
		s.mu.Unlock()
		if done {
			return
		}
		if time.Now().After(deadline) {
			s.t.Fatalf("gave up waiting for %s on\n%s", what, shown)
		}
	}
}

func (s *terminal) see(pattern string) {
	s.t.Helper()
	re := regexp.MustCompile(pattern)
	s.until(pattern, func() bool { return re.MatchString(s.screen.String()) })
}

func (s *terminal) quit(key string) {
	s.t.Helper()
	s.until("the alternate screen", s.screen.IsAltScreen)
	s.press(key)
	s.endsCleanly()
}

// endsCleanly waits for exit status 0, with the terminal as it was before.
func (s *terminal) endsCleanly() {
	s.t.Helper()
	select {
	case <-s.exited:
		check(s.t, s.exitErr)
	case <-time.After(patience):
		s.t.Fatal("the program did not end")
	}
	s.until("the main screen with its cursor, and no mouse or paste reports", func() bool {
		return !s.screen.IsAltScreen() && !s.screen.CursorHidden() &&
			!s.modes[ansi.ModeMouseButtonEvent] && !s.modes[ansi.ModeMouseAnyEvent] && !s.modes[ansi.ModeBracketedPaste]
	})
	after, err := term.GetState(int(s.master.Fd()))
	check(s.t, err)
	if !reflect.DeepEqual(after, s.modeBefore) {
		s.t.Errorf("the terminal was left in mode %v, not %v", after, s.modeBefore)
	}
}
