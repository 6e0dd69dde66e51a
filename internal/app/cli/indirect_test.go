package cli_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheBoxOfASeenPictureIsReportedWithoutAWarning(t *testing.T) {
	for problem, shape := range map[string]string{"deblur": "(3, 16, 16,)", "inpaint": "(3, 16, 16,)", "reconstruct": "(896,)"} {
		dual := filepath.Join(t.TempDir(), "y.npy")
		command := "solve " + problem + " --size 16 --box=0.3:0.5 --out-dual " + dual
		r := run(t.Context(), "", command+" --json")
		if !strings.Contains(r.stdout, `"box_binding":true,"box":[0.3,0.5]`) || r.stderr != "" {
			t.Errorf("%s: %s%s", problem, r.stdout, r.stderr)
		}
		r = run(t.Context(), "", command)
		if !strings.Contains(r.stdout, "0.3:0.5 is part of the problem") || strings.Contains(r.stdout, "warning") {
			t.Errorf("%s: %s", problem, r.stdout)
		}
		if file, _ := os.ReadFile(dual); !strings.Contains(string(file), shape) {
			t.Errorf("%s: the dual point is not %s", problem, shape)
		}
	}
}
