package tui

import (
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// oneLine is the least width at which the problem's formula and its words share a line.
const oneLine = 140

// widestColumn is the most cells that the formula spares for naming a graph's column.
const widestColumn = 30

// problemRows counts the lines of problemLines.
func (e *explorer) problemRows() int {
	switch {
	case e.c.Instance == nil || e.height < 10:
		return 0
	case e.width >= oneLine:
		return 1
	}
	return 2
}

// problemLines states the problem under the header, with F, G and A in their colours.
func (e *explorer) problemLines() []string {
	in, t, rows := e.c.Instance, e.c.Theme, e.problemRows()
	if rows == 0 {
		return nil
	}
	colourF, colourG, colourA := t.Parts()
	terms, joint := in.Terms, " + "
	if terms.Constraint {
		joint = " subject to "
	}
	formula := " min " + theme.Bold(colourF, t.Spell(terms.F.Symbols)) + joint + theme.Bold(colourG, t.Spell(terms.G.Symbols))
	if param := e.param(); param.Set {
		formula += "   " + theme.Bold(t.Good, t.Spell(in.Kind.Letter()+" = "+text.Number(param.Value, 4)))
	}
	if e.hasGraph() {
		formula += "   " + theme.Bold(t.Accent, ansi.Truncate(in.PartName(e.c.Settings.Frame), widestColumn, "…"))
	}
	if in.Weights != nil {
		formula += "   " + theme.Bold(t.Accent, "weighted")
	}
	if e.c.Settings.Box.Mode == spec.BoxNone && in.Defaults.Box.Mode != spec.BoxNone {
		formula += "   " + theme.Bold(t.Warn, "box off")
	}
	named := "A"
	if terms.A.Symbols != named {
		named += " = " + terms.A.Symbols
	}
	words := []string{
		theme.Paint(colourF, t.Spell("F: "+terms.F.Words)), theme.Paint(colourG, t.Spell("G: "+terms.G.Words)), theme.Paint(colourA, t.Spell(named+": "+terms.A.Words)),
	}
	if rows == 1 {
		return []string{theme.Line(formula+"     "+strings.Join(words, "   "), e.width)}
	}
	// The general form is there to be matched with the words, where it has room.
	general := theme.Paint(t.Muted, "min F("+terms.X.Symbols+") + G(A"+terms.X.Symbols+") ")
	if room := e.width - ansi.StringWidth(formula+general); room >= 3 {
		formula += strings.Repeat(" ", room) + general
	}
	return []string{theme.Line(formula, e.width), theme.Line(" "+strings.Join(words, "  "), e.width)}
}

// problemSection explains the problem and its symbols.
func (e *explorer) problemSection() screen.Explanation {
	in := e.c.Instance
	terms, x := in.Terms, in.Terms.X.Symbols
	define := func(term string, p job.Part) screen.Definition {
		if p.Meaning != "" {
			p.Words += ": " + p.Meaning
		}
		if p.Symbols != term {
			p.Words = p.Symbols + ", " + p.Words
		}
		return screen.Definition{Term: term, Meaning: p.Words + "."}
	}
	about := "Here: " + in.Kind.Title + ", on " + text.Plain(in.Name) + " (" + in.Shape() + "). " + in.Lesson
	general := "Every problem is min F(" + x + ") + G(A" + x + "): F judges " + x + " itself, A is a linear map, and G judges the result A" + x + "."
	if terms.Constraint {
		general += " A constraint is a G that is 0 where it holds and ∞ elsewhere."
	}
	section := screen.Explanation{
		Sections: []screen.Section{{Heading: "What are F, G and A?", Text: general + " " + about}},
		Glossary: []screen.Definition{define("F", terms.F), define("G", terms.G), define("A", terms.A), define(x, terms.X), define(terms.B.Symbols, terms.B)},
	}
	section.Glossary = append(section.Glossary, screen.Definition{Term: "y", Meaning: "the dual point: " + terms.Y.Words + ". Its job is to prove how good " + x + " is."})
	if param := e.param(); param.Set && in.Kind.Param != "" {
		section.Glossary = append(section.Glossary, screen.Definition{Term: in.Kind.Symbol,
			Meaning: "now " + text.Number(param.Value, 4) + ", in every view; a larger one " + terms.Larger + ". [ and ] change it, and d types it."})
	}
	if e.hasGraph() {
		section.Glossary = append(section.Glossary, screen.Definition{Term: "j",
			Meaning: "now " + in.PartName(e.c.Settings.Frame) + ", of " + text.Count(in.Subject.Frames()) + ". Gap, Path, Race and Tune solve that one; < and > change it."})
	}
	return section
}
