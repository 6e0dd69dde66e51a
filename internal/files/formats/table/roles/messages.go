package roles

import (
	"fmt"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/layout"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// flagMean is the flag that fills gaps, for the messages that point to it.
const flagMean = "--missing mean"

var needsQuotes = input.LazyRegexp(`[^\pL\d_.+-]`)

// flagExclude is what the user types to leave the column out.
func (c *column) flagExclude() string {
	typed := c.Name
	if typed == sheet.Unnamed(c.j) {
		typed = strings.TrimPrefix(typed, sheet.UnnamedPrefix)
	}
	if needsQuotes().MatchString(typed) {
		typed = "'" + strings.ReplaceAll(typed, "'", `'\''`) + "'"
	}
	return "--exclude " + typed
}

// counted writes "1 row" or "2 rows".
func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return text.Count(n) + " " + noun
}

// gapsIn writes `3 gaps in "a" (1), "b" (2)`.
func gapsIn(columns []*column) string {
	total := 0
	names := make([]string, len(columns))
	for k, c := range columns {
		total += c.Gaps
		names[k] = input.Quote(c.Name)
		if len(columns) > 1 {
			names[k] += " (" + text.Count(c.Gaps) + ")"
		}
	}
	return counted(total, "gap") + " in " + input.List(names)
}

// misfit is the error at the column's first value that is not in the given form.
func (r *reading) misfit(c *column, form, advice string) error {
	i := r.first(c, func(cell string) bool { return !fits(cell, form) })
	if i < 0 { // All that is left are classes called "None".
		i = r.first(c, parse.IsMissing)
	}
	cell := r.cell(i, c.j)
	if parse.FormOf(cell) != parse.FormText && (form != parse.FormBare || r.isRich()) {
		return r.fault(i, c.j, "%s has another unit than the rest of its column; %s", input.Quote(cell), advice)
	}
	return r.fault(i, c.j, "%s; %s", sheet.NotNumber(cell), advice)
}

// noteColumns tells what became of the columns of text, unless the caller will.
func (r *reading) noteColumns() {
	if r.Prepare {
		return
	}
	var left, encodable, categories []string
	for _, c := range r.columns {
		switch {
		case c.Role == data.Category:
			categories = append(categories, fmt.Sprintf("%s (%s)", input.Quote(c.Name), counted(len(c.Levels), "level")))
		case c.Role != data.Ignored || c.Reason == reasonExcluded:
		case c.Reason == reasonRowNames && c.encodable:
			r.note("took %s as row names, not as data; %s makes it a feature", r.title(c.j), layout.FlagEncode)
		case c.Reason == reasonRowNames:
			r.note("took %s as row names, not as data", r.title(c.j))
		case r.Encode || c.request != noRequest || c.Reason == reasonQuery:
			r.note("left out %s: %s", r.title(c.j), c.Reason)
		default:
			left = append(left, r.title(c.j))
			if c.encodable {
				encodable = append(encodable, input.Quote(c.Name))
			}
		}
	}
	if encodable != nil {
		r.note("left out what holds no numbers: %s; %s uses %s", input.List(left), layout.FlagEncode, input.List(encodable))
	} else if left != nil {
		r.note("left out what holds no numbers: %s", input.List(left))
	}
	if categories != nil {
		r.note("took as categories: %s", input.List(categories))
	}
}

// noteCase warns of two levels that may be one, typed in two ways.
func (r *reading) noteCase(c *column) {
	seen := map[string]string{}
	for _, spelling := range c.Levels {
		lower := strings.ToLower(spelling)
		if other, ok := seen[lower]; ok {
			r.note("%s has both %s and %s, which count as different levels; spell them alike if they are one",
				r.title(c.j), input.Quote(other), input.Quote(spelling))
			return
		}
		seen[lower] = spelling
	}
}

// noFeatures is the error for a table that leaves nothing to predict from.
func (r *reading) noFeatures() error {
	var reasons []string
	advice := ""
	for _, c := range r.withRole(data.Ignored) {
		reasons = append(reasons, input.Quote(c.Name)+" ("+c.Reason+")")
		if c.encodable {
			advice = "; add " + layout.FlagEncode
		}
	}
	if reasons == nil {
		return sheet.ErrNoColumns
	}
	return fmt.Errorf("%w, without %s%s", sheet.ErrNoColumns, input.List(reasons), advice)
}
