package tui

import (
	"gapscope/tui/internal/gapview"
	"gapscope/tui/internal/pathview"
)

func tabs(gap *gapview.View) []tab {
	return []tab{
		{"Gap", gap, true},
		{"Path", pathview.New(), false},
	}
}
