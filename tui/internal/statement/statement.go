// Package statement states the problem on the screen: as a formula under the header, in prose,
// and as the command lines that reproduce it.
package statement

import (
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/internal/spec"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

const (
	// lowestScreen is the least height that has room for the problem.
	lowestScreen = 10
	// oneLineFrom is the least width at which the formula and its words share a line.
	oneLineFrom = 140
	// widestPart is the most cells that the formula spares for naming a part of the subject.
	widestPart = 30
	// gap parts the formula from what stands beside it.
	gap = "   "
)

// Rows counts the [Lines] on a screen of that size.
func Rows(c *screen.Context, width, height int) int {
	switch {
	case c.Instance == nil || height < lowestScreen:
		return 0
	case width >= oneLineFrom:
		return 1
	}
	return 2
}

// Lines states the problem, with F, G and A in their colours.
func Lines(c *screen.Context, width, height int) []string {
	switch Rows(c, width, height) {
	case 0:
		return nil
	case 1:
		return []string{theme.Line(formula(c)+gap+"  "+strings.Join(partsInWords(c), gap), width)}
	}
	// The general form is there to be matched with the words, where it has room.
	first, x := formula(c), c.Instance.Terms.X.Symbols
	general := theme.Paint(c.Theme.Muted, "min F("+x+") + G(A"+x+") ")
	if room := width - ansi.StringWidth(first+general); room >= len(gap) {
		first += strings.Repeat(" ", room) + general
	}
	return []string{theme.Line(first, width), theme.Line(" "+strings.Join(partsInWords(c), "  "), width)}
}

// formula is the objective, followed by the parameter and by whatever else changes the problem.
func formula(c *screen.Context) string {
	in, t := c.Instance, c.Theme
	colourF, colourG, _ := t.Parts()
	joint := " + "
	if in.Terms.Constraint {
		joint = " subject to "
	}
	line := " min " + theme.Bold(colourF, t.Spell(in.Terms.F.Symbols)) + joint + theme.Bold(colourG, t.Spell(in.Terms.G.Symbols))
	if param := c.Param(); param.Set {
		line += gap + theme.Bold(t.Good, t.Spell(in.Kind.Letter()+" = "+text.Number(param.Value, 4)))
	}
	if parts := in.Subject.Parts(); parts.Named() {
		line += gap + theme.Bold(t.Accent, ansi.Truncate(parts.Name(c.Settings.Frame), widestPart, "…"))
	}
	if in.Weights != nil {
		line += gap + theme.Bold(t.Accent, "weighted")
	}
	if c.Settings.Box.Mode == spec.BoxNone && in.Defaults.Box.Mode != spec.BoxNone {
		line += gap + theme.Bold(t.Warn, "box off")
	}
	return line
}

// partsInWords says what F, G and A are.
func partsInWords(c *screen.Context) []string {
	terms, t := c.Instance.Terms, c.Theme
	colourF, colourG, colourA := t.Parts()
	operator := "A"
	if terms.A.Symbols != operator {
		operator += " = " + terms.A.Symbols
	}
	return []string{
		theme.Paint(colourF, t.Spell("F: "+terms.F.Words)),
		theme.Paint(colourG, t.Spell("G: "+terms.G.Words)),
		theme.Paint(colourA, t.Spell(operator+": "+terms.A.Words)),
	}
}
