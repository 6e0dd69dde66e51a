package audio_test

import (
	"math"
	"testing"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/subject/audio"
	"gapscope/problems"
)

func TestRestoredSoundStaysInItsCellsAndGains(t *testing.T) {
	in, err := problems.Open(spec.Input{Problem: "dequant"}, nil)
	if err != nil {
		t.Fatal(err)
	}
	a, err := in.Solve(t.Context(), spec.Settings{}, job.Watch{})
	if err != nil {
		t.Fatal(err)
	}
	sound := in.Subject.(*audio.Sound)
	for i, v := range a.Whole.Output().Sound.Channels[0] {
		if math.Abs(v-sound.Quantised.Channels[0][i]) >= sound.Step/2 {
			t.Fatalf("sample %d leaves its cell", i)
		}
	}
	if gain := a.Figures[2]; gain.Key != "snr_gain" || gain.Value < 1 {
		t.Errorf("the gain is %+v", gain)
	}
}
