//go:build !windows

package main_test

import (
	"os"
	"strings"
	"testing"
)

func TestFromTheGapToThePath(t *testing.T) {
	s := launch(t)
	s.see(`certified \d`)
	s.press("b")
	s.see(`gap = ∞(?s:.*)is to blame`)
	s.press("b")
	s.see(`certified \d`)

	s.press("2")
	s.see("has no path")
	s.press("\r")
	s.see(`breakpoint \d\d of \d\d\d`)
	s.press("r")
	s.see(`breakpoint \d of`)
	s.press("\x1b[C")
	s.see("breakpoint 2 of")

	s.resize(132, 43)
	s.see(`(?m)^╭.{130}╮$`)
	s.resize(30, 8)
	s.press("l")
	s.see("breakpoint 3 of")
	s.resize(80, 24)
	s.see(`(?m)^╭.{78}╮$`)
	s.quit("q")
}

func TestInterruptedWhilePlaying(t *testing.T) {
	s := launch(t, "explore", "dantzig")
	s.see("diabetes")
	s.press("2")
	s.see(`breakpoint 7 of 15`)
	s.press(" ")
	s.see(`breakpoint ([89]|\d\d) of`)
	s.quit("\x03")
}

func TestOpeningAndSavingFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, os.Mkdir("data", 0o700))
	for name, content := range map[string]string{
		"data/houses.csv": "rooms,age,price\n1,30,100\n2,20,210\n3,25,290\n4,5,420\n",
		"A.csv":           "2,0,1\n0,1,1\n",
		"b.csv":           "6\n2\n",
		"broken.png":      "not a picture",
		"mine.svg":        "my own drawing",
	} {
		check(t, os.WriteFile(name, []byte(content), 0o600))
	}
	holds := func(name, want string) {
		t.Helper()
		if content, err := os.ReadFile(name); err != nil || !strings.Contains(string(content), want) {
			t.Errorf("%s lacks %q (%v)", name, want, err)
		}
	}
	s := launch(t)
	// Each step is some keys, and what the screen then shows.
	for _, step := range [][2]string{
		// A file that is missing, and one that is broken.
		{"", "shapes"},
		{"o", `broken\.png +picture`},
		{"none.csv\r", `there is no file none\.csv`},
		{"\x15", `broken\.png`},
		{"bro\r", "what to solve"},
		{"\r", `(?s)l1tv · shapes.*Error: broken\.png`},

		// A table in a folder.
		{"o", "data/"},
		{"da\t", `houses\.csv +table`},
		{"\r", "▸ price"},
		{"\r", `(?s)houses\.csv.*Exact answer`},
		{"1", "optimal"},

		// Saving from each view. No input is overwritten, and no other file without a yes.
		{"wrun\r", `Saved run\.toml`},
		{`wmy\ run.toml ` + "\r", `Saved my run\.toml`},
		{"wx.csv\r", `Saved x\.csv`},
		{"wdata/houses.csv\r", "(?s)name: data/houses.*also an input"},
		{"\x1b", "g tour"},
		{"2", `breakpoint \d of`},
		{"wmine.svg\r", "exists"},
		{"\r", "Nothing was saved"},
		{"wpath.svg\r", `Saved path\.svg`},
		{"wpath.svg\r", "exists"},
		{"yes\r", `Saved path\.svg`},
		{"n", "l1tv · shapes"},
		{"p", `lasso · houses\.csv`},
		{"3", "is fastest"},
		{"wrace.svg\r", `Saved race\.svg`},
		{"4", `\*\]`},
		{"wmap.svg\r", `Saved map\.svg`},

		// A matrix with its right-hand side, an experiment and a sound.
		{"1oA.csv\r", "to predict"},
		{"something\r", "what to solve"},
		{"linf matrix\r", "right-hand side"},
		{"b.csv\r", `linf · A\.csv`},
		{"orun.toml\r", `lasso · houses\.csv`},
		{"ivowel\r", "dequant · vowel"},
		{"wout.wav\r", `Saved out\.wav`},

		// Names in quotes, as a terminal pastes them.
		{"o'data' \r", `houses\.csv +table`},
		{"\x15'my run.toml' \r", `lasso · houses\.csv`},
	} {
		s.press(step[0])
		s.see(step[1])
	}
	s.quit("q")
	for name, want := range map[string]string{
		"mine.svg": "my own drawing", "data/houses.csv": "4,5,420", "x.csv": "rooms", "run.toml": "data/houses.csv", "out.wav": "WAVE",
		"path.svg": "solution path", "race.svg": "restarted", "map.svg": "<svg",
	} {
		holds(name, want)
	}
	if got := output(t, "solve", "--load", "run.toml"); !strings.Contains(got, "optimal") {
		t.Errorf("the saved experiment gives\n%s", got)
	}
}
