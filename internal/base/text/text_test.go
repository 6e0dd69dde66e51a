package text

import (
	"math"
	"strings"
	"testing"
)

func TestPlainDisarmsTerminalControls(t *testing.T) {
	if got, want := Plain("a\x1b[2J\tb\u202e\u009b\xffδ"), "a\ufffd[2J b\ufffd\ufffd\ufffdδ"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestNumber(t *testing.T) {
	for want, v := range map[string]float64{
		"0": 0, "∞": math.Inf(1), "-∞": math.Inf(-1), "n/a": math.NaN(), "1e-4": 1e-4, "0.00123": 0.0012345,
		"-453": -452.9, "12300": 12345, "1.23e7": 12345678, "2.5e-16": 2.5e-16,
	} {
		if got := Number(v, 3); got != want {
			t.Errorf("Number(%g) = %s, want %s", v, got, want)
		}
	}
}

func TestCount(t *testing.T) {
	for n, want := range map[int]string{0: "0", 999: "999", -999: "-999", 1000: "1,000", -1234567: "-1,234,567"} {
		if got := Count(n); got != want {
			t.Errorf("Count(%d) = %s", n, got)
		}
	}
}

func TestSuggestions(t *testing.T) {
	choices := []string{"linf", "lasso", "dantzig", "l1tv"}
	for name, want := range map[string]string{
		"laso":   "lasso",
		"lnif":   "linf",
		"DANZIG": "dantzig",
		"dant":   "dantzig",
		"x":      "",
		"banana": "",
	} {
		if got := Nearest(name, choices); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", name, got, want)
		}
	}
	if err := Unknown("problem", "laso", choices); !strings.Contains(err.Error(), `did you mean "lasso"`) {
		t.Error(err)
	}
}
