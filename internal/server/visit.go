package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"
	"charm.land/ssh"
	"github.com/charmbracelet/colorprofile"

	"gapscope/internal/spec"
	"gapscope/internal/text"
	"gapscope/problems"
	"gapscope/tui"
)

const (
	// Each visitor gets a frame every frameShare for each visitor there is, but
	// no more often than fastestFrame. Keys are answered between frames.
	frameShare   = 8 * time.Millisecond
	fastestFrame = 40 * time.Millisecond
	// flushRate is how often a second a changed screen is sent.
	flushRate = 30
)

var (
	errIdle     = errors.New("you were idle for too long")
	errTimeIsUp = errors.New("your time is up")
	errClosing  = errors.New("the server is shutting down")
	errLeft     = errors.New("left")
)

// choose finds what a visitor asked for: an experiment, or a problem and perhaps
// one of its instances.
func (s *Server) choose(words []string) (tui.Options, error) {
	o := tui.Options{Offers: s.Offers, Budget: s.budget, MaxSize: s.Size, FrameInterval: func() time.Duration {
		return max(fastestFrame, frameShare*time.Duration(s.visitors.count()))
	}}
	if len(words) == 0 {
		words = strings.Fields(s.First)
	}
	for _, offer := range s.Offers {
		if offer.Name == strings.Join(words, " ") {
			o.Instance, o.Settings = offer.Instance, offer.Settings
			return o, nil
		}
	}
	words = append(words, "", "")
	var err error
	o.Instance, err = problems.Open(spec.Input{Problem: words[0], Instance: words[1]}, nil)
	return o, err
}

func (s *Server) visit(serving context.Context, session ssh.Session) {
	pty, resizes, hasTerminal := session.Pty()
	refuse := func(reason string) {
		s.log.Printf("%s refused: %.200q", session.RemoteAddr(), reason)
		fmt.Fprintf(session.Stderr(), "gapscope: %.400s\n", text.Plain(reason))
		_ = session.Exit(1)
	}
	if !hasTerminal {
		refuse("the explorer needs a terminal; connect with ssh -t")
		return
	}
	leave, ok := s.visitors.enter(session.RemoteAddr())
	if !ok {
		refuse("sorry, the server is full; please try again in a few minutes")
		return
	}
	defer leave()
	command := session.RawCommand()
	options, err := s.choose(strings.Fields(command[:min(len(command), 200)]))
	if err != nil {
		refuse(err.Error())
		return
	}

	s.log.Printf("%s arrived as %.40q", session.RemoteAddr(), session.User())
	ctx, end := context.WithCancelCause(session.Context())
	defer end(errLeft)
	defer context.AfterFunc(serving, func() { end(errClosing) })()
	defer time.AfterFunc(s.Total, func() { end(errTimeIsUp) }).Stop()
	idle := time.AfterFunc(s.Idle, func() { end(errIdle) })
	defer idle.Stop()
	// A client that has stopped reading blocks every write until it is hung up on.
	defer context.AfterFunc(ctx, func() {
		time.AfterFunc(grace, func() {
			if conn, ok := session.Context().Value(ssh.ContextKeyConn).(io.Closer); ok {
				_ = conn.Close()
			}
		})
	})()

	keys := keyboard{session, func() { idle.Reset(s.Idle) }, func() { end(errLeft) }}
	err = s.explore(ctx, session, keys, pty, resizes, options)
	cause := cmp.Or(context.Cause(ctx), err, errLeft)
	s.log.Printf("%s ended: %.200q", session.RemoteAddr(), cause.Error())
	switch {
	case ctx.Err() == nil && err != nil:
		refuse("an internal error ended your visit")
	case !errors.Is(cause, errLeft):
		fmt.Fprintf(session, "gapscope: %v. Goodbye!\n", cause)
	}
}

// explore runs one explorer until it quits, panics or ctx ends.
func (s *Server) explore(ctx context.Context, out ssh.Session, in io.Reader, pty ssh.Pty, resizes <-chan ssh.Window, o tui.Options) error {
	model, stop := s.NewExplorer(ctx, o)
	defer stop()
	fit := func(w ssh.Window) tea.WindowSizeMsg {
		return tea.WindowSizeMsg{Width: min(max(1, cmp.Or(w.Width, 80)), s.Width), Height: min(max(1, cmp.Or(w.Height, 24)), s.Height)}
	}
	size, environment := fit(pty.Window), append(out.Environ(), "TERM="+pty.Term)
	program := tea.NewProgram(model,
		tea.WithInput(in), tea.WithOutput(out), tea.WithEnvironment(environment), tea.WithColorProfile(colorprofile.Env(environment)),
		tea.WithWindowSize(size.Width, size.Height), tea.WithFPS(flushRate), tea.WithoutSignalHandler())
	defer context.AfterFunc(ctx, program.Quit)()
	// The channel closes with the session, and blocks it unless it is drained.
	go func() {
		for window := range resizes {
			program.Send(fit(window))
		}
	}()
	_, err := program.Run()
	return err
}

// keyboard notes a visitor's activity, and the end of their input.
type keyboard struct {
	io.Reader
	active, gone func()
}

func (k keyboard) Read(p []byte) (int, error) {
	n, err := k.Reader.Read(p)
	if err != nil {
		k.gone()
	} else {
		k.active()
	}
	return n, err
}
