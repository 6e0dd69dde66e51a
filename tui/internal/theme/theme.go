// Package theme has the explorer's colours and the frames drawn with them.
package theme

import (
	"image/color"
	"strings"

	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
)

// Terminal is what is known of a terminal. The zero value is dark, with every
// colour and character.
type Terminal struct {
	Light, ASCII bool
	Profile      colorprofile.Profile
}

// Colours is how many things [Theme.Series] tells apart before it repeats.
const Colours = 12

// Theme is the look of one terminal.
type Theme struct {
	Terminal
	// Plain is set when the terminal shows no colour or only ASCII, so that
	// lines and pictures need characters to be told apart.
	Plain bool
	// Accent marks what is live or picked; Muted is for labels and earlier runs.
	Accent, Good, Warn, Bad, Muted, Border color.Color
	// OtherLines swaps the charts' usual way of drawing lines, braille or stairs.
	OtherLines bool
	series     [Colours]color.Color
}

// New returns the theme that suits a terminal.
func New(terminal Terminal) Theme {
	colourless := terminal.Profile == colorprofile.ASCII || terminal.Profile == colorprofile.NoTTY
	t := Theme{Terminal: terminal, Plain: terminal.ASCII || colourless}
	// On a terminal of 16 colours, rounding would merge some of ours, so each names its own stand-in.
	pick := func(onLight, onDark string, basic ansi.BasicColor) color.Color {
		if t.Basic() {
			return basic
		}
		return lipgloss.LightDark(!t.Light)(lipgloss.Color(onLight), lipgloss.Color(onDark))
	}
	accent := ansi.BrightCyan
	muted := ansi.White
	cool := ansi.BrightBlue
	if t.Light {
		accent = ansi.Blue
		muted = ansi.BrightBlack
		cool = ansi.Cyan
	}
	t.Accent = pick("#0b6bcb", "#5fc4ff", accent)
	t.Good = pick("#1a7f37", "#5fd787", ansi.Green)
	t.Warn = pick("#9a6700", "#ffc857", ansi.Yellow)
	t.Bad = pick("#cf222e", "#ff6b6b", ansi.BrightRed)
	t.Muted = pick("#6c6c6c", "#949494", muted)
	t.Border = pick("#949494", "#6c6c6c", ansi.BrightBlack)
	// The first eight follow Okabe and Ito's palette. Neighbours differ in lightness or along the
	// axis from blue to yellow, which the common kinds of colour blindness leave intact.
	t.series = [Colours]color.Color{
		pick("#0072b2", "#56b4e9", accent),
		pick("#c77c00", "#e69f00", ansi.Yellow),
		pick("#00795a", "#00b887", ansi.Magenta),
		pick("#8f8600", "#f0e442", ansi.Green),
		pick("#5a3fc0", "#8a8aff", cool),
		pick("#c24400", "#f0662e", ansi.BrightRed),
		pick("#303030", "#e4e4e4", ansi.BrightMagenta),
		pick("#b8558c", "#cc79a7", ansi.BrightGreen),
		pick("#0a8f94", "#7ff0e0", ansi.Red),
		pick("#7a4a1e", "#b08050", ansi.BrightYellow),
		pick("#8a2fb0", "#e0b0ff", ansi.BrightBlack),
		pick("#5c7a00", "#9cb82e", ansi.Cyan),
	}
	return t
}

// Series returns the colour of the k-th of several things, from 0.
func (t Theme) Series(k int) color.Color { return t.series[k%len(t.series)] }

// Parts returns the colours of F, G and A, wherever those are named.
func (t Theme) Parts() (f, g, a color.Color) { return t.Series(0), t.Series(1), t.Series(7) }

// Basic reports whether the terminal has 16 colours.
func (t Theme) Basic() bool { return t.Profile == colorprofile.ANSI }

// Heat returns a background for black text, from green at 0 to orange at 1.
func (t Theme) Heat(share float64) color.Color {
	if t.Basic() {
		return []color.Color{ansi.BrightGreen, ansi.BrightYellow, ansi.BrightRed}[min(2, int(3*share))]
	}
	return color.RGBA{R: uint8(80 + 165*min(1, 1.6*share)), G: uint8(220 - 85*share*share), B: uint8(130 - 55*share), A: 255}
}

// Paint colours s.
func Paint(c color.Color, s string) string { return styled(nil, c, s) }

// Bold colours s and makes it bold.
func Bold(c color.Color, s string) string { return styled(ansi.Style{}.Bold(), c, s) }

// styled styles each line of s. A frame has hundreds of such pieces, and a Lip Gloss style
// would measure every one of them.
func styled(style ansi.Style, c color.Color, s string) string {
	if c != nil && c != (lipgloss.NoColor{}) {
		style = style.ForegroundColor(c)
	}
	if len(style) == 0 {
		return s
	}
	on := style.String()
	return on + strings.ReplaceAll(s, "\n", ansi.ResetStyle+"\n"+on) + ansi.ResetStyle
}
