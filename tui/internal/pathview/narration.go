package pathview

import (
	"image/color"
	"slices"

	"charm.land/lipgloss/v2"

	"gapscope/tui/internal/theme"
)

// labelWidth is the room for the labels of the lines of text.
const labelWidth = 8

// narration puts the step in words, in so many rows. What does not fit is left out: first the
// other half of the step, then the path's end, the certificate, and what comes next.
func (v *view) narration(width, height int) string {
	t := v.c.Theme
	paragraph := func(label string, colour color.Color, prose string) []string {
		lines := t.Wrap(colour, prose, width-labelWidth)
		for k := range lines {
			lines[k] = theme.Line(" "+label, labelWidth) + lines[k]
			label = ""
		}
		return lines
	}
	current := func(label, prose string) []string {
		return paragraph(theme.Bold(t.Accent, label), lipgloss.NoColor{}, prose)
	}
	aside := func(label, prose string) []string { return paragraph(theme.Paint(t.Muted, label), t.Muted, prose) }

	from := v.at
	if v.phase == arrived {
		from--
	}
	var before, now, after []string
	switch {
	case v.waiting:
		now = current("wait", "The path is on its way down to "+v.symbol()+" = "+number(v.shared.Value)+". "+
			"Press home to step through it from its start.")
	case v.offPath():
		now = paragraph(theme.Bold(t.Warn, "off"), t.Warn, v.whyOffPath())
	case from < 0:
		now = current("start", v.start())
	case v.inSteps():
		now = current("step", v.stairStep(from))
	case !v.hasDual():
		now = current("step", v.primalHalf(from))
	case v.phase == jumped:
		now, after = current("dual", v.dualHalf(from)), aside("primal", v.primalHalf(from))
	default:
		before, now = aside("dual", v.dualHalf(from)), current("primal", v.primalHalf(from))
	}

	line := func(label, s string) []string { return []string{theme.Line(" "+label, labelWidth) + " " + s} }
	next := line(theme.Paint(t.Muted, "next ")+theme.Bold(t.Accent, "."), theme.Paint(t.Muted, v.whatNext()))
	proof := line(theme.Paint(t.Muted, "proof"), v.certificate())
	ending := line(theme.Paint(t.Muted, "path"), theme.Paint(t.Muted, v.ending()))
	warning := line(theme.Paint(t.Muted, "path"), theme.Paint(t.Warn, v.ending()))
	switch {
	case v.at == v.last():
		next, ending = warning, nil
	case v.path.err != nil:
		proof, ending = warning, proof
	}
	free := height - len(now)
	fit := func(lines []string) []string {
		if len(lines) > free {
			return nil
		}
		free -= len(lines)
		return lines
	}
	// The rows that are left go to these, in this order.
	next = fit(next)
	proof = fit(proof)
	ending = fit(ending)
	before = fit(before)
	after = fit(after)
	// The last lines keep their rows, whatever the length of the prose above them.
	padding := make([]string, max(0, free))
	return theme.Fit(theme.Stack(slices.Concat(before, now, after, next, padding, proof, ending)...), width, height)
}
