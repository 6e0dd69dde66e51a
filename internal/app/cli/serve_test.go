package cli_test

import (
	"context"
	"os"
	"strings"
	"testing"
)

func TestServeIsClosedByDefault(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("empty", []byte("# nobody\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	// A server that wrongly starts ends at once.
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for flags, want := range map[string]string{
		"--listen :0": "--public",
		"--listen 127.0.0.1:0 --authorized-keys empty":   "holds no key",
		"--listen 127.0.0.1:0 --authorized-keys missing": "missing",
		"--listen 127.0.0.1:0 --first nothing":           "unknown problem",
	} {
		if got := run(ctx, "", "serve --host-key key "+flags); got.code != 2 || !strings.Contains(got.stderr, want) {
			t.Errorf("%s: exit %d, %s", flags, got.code, got.stderr)
		}
	}
}
