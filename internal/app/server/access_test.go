package server

import (
	"context"
	"crypto/ed25519"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"charm.land/ssh"
	gossh "golang.org/x/crypto/ssh"
	"golang.org/x/text/encoding/unicode"

	"gapscope/internal/base/text"
	"gapscope/tui"
)

// elsewhere is a loopback listener that claims another address.
type elsewhere struct{ net.Listener }

func (elsewhere) Addr() net.Addr { return &net.TCPAddr{IP: net.IPv4zero, Port: 2222} }

func signer(t *testing.T, seed byte) gossh.Signer {
	s, err := gossh.NewSignerFromKey(ed25519.NewKeyFromSeed(slices.Repeat([]byte{seed}, 32)))
	check(t, err)
	return s
}

func TestBeyondLoopbackTheHostMustSayWhoIsWelcome(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for name, change := range map[string]func(*Config){
		"closed": func(*Config) {},
		"public": func(c *Config) { c.Public = true },
		"keys":   func(c *Config) { c.Keys = []ssh.PublicKey{signer(t, 1).PublicKey()} },
	} {
		c := config(t)
		change(&c)
		s, err := New(c)
		check(t, err)
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		check(t, err)
		if err := s.Serve(ended, elsewhere{listener}); (err != nil) != (name == "closed") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestOnlyListedKeysEnter(t *testing.T) {
	path := filepath.Join(t.TempDir(), "keys")
	line := string(gossh.MarshalAuthorizedKey(signer(t, 1).PublicKey()))
	read := func(content string) ([]ssh.PublicKey, error) {
		check(t, os.WriteFile(path, []byte(content), 0o600))
		return ReadKeys(path)
	}
	for _, bad := range []string{"", "# nobody\n", line + "half a key\n", `from="127.0.0.1" ` + line} {
		if _, err := read(bad); err == nil {
			t.Errorf("%q was accepted", bad)
		}
	}
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(line + line)
	check(t, err)
	for _, two := range []string{wide, strings.ReplaceAll(line+line, "\n", "\r")} {
		if keys, err := read(two); len(keys) != 2 {
			t.Errorf("%q gave %d keys and %v", two, len(keys), err)
		}
	}
	keys, err := read("\ufeff# the class\r\n" + strings.ReplaceAll(line, "\n", "\r\n"))
	check(t, err)
	h := start(t, func(c *Config) { c.Keys = keys })
	_, anonymous := h.dial(t, "guest", gossh.Password(""))
	_, stranger := h.dial(t, "guest", gossh.PublicKeys(signer(t, 2)))
	member, err := h.dial(t, "guest", gossh.PublicKeys(signer(t, 1)))
	if anonymous == nil || stranger == nil || err != nil {
		t.Fatal(anonymous, stranger, err)
	}
	member.open(t, "xterm").start(t, "").see(t, "shapes")
}

func TestTheHostKeyIsPrivateAndStaysAndItsFolderIsLeftAlone(t *testing.T) {
	c := config(t)
	folder := filepath.Dir(c.HostKey)
	check(t, os.Chmod(folder, 0o755))
	first, err := New(c)
	check(t, err)
	again, err := New(c)
	check(t, err)
	if first.Fingerprint() != again.Fingerprint() {
		t.Error("the host key changed")
	}
	for path, want := range map[string]os.FileMode{c.HostKey: 0o600, folder: 0o755} {
		if info, err := os.Stat(path); err != nil || runtime.GOOS != "windows" && info.Mode().Perm() != want {
			t.Errorf("%s: %v, %v", path, info, err)
		}
	}
	check(t, os.WriteFile(c.HostKey, []byte("notes"), 0o600))
	_, err = New(c)
	if content, _ := os.ReadFile(c.HostKey); err == nil || string(content) != "notes" {
		t.Errorf("a file that is no key gave %v, and now holds %q", err, content)
	}
}

func TestOnlyTheExplorerIsOnOffer(t *testing.T) {
	h := start(t, func(c *Config) {
		c.NewExplorer = func(ctx context.Context, o tui.Options) (tea.Model, func()) {
			if o.Files != nil {
				t.Error("a visitor has file access")
			}
			return tui.New(ctx, o)
		}
	})
	h.join(t, "ls").see(t, "unknown problem")
	h.join(t, "linf --matrix A.csv").see(t, "runs no commands")
	g := h.connect(t)
	_, forward := g.Dial("tcp", h.address)
	_, reverse := g.Listen("tcp", "127.0.0.1:0")
	sftp := g.open(t, "").session.RequestSubsystem("sftp")
	_, second := g.NewSession()
	if forward == nil || reverse == nil || sftp == nil || second == nil {
		t.Errorf("something was granted: %v, %v, %v, %v", forward, reverse, sftp, second)
	}
	v := h.join(t, "")
	v.press(t, "wo?")
	v.shows(t, 80, 24, "Everywhere")
	if strings.Contains(v.String(), "save") {
		t.Error("the help offers to save")
	}
}

func TestVisitorsTextStaysTextInTheLog(t *testing.T) {
	const hostile = "a\x1b]0;title\a\r\nforged\u202e\x9b"
	h := start(t)
	for _, command := range []string{"", strings.ReplaceAll(hostile, "\r\n", "")} {
		g, err := h.dial(t, hostile)
		check(t, err)
		g.open(t, "xterm").start(t, command)
		h.logged.see(t, "forged")
	}
	lines := strings.Split(strings.TrimSuffix(h.logged.String(), "\n"), "\n")
	if len(lines) != 2 || slices.ContainsFunc(lines, func(line string) bool { return line != text.Plain(line) }) {
		t.Errorf("the log has %q", lines)
	}
}
