package theme

import (
	"image/color"
	"strings"

	"github.com/charmbracelet/x/ansi"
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
	lines, out := strings.Split(block, "\n"), make([]string, max(0, height))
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
	if width < 4 || height < 3 {
		return Fit(body, width, height)
	}
	if title != "" {
		title = " " + ansi.Truncate(title, width-4, "…") + " "
	}
	side := Paint(t.Border, "│")
	return Paint(t.Border, "╭") + title + Paint(t.Border, strings.Repeat("─", max(0, width-2-ansi.StringWidth(title)))+"╮") + "\n" +
		side + strings.ReplaceAll(Fit(body, width-2, height-2), "\n", side+"\n"+side) + side + "\n" +
		Paint(t.Border, "╰"+strings.Repeat("─", width-2)+"╯")
}

// Captioned is Panel with a caption in its lower edge.
func (t Theme) Captioned(title, body, caption string, width, height int) string {
	panel := t.Panel(title, body, width, height)
	if caption == "" || width < 8 || height < 3 {
		return panel
	}
	caption = " " + ansi.Truncate(caption, width-4, "…") + " "
	return panel[:strings.LastIndexByte(panel, '\n')+1] + Paint(t.Border, "╰") + caption +
		Paint(t.Border, strings.Repeat("─", width-2-ansi.StringWidth(caption))+"╯")
}

// Over lays a block on another, with its corner at (x, y). The lines of both have their widths.
func Over(under, block string, x, y int) string {
	lines := strings.Split(under, "\n")
	for i, line := range strings.Split(block, "\n") {
		i += y
		if i >= 0 && i < len(lines) {
			// A wide character that the block cuts in half becomes a space.
			width, right := ansi.StringWidth(lines[i]), x+ansi.StringWidth(line)
			rest := ansi.TruncateLeft(lines[i], right, "")
			if ansi.StringWidth(rest) > width-right {
				rest = " " + ansi.TruncateLeft(lines[i], right+1, "")
			}
			lines[i] = Line(ansi.Truncate(lines[i], x, ""), x) + ansi.ResetStyle + line + ansi.ResetStyle + rest
		}
	}
	return Stack(lines...)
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
