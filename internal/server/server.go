// Package server serves the explorer over SSH. A visitor's explorer is built
// without file access, and the server knows no request but a terminal session.
package server

import (
	"context"
	"fmt"
	"io"
	"log"
	"net"
	"slices"
	"sync"
	"time"

	tea "charm.land/bubbletea/v2"
	"charm.land/ssh"
	"charm.land/wish/v2"

	"gapscope/internal/job"
	"gapscope/tui"
)

const (
	// grace is how long a visitor who must go gets to read the last screen.
	grace = time.Second
	// Beyond spare times the visitor limits, connections are dropped unanswered.
	spare = 2
)

// Limits bound what visitors can use.
type Limits struct {
	Visitors, PerAddress   int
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
	// Keys admit their owners. With none, everyone is admitted.
	Keys []ssh.PublicKey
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
	s := &Server{Config: c, log: log.New(c.Log, "", log.LstdFlags), budget: job.NewBudget(c.Threads)}
	s.connections.most, s.connections.each = spare*c.Visitors+8, spare*c.PerAddress+8
	s.visitors.most, s.visitors.each = c.Visitors, c.PerAddress
	if _, err := s.choose(nil); err != nil {
		return nil, err
	}
	options := []ssh.Option{wish.WithHostKeyPath(c.HostKey)}
	if len(c.Keys) > 0 {
		options = append(options, wish.WithPublicKeyAuth(func(_ ssh.Context, key ssh.PublicKey) bool {
			return slices.ContainsFunc(c.Keys, func(known ssh.PublicKey) bool { return ssh.KeysEqual(known, key) })
		}))
	}
	var err error
	if s.ssh, err = wish.NewServer(options...); err != nil {
		return nil, fmt.Errorf("the host key %s: %w", c.HostKey, err)
	}
	// A connection that never opens a session times out like an idle visitor.
	s.ssh.HandshakeTimeout, s.ssh.IdleTimeout, s.ssh.MaxTimeout = c.Handshake, c.Idle+2*grace, c.Handshake+c.Total+2*grace
	return s, nil
}

// Serve accepts visitors until ctx ends, then sees them off and returns.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	s.ssh.Handler = func(session ssh.Session) { s.visit(ctx, session) }
	s.ssh.ConnCallback = func(_ ssh.Context, conn net.Conn) net.Conn {
		leave, ok := s.connections.enter(conn.RemoteAddr())
		if !ok {
			return nil
		}
		return counted{conn, leave}
	}
	failed := make(chan error, 1)
	go func() { failed <- s.ssh.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	// Whatever is still open after the grace is cut off, so errors change nothing.
	_ = listener.Close()
	patience, cancel := context.WithTimeout(context.Background(), grace)
	defer cancel()
	_ = s.ssh.Shutdown(patience)
	_ = s.ssh.Close()
	return nil
}

// counted is a connection that gives its place back when closed.
type counted struct {
	net.Conn
	leave func()
}

func (c counted) Close() error {
	c.leave()
	return c.Conn.Close()
}

// headcount admits so many in all, and so many from each address.
type headcount struct {
	most, each int
	mu         sync.Mutex
	hosts      []string
}

func (h *headcount) enter(address net.Addr) (leave func(), ok bool) {
	host, _, _ := net.SplitHostPort(address.String())
	h.mu.Lock()
	defer h.mu.Unlock()
	same := 0
	for _, other := range h.hosts {
		if other == host {
			same++
		}
	}
	if len(h.hosts) >= h.most || same >= h.each {
		return nil, false
	}
	h.hosts = append(h.hosts, host)
	return sync.OnceFunc(func() {
		h.mu.Lock()
		defer h.mu.Unlock()
		i := slices.Index(h.hosts, host)
		h.hosts = slices.Delete(h.hosts, i, i+1)
	}), true
}

func (h *headcount) count() int {
	h.mu.Lock()
	defer h.mu.Unlock()
	return len(h.hosts)
}
