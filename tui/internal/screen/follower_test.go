package screen

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"gapscope/internal/spec"
	"gapscope/problems"
)

func TestAFollowerSumsUpTheBreakpointsThatItDrops(t *testing.T) {
	in, err := problems.Open(spec.Input{Problem: "lasso", Instance: "diabetes"}, nil)
	if err != nil {
		t.Fatal(err)
	}
	follow := func(f *Follower) Path {
		f.Follow(t.Context(), spec.Settings{})
		return f.Latest()
	}
	c := &Context{Instance: in}
	kept := follow(NewKeepingFollower(c, math.MaxInt))
	summed := follow(NewFollower(c))
	if summed.Err != nil || summed.Points != nil || summed.Count != len(kept.Points) {
		t.Fatalf("%d breakpoints and %d kept, of %d: %v", summed.Count, len(summed.Points), len(kept.Points), summed.Err)
	}
	if last := kept.Points[summed.Count-1]; !reflect.DeepEqual(summed.Last.X, last.X) {
		t.Errorf("the path ends at %v, want %v", summed.Last.X, last.X)
	}

	_, n := in.A.Dims()
	want, got := make([]float64, n), make([]float64, n)
	for _, p := range kept.Points {
		for j, x := range p.X.Dense(n) {
			want[j] = max(want[j], math.Abs(x))
		}
	}
	for _, peak := range summed.X.Peaks {
		got[peak.Index] = peak.Size
	}
	if !slices.Equal(got, want) || summed.X.Peaks[0].Size != slices.Max(want) {
		t.Errorf("the peaks are %v, want %v with the largest first", summed.X.Peaks, want)
	}
}
