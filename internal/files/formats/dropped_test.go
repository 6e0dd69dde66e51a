//go:build !windows

package formats

import (
	"os"
	"testing"

	"gapscope/internal/files/formats/expect"
)

func TestDroppedFilesAreFound(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	t.Setenv("HOME", dir)
	expect.NoError(t, os.Mkdir("my data", 0o700))
	expect.NoError(t, os.Mkdir(`odd\ folder`, 0o700))
	names := []string{"my data/a (1).csv", "it's.csv", `b\ c.csv`, "b c.csv", "'d.csv'", "d.csv", "é #1.csv", `$"e".csv`, "f "}
	for _, name := range names {
		expect.NoError(t, os.WriteFile(name, []byte("1"), 0o600))
	}
	for pasted, want := range map[string]string{
		`my\ data/a\ \(1\).csv`:                "my data/a (1).csv",
		`'my data/a (1).csv'`:                  "my data/a (1).csv",
		`"my data/a (1).csv":y`:                "my data/a (1).csv:y",
		`~/my\ data`:                           dir + "/my data",
		`it\'s.csv`:                            "it's.csv",
		`'it'\''s.csv'`:                        "it's.csv",
		`'it'"'"'s.csv'`:                       "it's.csv",
		`'it's.csv'`:                           "it's.csv",
		`"\$\"e\".csv"`:                        `$"e".csv`,
		`f\`:                                   "f ",
		"file://" + dir + "/%C3%A9%20%231.csv": dir + "/é #1.csv",
		"'file://localhost" + dir + "/é #1.csv'": dir + "/é #1.csv",
		// Names that really have such characters.
		`b\ c.csv`:   `b\ c.csv`,
		`b\\\ c.csv`: `b\ c.csv`,
		`'d.csv'`:    `'d.csv'`,
		// Names to save under.
		`my\ data/new\ run.toml`: "my data/new run.toml",
		`'my data'/run.toml`:     "my data/run.toml",
		`odd\ folder/run.toml`:   `odd\ folder/run.toml`,
		`Ann's and Bob's.toml`:   `Ann's and Bob's.toml`,
		`a\b.toml`:               `a\b.toml`,
	} {
		if got := new(Files).Inspect(pasted).Name; got != want {
			t.Errorf("%s is %q, want %q", pasted, got, want)
		}
	}
}

func TestPathsDroppedOnWindows(t *testing.T) {
	for pasted, want := range map[string]string{
		`C:\data\(old)\_a.csv`:       `C:\data\(old)\_a.csv`,
		`"C:\my data\$a.csv"`:        `C:\my data\$a.csv`,
		`"C:\my data\"`:              `C:\my data\`,
		`\\server\share\a.csv`:       `\\server\share\a.csv`,
		`& 'C:\Ann''s data\a.csv'`:   `C:\Ann's data\a.csv`,
		"file:///C:/my%20data/a.csv": "C:/my data/a.csv",
		"file://server/share/a.csv":  "//server/share/a.csv",
	} {
		expect.Equal(t, droppedPaths(pasted, true)[:1], want)
	}
}
