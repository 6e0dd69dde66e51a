package problems_test

import (
	"testing"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/problems"
)

// BenchmarkDequant restores half a second of sound.
func BenchmarkDequant(b *testing.B) {
	in, err := problems.Open(spec.Input{Problem: "dequant"}, nil)
	for err == nil && b.Loop() {
		_, err = in.Solve(b.Context(), spec.Settings{}, job.Watch{})
	}
	if err != nil {
		b.Fatal(err)
	}
}
