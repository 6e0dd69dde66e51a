package server

import (
	"bytes"
	"fmt"
	"io"
	"net"
	"os"
	"slices"
	"strings"

	"charm.land/ssh"

	"gapscope/internal/files/formats/input"
)

// MayListen refuses an address that other machines can reach, unless the host has
// said who is welcome.
func (c Config) MayListen(address net.Addr) error {
	tcp, isTCP := address.(*net.TCPAddr)
	isLoopback := isTCP && tcp.IP.IsLoopback()
	if isLoopback || len(c.Keys) > 0 || c.Public {
		return nil
	}
	return fmt.Errorf("%s can be reached from other machines; add --authorized-keys FILE, or --public to admit everyone", address)
}

func (s *Server) knows(_ ssh.Context, key ssh.PublicKey) bool {
	return slices.ContainsFunc(s.Keys, func(known ssh.PublicKey) bool { return ssh.KeysEqual(known, key) })
}

// ReadKeys reads a list of at least one public key. An option such as from= would
// not be honoured, so it is an error.
func ReadKeys(path string) ([]ssh.PublicKey, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	// Keys are ASCII, so a note on the encoding could only concern their comments.
	list, _, err := input.Text(io.NewSectionReader(bytes.NewReader(content), 0, int64(len(content))))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	var keys []ssh.PublicKey
	for i, line := range strings.Split(list, "\n") {
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' {
			continue
		}
		key, _, options, _, err := ssh.ParseAuthorizedKey([]byte(line))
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
