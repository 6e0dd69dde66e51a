package tui

import (
	"fmt"
	"slices"
	"strings"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/tui/internal/screen"
)

// panel lists a table's columns, and changes their roles.
type panel struct {
	job.Columns
	// row is the picked column. first is the top one, and shown their number, as last drawn.
	row, first, shown int
}

// reading is a way to read a table, with those that came before it.
type reading struct {
	input   spec.Input
	earlier []spec.Input
}

func (e *explorer) showColumns() {
	e.panel, e.c.Enlarged = &panel{Columns: e.c.Instance.Columns()}, false
}

func (p *panel) move(by int) { p.row = max(0, min(len(p.Uses)-1, p.row+by)) }

func (e *explorer) panelKeys() []screen.Binding {
	p := e.panel
	return []screen.Binding{
		screen.Key("space", "leave out, use", func() { e.wish(toggleUse) }),
		screen.Key("t", "category", func() { e.wish(toggleCategory) }),
		screen.Key("+ =", "always in", func() { e.wish(toggleKeep) }),
		screen.Key("u", "undo", e.undoColumns),
		screen.Key("/", "find", e.findColumn),
		screen.Key("C", "command", e.showCommands),
		screen.Key("w", "save", e.offerSaves),
		screen.UpDown("pick", p.move),
		screen.Pair("pgup pgdn", "page", "pgup", "pgdown", func(direction int) { p.move(direction * max(1, p.shown-1)) }),
		screen.Pair("home end", "first, last", "home", "end", func(direction int) { p.move(direction * len(p.Uses)) }),
		screen.Key("esc c enter", "back", func() { e.panel = nil }),
	}
}

// findColumn goes to the column of a name or else to the next that holds it.
func (e *explorer) findColumn() {
	p := e.panel
	e.ask("column", func(typed string) error {
		part := strings.ToLower(typed)
		for _, fits := range []func(name, part string) bool{strings.EqualFold, strings.Contains} {
			for step := range p.Uses {
				if k := (p.row + 1 + step) % len(p.Uses); fits(strings.ToLower(p.Uses[k].Name), part) {
					p.row = k
					return nil
				}
			}
		}
		return fmt.Errorf("no column has %q in its name", typed)
	})
}

// toggle returns the wishes for a column after a key, or why the key does not apply to it.
type toggle func(u data.Use, w job.Wishes) (_ job.Wishes, refusal string)

func toggleUse(u data.Use, w job.Wishes) (job.Wishes, string) {
	switch {
	case w.Exclude, w.Include:
		return job.Wishes{}, ""
	case u.Role == data.Ignored && !w.Categorical:
		return job.Wishes{Include: true}, ""
	}
	return job.Wishes{Exclude: true}, ""
}

func toggleCategory(u data.Use, w job.Wishes) (job.Wishes, string) {
	if u.Role == data.Category && !w.Categorical {
		return w, " holds text, so it is a category already."
	}
	w.Exclude, w.Categorical = false, !w.Categorical
	return w, ""
}

func toggleKeep(u data.Use, w job.Wishes) (job.Wishes, string) {
	if u.Role == data.Ignored {
		return w, " is left out. Press space to use it first."
	}
	w.Keep = !w.Keep
	return w, ""
}

// wish changes what is asked of the picked column.
func (e *explorer) wish(change toggle) {
	p, before := e.panel, e.askedFor()
	u := p.Uses[p.row]
	w, refusal := change(u, p.Wishes(before.input, p.row))
	if u.Role != data.Ignored && u.Entries() == 0 {
		refusal = " is the " + string(u.Role) + ", not a column to predict from."
	}
	if refusal != "" {
		e.notice.words = u.Name + refusal
		return
	}
	input, err := p.Wish(before.input, p.row, w)
	if err != nil {
		e.notice = notice{words: err.Error(), bad: true}
		return
	}
	e.reopen(reading{input, append(slices.Clip(before.earlier), before.input)})
}

// askedFor lets a change build on one that is still under way.
func (e *explorer) askedFor() reading {
	if e.isUnderWay(opening) && e.rereading != nil {
		return *e.rereading
	}
	return reading{e.c.Instance.Input, e.entries[e.entryOf(e.c.Instance)].earlier}
}

// undoColumns takes back the last change to the columns.
func (e *explorer) undoColumns() {
	earlier := e.askedFor().earlier
	if last := len(earlier) - 1; last >= 0 {
		e.reopen(reading{earlier[last], earlier[:last]})
	} else {
		e.notice.words = "Nothing to undo."
	}
}

// reopen puts the table, read in another way, in the place of the current instance.
func (e *explorer) reopen(r reading) {
	s := e.c.Settings
	s.Param = spec.Number{}
	s.Tau = 0
	s.Sigma = 0
	e.prepareWith(s, nil, e.opener(r.input), func(in *job.Instance) {
		own := &e.entries[e.entryOf(e.c.Instance)]
		own.instance, own.lesson, own.earlier = in, yourData(in), r.earlier
		e.c.Instance = in
		if e.panel != nil {
			e.panel.Columns = in.Columns()
			e.panel.move(0)
		}
	})
	e.rereading = &r
}
