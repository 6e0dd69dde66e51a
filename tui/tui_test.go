package tui

import (
	"strings"
	"testing"
	"time"

	"gapscope/internal/job"
	"gapscope/internal/spec"
)

func TestTheBoxMakesTheGapFinite(t *testing.T) {
	e := begin(t, Options{})
	await(t, e, "Press b")
	press(e, "b")
	await(t, e, "F*(−Aᵀy) is to blame")
	await(t, e, "gap = ∞")
	press(e, "b", "up", "up", "up", "up", "right")
	await(t, e, "optimal")
	awaitIdle(t, e)
}

func TestPauseAndSingleStep(t *testing.T) {
	e := begin(t, Options{})
	press(e, "space", "r", "...")
	awaitIdle(t, e)
	if !strings.Contains(shown(e), "paused · 3 it") {
		t.Errorf("want 3 iterations:\n%s", shown(e))
	}
}

func TestStepsCrossBothLimitsAndUndo(t *testing.T) {
	e := begin(t, Options{})
	await(t, e, "<1 safe")
	press(e, "T")
	await(t, e, "<4/3")
	press(e, "S")
	await(t, e, "too large")
	press(e, "uu")
	await(t, e, "<1 safe")
}

func TestTypedValues(t *testing.T) {
	e := begin(t, Options{})
	press(e, "jjjj", "enter", "2", "enter")
	await(t, e, "is empty")
	press(e, "esc", "enter", "0.5", "enter")
	await(t, e, "The box binds")
	press(e, "C")
	await(t, e, "--box=0.5:1")
}

func TestRapidRestarts(t *testing.T) {
	e := begin(t, Options{})
	await(t, e, "running")
	for range 40 {
		press(e, "tTbrcsS")
		e.Update(tickMsg{})
	}
	await(t, e, "running")
}

func TestAChangeContinuesOrRestarts(t *testing.T) {
	settled(t, smallPicture, Options{}, func(t *testing.T, e *explorer) {
		press(e, "t")
		awaitIdle(t, e)
		cold := e.gap.Latest().Sample.Iteration
		press(e, "cT")
		awaitIdle(t, e)
		if warm := e.gap.Latest().Sample.Iteration; warm > cold/4 {
			t.Errorf("%d iterations from the last iterate, %d from the start", warm, cold)
		}
	})
}

func TestTheTimeoutCountsSolvingOnly(t *testing.T) {
	await(t, begin(t, Options{Settings: spec.Settings{Timeout: time.Nanosecond}}), "the time limit was reached")
	// Here solving takes no time, and pacing takes seconds.
	settled(t, smallPicture, Options{Settings: spec.Settings{Timeout: time.Millisecond}}, func(t *testing.T, e *explorer) {
		await(t, e, "optimal")
	})
}

func TestKeysTypedAheadOfTheFirstInstanceCount(t *testing.T) {
	budget := job.NewBudget(1)
	var e *explorer
	// While this holds the only thread, no instance can open.
	_ = budget.Turn(t.Context(), func() {
		e = start(t, Options{Budget: budget})
		press(e, "b")
	})
	await(t, e, "is to blame")
}
