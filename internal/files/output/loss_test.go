package output

import (
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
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
		in := &job.Instance{Input: spec.Input{WAV: "in.wav", Bits: 4}, Subject: &job.Sound{Quantised: &data.Sound{Bits: c.bits}}}
		got := SoundLoss(c.path, in, &data.Sound{Bits: 16, Channels: [][]float64{{0, c.peak}}})
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
