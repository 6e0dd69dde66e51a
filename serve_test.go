//go:build !windows

package main_test

import (
	"bufio"
	"errors"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/crypto/ssh"
)

// serve starts the real server on a free loopback port, and returns the command
// that it prints.
func serve(t *testing.T, args ...string) (server *exec.Cmd, join []string) {
	t.Helper()
	server = serveCommand(t, args...)
	return server, startServer(t, server)
}

func serveCommand(t *testing.T, args ...string) *exec.Cmd {
	base := []string{"serve", "--listen", "127.0.0.1:0", "--host-key", filepath.Join(t.TempDir(), "key")}
	return exec.CommandContext(t.Context(), binary, append(base, args...)...)
}

func startServer(t *testing.T, server *exec.Cmd) (join []string) {
	t.Helper()
	// A child inherits a signal that is ignored, but not one that is caught.
	caught := make(chan os.Signal, 1)
	signal.Notify(caught, syscall.SIGHUP)
	defer signal.Stop(caught)
	out, err := server.StdoutPipe()
	check(t, err)
	check(t, server.Start())
	t.Cleanup(func() { _ = server.Wait() })
	for lines := bufio.NewScanner(out); lines.Scan(); {
		join = strings.Fields(lines.Text())
		if len(join) == 4 && join[0] == "ssh" {
			return join
		}
	}
	t.Fatal("no ssh command was printed")
	return nil
}

func dial(t *testing.T, join []string) *ssh.Session {
	t.Helper()
	config := &ssh.ClientConfig{HostKeyCallback: ssh.InsecureIgnoreHostKey(), Timeout: time.Minute}
	port, host := join[2], join[3]
	client, err := ssh.Dial("tcp", host+":"+port, config)
	check(t, err)
	t.Cleanup(func() { _ = client.Close() })
	session, err := client.NewSession()
	check(t, err)
	return session
}

// visit starts an explorer, and waits for its first byte.
func visit(t *testing.T, join []string) (io.Writer, io.Reader) {
	t.Helper()
	session := dial(t, join)
	keys, errKeys := session.StdinPipe()
	screen, errScreen := session.StdoutPipe()
	check(t, errors.Join(errKeys, errScreen, session.RequestPty("xterm", 24, 80, nil), session.Shell()))
	_, err := screen.Read(make([]byte, 1))
	check(t, err)
	return keys, screen
}

// Such a client is cut off after the server's grace of one second.
func TestASignalEndsTheServerThoughAClientLingers(t *testing.T) {
	for _, signal := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		server, join := serve(t)
		dial(t, join)
		check(t, server.Process.Signal(signal))
		if err := server.Wait(); err != nil {
			t.Errorf("after %v: %v", signal, err)
		}
	}
}

// A terminal that closes sends SIGHUP twice, and ends the reader of the log too.
func TestAClosedTerminalEndsTheServerInOrder(t *testing.T) {
	server := serveCommand(t)
	log, err := server.StderrPipe()
	check(t, err)
	_, screen := visit(t, startServer(t, server))
	check(t, errors.Join(log.Close(), server.Process.Signal(syscall.SIGHUP)))
	if out, err := io.ReadAll(screen); err != nil || !strings.Contains(string(out), "the server is shutting down") {
		t.Errorf("the visitor was not told (%v)", err)
	}
	check(t, errors.Join(server.Process.Signal(syscall.SIGHUP), server.Wait()))
}

func TestUnderNohupTheServerOutlivesItsTerminal(t *testing.T) {
	server := exec.CommandContext(t.Context(), "nohup", serveCommand(t).Args...)
	join := startServer(t, server)
	check(t, server.Process.Signal(syscall.SIGHUP))
	keys, screen := visit(t, join)
	_, err := io.WriteString(keys, "q")
	check(t, err)
	if out, err := io.ReadAll(screen); err != nil || strings.Contains(string(out), "shutting down") {
		t.Errorf("the server shut down (%v)", err)
	}
}

func TestAClassroomWithOpenSSH(t *testing.T) {
	client, err := exec.LookPath("ssh")
	if err != nil {
		t.Skip("OpenSSH is not installed")
	}
	folder := filepath.Join(t.TempDir(), "secret")
	check(t, os.Mkdir(folder, 0o700))
	table := filepath.Join(folder, "secret.csv")
	experiment := filepath.Join(folder, "lecture.toml")
	check(t, os.WriteFile(table, []byte("name,rooms,price\na,1,100\nb,2,210\nc,3,290\n"), 0o600))
	output(t, "solve", "lasso", "--data", table, "--target", "price", "--save", experiment)
	server, join := serve(t, "--experiment", experiment, "--first", "lecture")

	options := []string{
		"-F", "none",
		"-o", "IdentityAgent=none",
		"-o", "StrictHostKeyChecking=accept-new",
		"-o", "UserKnownHostsFile=" + filepath.Join(t.TempDir(), "known"),
	}
	s := launchProgram(t, client, append(options, join[1:]...)...)
	for _, step := range [][2]string{
		{"", "(?s)lasso · lecture.*optimal"},
		{"C", "The data is the host's"},
		{"x5", "rooms"},
		{"i", "lecture +The host's"},
	} {
		s.press(step[0])
		s.see(step[1])
		s.until("no path of the host", func() bool { return !strings.Contains(s.screen.String(), "secret") })
	}
	check(t, server.Process.Signal(syscall.SIGTERM))
	s.see("the server is shutting down")
	s.endsCleanly()
	check(t, server.Wait())
}
