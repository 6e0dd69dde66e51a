package tui

import (
	"testing"

	"gapscope/internal/spec"
)

func TestTheGapViewMarksAFinishedRun(t *testing.T) {
	settled(t, spec.Input{Problem: "lasso"}, Options{}, func(t *testing.T, e *explorer) {
		await(t, e, "◆ finished")
		await(t, e, "Finished (◆)")
	})
}
