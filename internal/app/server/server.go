// Package server serves the explorer over SSH. A visitor's explorer is built
// without file access, and the server knows no request but a terminal session.
package server

import (
	"context"
	"errors"
	"io"
	"log"
	"net"
	"time"

	tea "charm.land/bubbletea/v2"
	"charm.land/ssh"
	"charm.land/wish/v2"
	gossh "golang.org/x/crypto/ssh"

	"gapscope/internal/job"
	"gapscope/tui"
)

const (
	// drainTime is how long the end of a visit may take to reach the client.
	drainTime = 3 * time.Second
	// grace is how long a client with nothing left to receive gets to hang up.
	grace = time.Second
)

// Limits bound what visitors can use.
type Limits struct {
	Visitors, PerAddress int
	// Handshake is the time from connecting to asking for an explorer.
	Handshake, Idle, Total time.Duration
	Width, Height          int
	// Size caps generated instances, and Threads the solvers of all visitors.
	Size, Threads int
}

// Config describes a server.
type Config struct {
	Limits
	// HostKey is the path of the host key, which is created if it is missing.
	HostKey string
	// Keys admit their owners and nobody else. With none, everyone is admitted,
	// but beyond loopback only if Public is set.
	Keys   []ssh.PublicKey
	Public bool
	// Offers are the host's experiments. First names what opens by default.
	Offers []tui.Offer
	First  string
	Log    io.Writer
	// NewExplorer is [tui.New].
	NewExplorer func(context.Context, tui.Options) (tea.Model, func())
}

// Server is an SSH server for explorers.
type Server struct {
	Config
	ssh                   *ssh.Server
	log                   *log.Logger
	budget                *job.Budget
	connections, visitors headcount
}

// New checks the configuration and loads the host key.
func New(c Config) (*Server, error) {
	leastCount := min(c.Visitors, c.PerAddress, c.Width, c.Height, c.Size, c.Threads)
	leastTime := min(c.Handshake, c.Idle, c.Total)
	if leastCount < 1 || leastTime <= 0 {
		return nil, errors.New("every limit must be above zero")
	}
	s := &Server{
		Config:      c,
		log:         log.New(c.Log, "", log.LstdFlags),
		budget:      job.NewBudget(c.Threads),
		visitors:    headcount{most: c.Visitors, each: c.PerAddress},
		connections: headcount{most: withSpare(c.Visitors), each: withSpare(c.PerAddress)},
	}
	if err := s.checkOffers(); err != nil {
		return nil, err
	}
	signer, err := hostKey(c.HostKey)
	if err != nil {
		return nil, err
	}
	options := []ssh.Option{func(server *ssh.Server) error {
		server.AddHostKey(signer)
		// With this one handler and no others, nothing can be forwarded.
		server.ChannelHandlers = map[string]ssh.ChannelHandler{"session": openSession}
		server.RequestHandlers = map[string]ssh.RequestHandler{}
		server.SubsystemHandlers = map[string]ssh.SubsystemHandler{}
		return nil
	}}
	if len(c.Keys) > 0 {
		options = append(options, wish.WithPublicKeyAuth(s.knows))
	}
	s.ssh, err = wish.NewServer(options...)
	return s, err
}

// Fingerprint is what a visitor's client shows of the host key on the first visit.
func (s *Server) Fingerprint() string {
	return gossh.FingerprintSHA256(s.ssh.HostSigners[0].PublicKey())
}

// Serve accepts visitors until ctx ends. It then tells them so, closes their sessions and returns.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	if err := s.MayListen(listener.Addr()); err != nil {
		return errors.Join(err, listener.Close())
	}
	s.ssh.ConnCallback = func(client ssh.Context, conn net.Conn) net.Conn { return s.admit(ctx, client, conn) }
	s.ssh.Handler = func(session ssh.Session) { s.visit(ctx, session) }
	failed := make(chan error, 1)
	go func() { failed <- s.ssh.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	// Whatever is still open after drainTime is cut off, so errors change nothing.
	_, _ = listener.Close(), <-failed
	draining, cancel := context.WithTimeout(context.Background(), drainTime)
	defer cancel()
	_ = s.ssh.Shutdown(draining)
	_ = s.ssh.Close()
	return nil
}
