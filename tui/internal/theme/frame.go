package theme

import (
	"image/color"
	"strings"

	"github.com/charmbracelet/x/ansi"
)

const (
	// A panel smaller than this gets no frame.
	frameFromWidth, frameFromHeight = 4, 3
	// A narrower one gets no caption.
	captionFromWidth = 8
)

// Line cuts or pads one line to exactly width cells.
func Line(s string, width int) string {
	have := ansi.StringWidth(s)
	if have > width {
		s = ansi.Truncate(s, max(0, width), "…")
		have = ansi.StringWidth(s)
	}
	return s + strings.Repeat(" ", max(0, width-have))
}

// Fit cuts or pads a block to exactly width × height cells.
func Fit(block string, width, height int) string {
	lines := strings.Split(block, "\n")
	out := make([]string, max(0, height))
	for i := range out {
		if i < len(lines) {
			out[i] = lines[i]
		}
		out[i] = Line(out[i], width)
	}
	return strings.Join(out, "\n")
}

// Stack joins blocks from top to bottom.
func Stack(blocks ...string) string { return strings.Join(blocks, "\n") }

// Wrap breaks prose into coloured lines, with a margin of one cell on each side.
func (t Theme) Wrap(c color.Color, prose string, width int) []string {
	lines := strings.Split(ansi.Wrap(t.Spell(prose), max(1, width-2), ""), "\n")
	for i, line := range lines {
		lines[i] = " " + Paint(c, line)
	}
	return lines
}

// Beside joins blocks of equal height whose lines already have their widths.
func Beside(blocks ...string) string {
	var lines []string
	for _, block := range blocks {
		for i, line := range strings.Split(block, "\n") {
			if i == len(lines) {
				lines = append(lines, "")
			}
			lines[i] += line
		}
	}
	return strings.Join(lines, "\n")
}

// Panel frames body, which gets (width−2) × (height−2) cells, under a title.
func (t Theme) Panel(title, body string, width, height int) string {
	return t.Captioned(title, body, "", width, height)
}

// Captioned is Panel with a caption in its lower edge.
func (t Theme) Captioned(title, body, caption string, width, height int) string {
	if width < frameFromWidth || height < frameFromHeight {
		return Fit(body, width, height)
	}
	side := Paint(t.Border, "│")
	middle := side + strings.ReplaceAll(Fit(body, width-2, height-2), "\n", side+"\n"+side) + side
	bottom := Paint(t.Border, "╰"+strings.Repeat("─", width-2)+"╯")
	if caption != "" && width >= captionFromWidth {
		bottom = t.edge("╰", caption, "╯", width)
	}
	return Stack(t.edge("╭", title, "╮", width), middle, bottom)
}

// edge draws the top or the bottom of a frame, with a label after its left corner.
func (t Theme) edge(left, label, right string, width int) string {
	if label != "" {
		label = " " + ansi.Truncate(label, width-4, "…") + " "
	}
	rule := strings.Repeat("─", max(0, width-2-ansi.StringWidth(label)))
	return Paint(t.Border, left) + label + Paint(t.Border, rule+right)
}

// Over lays a block on another, with its corner at (x, y). The lines of both must be padded to their blocks' widths.
func Over(under, block string, x, y int) string {
	lines := strings.Split(under, "\n")
	for i, line := range strings.Split(block, "\n") {
		if row := y + i; row >= 0 && row < len(lines) {
			lines[row] = overLine(lines[row], line, x)
		}
	}
	return Stack(lines...)
}

// overLine lays a line on another from the column x on. A wide character that it cuts in half becomes a space.
func overLine(under, line string, x int) string {
	end := x + ansi.StringWidth(line)
	before := Line(ansi.Truncate(under, x, ""), x)
	after := ansi.TruncateLeft(under, end, "")
	if ansi.StringWidth(after) > ansi.StringWidth(under)-end {
		after = " " + ansi.TruncateLeft(under, end+1, "")
	}
	return before + ansi.ResetStyle + line + ansi.ResetStyle + after
}

// Dimmed returns a block in the colour of borders, as the background of a dialog.
func (t Theme) Dimmed(block string) string {
	lines := strings.Split(ansi.Strip(block), "\n")
	for i, line := range lines {
		// Without their colours, the half blocks of a picture would be stripes.
		lines[i] = Paint(t.Border, strings.ReplaceAll(line, "▀", "░"))
	}
	return Stack(lines...)
}
