package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"
	"charm.land/ssh"
	"github.com/charmbracelet/colorprofile"

	"gapscope/internal/app/colour"
	"gapscope/internal/base/text"
	"gapscope/tui"
)

// flushRate is how often a second a changed screen is sent.
const flushRate = 30

// The size of a terminal that does not tell its own.
const usualWidth, usualHeight = 80, 24

// Why a visit ends.
var (
	errIdle     = errors.New("you were idle for too long")
	errTimeIsUp = errors.New("your time is up")
	errClosing  = errors.New("the server is shutting down")
	errLeft     = errors.New("left")
)

// visit serves one session. What a visitor wrote reaches the log only in quotes.
func (s *Server) visit(serving context.Context, session ssh.Session) {
	conn := connectionOf(session.Context())
	// A client that has stopped reading blocks every write until it is hung up on.
	hangUp := func() { conn.hangUpAfter(drainTime) }
	refuse := func(reason string) {
		hangUp()
		s.log.Printf("%s refused: %.200q", session.RemoteAddr(), reason)
		fmt.Fprintf(session.Stderr(), "gapscope: %.400s\n", text.Plain(reason))
		_ = session.Exit(1)
	}
	pty, _, hasTerminal := session.Pty()
	if !hasTerminal {
		refuse("the explorer needs a terminal; connect with ssh -t")
		return
	}
	leave, ok := s.visitors.enter(session.RemoteAddr())
	if !ok {
		refuse(fullMessage)
		return
	}
	defer leave()
	options, err := s.choose(session.RawCommand())
	if err != nil {
		refuse(err.Error())
		return
	}

	s.log.Printf("%s arrived as %.40q", session.RemoteAddr(), session.User())
	conn.keepOpen()
	ctx, end := context.WithCancelCause(session.Context())
	context.AfterFunc(ctx, hangUp)
	defer end(errLeft)
	defer context.AfterFunc(serving, func() { end(errClosing) })()
	defer time.AfterFunc(s.Total, func() { end(errTimeIsUp) }).Stop()
	idle := time.AfterFunc(s.Idle, func() { end(errIdle) })
	defer idle.Stop()

	keys := &keyboard{Reader: session, active: func() { idle.Reset(s.Idle) }, gone: func() { end(errLeft) }}
	err = s.explore(ctx, session, keys, pty, options)
	cause := cmp.Or(context.Cause(ctx), err, errLeft)
	if errors.Is(cause, context.Canceled) {
		cause = errLeft
	}
	s.log.Printf("%s ended: %.200q", session.RemoteAddr(), cause.Error())
	switch {
	case ctx.Err() == nil && err != nil:
		refuse("an internal error ended your visit")
	case !errors.Is(cause, errLeft):
		fmt.Fprintf(session, "gapscope: %v. Goodbye!\n", cause)
	}
}

// explore runs one explorer until it quits, panics or ctx ends.
func (s *Server) explore(ctx context.Context, session ssh.Session, keys io.Reader, pty ssh.Pty, o tui.Options) error {
	model, stop := s.NewExplorer(ctx, o)
	defer stop()
	fit := func(w ssh.Window) tea.WindowSizeMsg {
		width := max(1, cmp.Or(w.Width, usualWidth))
		height := max(1, cmp.Or(w.Height, usualHeight))
		return tea.WindowSizeMsg{Width: min(width, s.Width), Height: min(height, s.Height)}
	}
	conn := connectionOf(session.Context())
	screen := io.Writer(session)
	// The session adds a return to each line feed, which Bubble Tea expects
	// everywhere but on Windows.
	if runtime.GOOS == "windows" {
		screen = conn.channel
	}
	size := fit(pty.Window)
	environment := colour.Environment(append(session.Environ(), "TERM="+pty.Term))
	profile := colorprofile.Env(environment)
	output := newLink(screen)
	go output.probe(ctx, conn.channel)
	model = &dropper{explorer: model, link: output, environment: environment, profile: profile, width: size.Width}
	program := tea.NewProgram(model,
		// Keys come through forward. But with no input at all, the program would not query the terminal.
		tea.WithInput(strings.NewReader("")),
		tea.WithOutput(marginResetter{output}),
		tea.WithEnvironment(environment),
		tea.WithColorProfile(profile),
		tea.WithWindowSize(size.Width, size.Height),
		tea.WithFPS(flushRate),
		tea.WithFilter(new(pacer).filter),
		tea.WithoutSignalHandler(),
		// A picture in real pixels is not made of rows that could be held back for a slow link.
		tea.WithImageProtocol(tea.ImageProtocolHalfBlocks),
	)
	// Send waits for the program to start; before that, program.Quit does nothing.
	defer context.AfterFunc(ctx, func() { program.Send(tea.Quit()) })()
	go forward(ctx, keys, pty.Term, program)
	go func() {
		for window := range conn.resizes {
			program.Send(fit(window))
		}
	}()
	_, err := program.Run()
	return err
}
