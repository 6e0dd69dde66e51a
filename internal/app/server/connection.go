package server

import (
	"context"
	"encoding/binary"
	"io"
	"net"
	"sync/atomic"
	"time"

	"charm.land/ssh"
	gossh "golang.org/x/crypto/ssh"
)

const (
	fullMessage = "sorry, the server is full; please try again in a few minutes"
	// A session may pass on so many requests, each of so many bytes. OpenSSH sends
	// a terminal, its locale and a command.
	mostRequests, longestRequest = 64, 4096
)

// connection holds a place until it is closed, and carries one session.
type connection struct {
	net.Conn
	leave func()
	// deadline closes it. Keepalives do not put that off; only a visit does.
	deadline *time.Timer
	// A shutdown closes it after the grace, unless ignoreShutdown has been called.
	ignoreShutdown func() bool

	opened  atomic.Bool
	channel gossh.Channel
	// resizes holds the newest size that has not been taken. It closes with the session.
	resizes chan ssh.Window
}

type connectionKey struct{}

func connectionOf(ctx ssh.Context) *connection { return ctx.Value(connectionKey{}).(*connection) }

func (s *Server) admit(serving context.Context, ctx ssh.Context, conn net.Conn) net.Conn {
	leave, ok := s.connections.enter(conn.RemoteAddr())
	if !ok {
		turnAway(conn)
		return nil
	}
	c := &connection{Conn: conn, leave: leave, resizes: make(chan ssh.Window, 1)}
	c.deadline = c.hangUpAfter(s.Handshake)
	c.ignoreShutdown = context.AfterFunc(serving, func() { c.hangUpAfter(grace) })
	ctx.SetValue(connectionKey{}, c)
	return c
}

// hangUpAfter sets a time to close the connection. Of several, the earliest counts.
func (c *connection) hangUpAfter(wait time.Duration) *time.Timer {
	return time.AfterFunc(wait, func() {
		c.leave()
		_ = c.Conn.Close()
	})
}

// keepOpen cancels the hang-ups that are meant for a connection without a visit.
func (c *connection) keepOpen() {
	c.deadline.Stop()
	c.ignoreShutdown()
}

func (c *connection) Close() error {
	c.keepOpen()
	c.leave()
	return c.Conn.Close()
}

// turnAway says that the server is full without the cost of a key exchange: a
// disconnect message may follow the version line in the clear (RFC 4253, sections
// 6 and 11.1).
func turnAway(conn net.Conn) {
	const (
		tooManyConnections = 12
		// A packet starts with its length and that of its padding, and is padded to whole blocks.
		header, block, leastPadding = 5, 8, 4
		// longestGreeting limits what is read from the client.
		longestGreeting = 1 << 14
	)
	payload := gossh.Marshal(struct {
		Reason            uint32 `sshtype:"1"`
		Message, Language string
	}{tooManyConnections, fullMessage, ""})
	padding := leastPadding + (block-(header+len(payload)+leastPadding)%block)%block
	out := []byte("SSH-2.0-gapscope\r\n")
	out = binary.BigEndian.AppendUint32(out, uint32(1+len(payload)+padding))
	out = append(out, byte(padding))
	out = append(out, payload...)
	out = append(out, make([]byte, padding)...)
	// Closing with the client's greeting unread would reset the connection, and
	// could lose the message. Nothing can be done about a client that has gone.
	_ = conn.SetDeadline(time.Now().Add(grace / 2))
	_, _ = conn.Write(out)
	_, _ = io.CopyN(io.Discard, conn, longestGreeting)
}

// openSession accepts a connection's first session, and no other.
func openSession(server *ssh.Server, conn *gossh.ServerConn, channel gossh.NewChannel, ctx ssh.Context) {
	c := connectionOf(ctx)
	if c.opened.Swap(true) {
		_ = channel.Reject(gossh.ResourceShortage, "one session to a connection")
		return
	}
	ssh.DefaultSessionHandler(server, conn, boundedSession{channel, c}, ctx)
}

// boundedSession is a session whose requests are bounded. The library would keep every
// variable that is sent, and would block for good on a resize that nobody takes.
type boundedSession struct {
	gossh.NewChannel
	connection *connection
}

func (s boundedSession) Accept() (gossh.Channel, <-chan *gossh.Request, error) {
	channel, requests, err := s.NewChannel.Accept()
	if err != nil {
		return nil, nil, err
	}
	c := s.connection
	c.channel = channel
	passed := make(chan *gossh.Request)
	go func() {
		defer close(passed)
		defer close(c.resizes)
		count := 0
		for r := range requests {
			switch {
			case r.Type == "window-change":
				_ = r.Reply(c.resize(r.Payload), nil)
			case count >= mostRequests || len(r.Payload) > longestRequest:
				_ = r.Reply(false, nil)
			default:
				count++
				passed <- r
			}
		}
		// The client has closed the session, so it has all the output that it wants.
		c.hangUpAfter(grace)
	}()
	return channel, passed, nil
}

// resize takes the payload of a window-change request (RFC 4254, section 6.7).
func (c *connection) resize(payload []byte) bool {
	var size struct{ Columns, Rows, Width, Height uint32 }
	if gossh.Unmarshal(payload, &size) != nil {
		return false
	}
	select {
	case <-c.resizes:
	default:
	}
	c.resizes <- ssh.Window{Width: int(size.Columns), Height: int(size.Rows)}
	return true
}
