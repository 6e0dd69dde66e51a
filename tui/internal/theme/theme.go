// Package theme has the explorer's colours and the frames drawn with them.
package theme

import (
	"image/color"

	"charm.land/lipgloss/v2"
)

// Theme is the look of one terminal.
type Theme struct {
	// Plain is set when the terminal shows no colour or only ASCII, so that
	// pictures and maps need characters for their shades.
	Plain bool
	// Accent marks what is live or picked; Muted is for labels and earlier runs.
	Accent, Good, Warn, Bad, Muted, Border color.Color
	// Lines tell series apart.
	Lines []color.Color
}

// New returns the theme for a dark or a light background.
func New(dark, plain bool) Theme {
	pick := func(onLight, onDark string) color.Color {
		return lipgloss.LightDark(dark)(lipgloss.Color(onLight), lipgloss.Color(onDark))
	}
	t := Theme{
		Plain: plain, Accent: pick("#0b6bcb", "#5fc4ff"), Good: pick("#1a7f37", "#5fd787"), Warn: pick("#9a6700", "#ffc857"),
		Bad: pick("#cf222e", "#ff6b6b"), Muted: pick("#656d76", "#8b949e"), Border: pick("#8c959f", "#6a737d"),
	}
	t.Lines = []color.Color{t.Accent, t.Warn, t.Good, pick("#a23bc4", "#d78bff"), t.Bad, pick("#0a7f83", "#4fe0d0")}
	return t
}

// Paint colours s.
func Paint(c color.Color, s string) string { return lipgloss.NewStyle().Foreground(c).Render(s) }

// Bold colours s and makes it bold.
func Bold(c color.Color, s string) string {
	return lipgloss.NewStyle().Foreground(c).Bold(true).Render(s)
}
