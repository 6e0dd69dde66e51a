package tui

import (
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
)

func BenchmarkGapFrame200x60(b *testing.B) {
	model, stop := New(b.Context(), Options{})
	defer stop()
	e := model.(*explorer)
	e.Update(tea.WindowSizeMsg{Width: 200, Height: 60})
	for ; e.busy(); e.Update(tickMsg{}) {
		time.Sleep(frameInterval)
	}
	for b.Loop() {
		e.View()
	}
}
