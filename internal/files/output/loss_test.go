package output

import (
	"strings"
	"testing"

	"gapscope/internal/data"
)

func TestSoundLoss(t *testing.T) {
	for _, c := range []struct {
		path string
		bits int
		peak float64
		want string
	}{
		{"a.wav", 16, -1, ""},
		{"a.npy", 24, 2, ""},
		{"a.WAV", 16, 1.5, "clamps 1 of its samples to full scale; .npy"},
		{"a.wav", 24, 0.5, "has 16 bits a sample, where the input has 24"},
	} {
		got := Loss(c.path, restored(&data.Sound{Bits: 16, Channels: [][]float64{{0, c.peak}}}, c.bits))
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
