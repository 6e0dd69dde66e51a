package cli

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"gapscope/internal/app/machine"
	"gapscope/internal/app/server"
	"gapscope/internal/base/text"
	"gapscope/internal/files/experiment"
	"gapscope/internal/files/formats"
	"gapscope/problems"
	"gapscope/tui"
)

type serveFlags struct {
	server.Config
	listen, keys string
	experiments  []string
}

func newServeCommand() *cobra.Command {
	var s serveFlags
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Serve the explorer over SSH",
		Args:  cobra.NoArgs,
		Long: `Serve the explorer over SSH, and print the command to join. Each visitor gets an
explorer of their own, without file access. Beyond loopback the server needs
--authorized-keys or --public.`,
		Example: "  gapscope serve\n  gapscope serve --listen :2222 --public --experiment lecture.toml --first lecture",
		RunE:    func(cmd *cobra.Command, _ []string) error { return s.serve(cmd) },
	}
	f := cmd.Flags()
	f.StringVar(&s.listen, "listen", "127.0.0.1:2222", "the address; beyond loopback it needs --authorized-keys or --public")
	f.StringVar(&s.HostKey, "host-key", "", "the host key, created if missing (default: gapscope/host_key in your configuration folder)")
	f.StringVar(&s.keys, "authorized-keys", "", "admit only the public keys in this file")
	f.BoolVar(&s.Public, "public", false, "admit everyone who can reach the address")
	f.StringArrayVar(&s.experiments, "experiment", nil, "offer this saved experiment; may be repeated")
	f.StringVar(&s.First, "first", "", "what opens first: an experiment's name, or a problem")
	f.IntVar(&s.Visitors, "max-visitors", 64, "visitors at once")
	f.IntVar(&s.PerAddress, "max-per-address", 50, "visitors at once from one address, which a whole class may share")
	f.DurationVar(&s.Handshake, "handshake-timeout", 30*time.Second, "time to log in and ask for an explorer")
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
	if err != nil {
		return fmt.Errorf("--listen takes HOST:PORT, or :PORT for every interface: %w", err)
	}
	if cmd.Flags().Changed("authorized-keys") {
		if s.Public {
			return errors.New("give either --authorized-keys or --public")
		}
		s.Keys, err = server.ReadKeys(s.keys)
		if err != nil {
			return fmt.Errorf("--authorized-keys: %w", err)
		}
	}
	if err := s.MayListen(address); err != nil {
		return err
	}
	if err := s.prepare(); err != nil {
		return err
	}
	s.Log = cmd.ErrOrStderr()
	s.NewExplorer = tui.New
	machine.DropBallast()
	host, err := server.New(s.Config)
	if err != nil {
		return err
	}
	listener, err := net.ListenTCP("tcp", address)
	if err != nil {
		return asFailure(fmt.Errorf("%w; choose another address with --listen", err))
	}
	fmt.Fprintf(cmd.OutOrStdout(), "Serving on %s, with the host key %s. To join:\n\n  %s\n\n",
		listener.Addr(), host.Fingerprint(), joinCommand(s.listen, listener.Addr()))
	// The signal that ends the server also ends a tee that reads its log. The next
	// line of the log must not kill the server before it has closed the visitors' sessions.
	signal.Ignore(syscall.SIGPIPE)
	return asFailure(host.Serve(cmd.Context(), listener))
}

// joinCommand names the host as it was given or, for every interface, as this
// machine calls itself.
func joinCommand(given string, bound net.Addr) string {
	name, _, _ := net.SplitHostPort(given)
	if name == "" || net.ParseIP(name).IsUnspecified() {
		own, _ := os.Hostname()
		name = cmp.Or(own, "HOST")
	}
	if _, port, _ := net.SplitHostPort(bound.String()); port != "22" {
		return "ssh -p " + port + " " + name
	}
	return "ssh " + name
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
		s.Offers = append(s.Offers, tui.Offer{Name: name, Instance: instance, Settings: saved.Settings})
	}
	return nil
}
