package cli

import (
	"bytes"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"charm.land/ssh"
	"github.com/spf13/cobra"

	"gapscope/internal/experiment"
	"gapscope/internal/formats"
	"gapscope/internal/server"
	"gapscope/internal/text"
	"gapscope/problems"
	"gapscope/tui"
)

type serveFlags struct {
	server.Config
	listen, keys string
	public       bool
	experiments  []string
}

func newServeCommand() *cobra.Command {
	var s serveFlags
	cmd := &cobra.Command{
		Use: "serve", Short: "Serve the explorer over SSH", Args: cobra.NoArgs,
		Example: "  gapscope serve\n  gapscope serve --listen :2222 --public --experiment lecture.toml --first lecture",
		RunE:    func(cmd *cobra.Command, _ []string) error { return s.serve(cmd) },
	}
	f := cmd.Flags()
	f.StringVar(&s.listen, "listen", "127.0.0.1:2222", "the address; beyond loopback it needs --authorized-keys or --public")
	f.StringVar(&s.HostKey, "host-key", "", "the host key, created if missing (default: gapscope/host_key in your configuration folder)")
	f.StringVar(&s.keys, "authorized-keys", "", "admit only the public keys in this file")
	f.BoolVar(&s.public, "public", false, "admit everyone who can reach the address")
	f.StringArrayVar(&s.experiments, "experiment", nil, "offer this saved experiment; may be repeated")
	f.StringVar(&s.First, "first", "", "what opens first: an experiment's name, or a problem")
	f.IntVar(&s.Visitors, "max-visitors", 64, "visitors at once")
	f.IntVar(&s.PerAddress, "max-per-address", 50, "visitors at once from one address, which a whole class may share")
	f.DurationVar(&s.Handshake, "handshake-timeout", 30*time.Second, "time to log in")
	f.DurationVar(&s.Idle, "idle-timeout", 20*time.Minute, "time without a key")
	f.DurationVar(&s.Total, "max-time", 3*time.Hour, "length of a visit")
	f.IntVar(&s.Width, "max-width", 240, "columns drawn")
	f.IntVar(&s.Height, "max-height", 80, "rows drawn")
	f.IntVar(&s.Size, "max-size", 256, "size of a generated instance")
	f.IntVar(&s.Threads, "threads", max(1, runtime.GOMAXPROCS(0)-1), "solver threads, shared by all visitors")
	return cmd
}

func (s *serveFlags) serve(cmd *cobra.Command) error {
	address, err := net.ResolveTCPAddr("tcp", s.listen)
	closed := cmd.Flags().Changed("authorized-keys")
	switch {
	case err != nil:
		return fmt.Errorf("--listen: %w", err)
	case closed && s.public:
		return errors.New("give either --authorized-keys or --public")
	case !address.IP.IsLoopback() && !closed && !s.public:
		return fmt.Errorf("%s can be reached from other machines; add --authorized-keys FILE, or --public to admit everyone", s.listen)
	case min(s.Visitors, s.PerAddress, s.Width, s.Height, s.Size, s.Threads) < 1 || min(s.Handshake, s.Idle, s.Total) <= 0:
		return errors.New("every limit must be above zero")
	case closed:
		if s.Keys, err = readKeys(s.keys); err != nil {
			return fmt.Errorf("--authorized-keys: %w", err)
		}
	}
	if err := s.prepare(); err != nil {
		return err
	}
	s.Log, s.NewExplorer = cmd.ErrOrStderr(), tui.New
	host, err := server.New(s.Config)
	if err != nil {
		return err
	}
	listener, err := net.ListenTCP("tcp", address)
	if err != nil {
		return asFailure(err)
	}
	name := address.IP.String()
	if address.IP == nil || address.IP.IsUnspecified() {
		name, _ = os.Hostname()
	}
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	fmt.Fprintf(cmd.OutOrStdout(), "Serving on %s. To join:\n\n  ssh -p %s %s\n\n", listener.Addr(), port, name)
	return asFailure(host.Serve(cmd.Context(), listener))
}

// prepare finds the host key and opens the experiments, once for all visitors.
func (s *serveFlags) prepare() error {
	if s.HostKey == "" {
		folder, err := os.UserConfigDir()
		if err != nil {
			return fmt.Errorf("give --host-key: %w", err)
		}
		s.HostKey = filepath.Join(folder, "gapscope", "host_key")
	}
	for _, path := range s.experiments {
		saved, err := experiment.Load(path)
		if err != nil {
			return err
		}
		instance, err := problems.Open(saved.Input, new(formats.Files))
		if err != nil {
			return err
		}
		name := text.Plain(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
		// The notes, and the instance's own name, tell of the host's files.
		instance.Name, instance.Notes = name, nil
		s.Offers = append(s.Offers, tui.Offer{Name: name, Instance: instance, Settings: saved.Settings})
	}
	return nil
}

func readKeys(path string) ([]ssh.PublicKey, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var keys []ssh.PublicKey
	for i, line := range bytes.Split(bytes.TrimPrefix(content, []byte("\ufeff")), []byte("\n")) {
		if line = bytes.TrimSpace(line); len(line) == 0 || line[0] == '#' {
			continue
		}
		key, _, options, _, err := ssh.ParseAuthorizedKey(line)
		if err != nil || len(options) > 0 {
			return nil, fmt.Errorf("%s, line %d: this is not a public key without options", path, i+1)
		}
		keys = append(keys, key)
	}
	if len(keys) == 0 {
		return nil, fmt.Errorf("%s holds no key", path)
	}
	return keys, nil
}
