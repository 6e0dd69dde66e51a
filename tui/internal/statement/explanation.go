package statement

import (
	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/tui/internal/screen"
)

// Explanation explains the problem and its symbols.
func Explanation(c *screen.Context) screen.Explanation {
	in := c.Instance
	x := in.Terms.X.Symbols
	general := "Every problem is min F(" + x + ") + G(A" + x + "): " +
		"F judges " + x + " itself, A is a linear map, and G judges the result A" + x + "."
	if in.Terms.Constraint {
		general += " A constraint is a G that is 0 where it holds and ∞ elsewhere."
	}
	here := "Here: " + in.Kind.Title + ", on " + text.Plain(in.Name) + " (" + in.Shape() + "). " + in.Lesson
	return screen.Explanation{
		Sections: []screen.Section{{Heading: "What are F, G and A?", Text: general + " " + here}},
		Glossary: glossary(c),
	}
}

func glossary(c *screen.Context) []screen.Definition {
	in := c.Instance
	terms, x := in.Terms, in.Terms.X.Symbols
	definitions := []screen.Definition{
		define("F", terms.F),
		define("G", terms.G),
		define("A", terms.A),
		define(x, terms.X),
		define(terms.B.Symbols, terms.B),
		{Term: "y", Meaning: "the dual point: " + terms.Y.Words + ". Its job is to prove how good " + x + " is."},
	}
	if param := c.Param(); param.Set && in.Kind.Param != "" {
		meaning := "now " + text.Number(param.Value, 4) + ", in every view; a larger one " + terms.Larger + ". " +
			"[ and ] change it, and d types it."
		definitions = append(definitions, screen.Definition{Term: in.Kind.Symbol, Meaning: meaning})
	}
	if parts := in.Subject.Parts(); parts.Named() {
		meaning := "now " + parts.Name(c.Settings.Frame) + ", of " + text.Count(parts.Count) + ". " +
			"Gap, Path, Race and Tune solve that one; < and > change it."
		definitions = append(definitions, screen.Definition{Term: "j", Meaning: meaning})
	}
	return definitions
}

func define(term string, part job.Part) screen.Definition {
	meaning := part.Words
	if part.Meaning != "" {
		meaning += ": " + part.Meaning
	}
	if part.Symbols != term {
		meaning = part.Symbols + ", " + meaning
	}
	return screen.Definition{Term: term, Meaning: meaning + "."}
}
