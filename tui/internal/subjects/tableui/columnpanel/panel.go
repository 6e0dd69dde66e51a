// Package columnpanel is the dialog that lists a table's columns, and changes their roles.
package columnpanel

import (
	"fmt"
	"strings"

	tea "charm.land/bubbletea/v2"

	"gapscope/internal/data"
	"gapscope/internal/spec"
	"gapscope/internal/subject/tabular"
	"gapscope/tui/internal/dialog"
	"gapscope/tui/internal/screen"
)

// Table reads the table on the screen again, with other roles for its columns.
type Table interface {
	// RequestedInput includes any change that is still being read.
	RequestedInput() spec.Input
	Reread(spec.Input)
	UndoReread()
}

// ModelView is the view that fits the table. On a wide screen it stays beside the panel.
type ModelView interface {
	screen.Answerer
	Busy() bool
	Render(width, height int) string
}

// Panel is a [dialog.Dialog] that covers the view.
type Panel struct {
	host  *dialog.Host
	table Table
	view  ModelView
	// otherKeys are those of the explorer that work here too.
	otherKeys []screen.Binding
	columns   tabular.Columns
	// classes are those of the target, or nil.
	classes []string
	// row is the picked column. first is the top one, and shown their number, as last drawn.
	row, first, shown int
}

// Open shows the columns of the table on the screen.
func Open(host *dialog.Host, table Table, view ModelView, otherKeys ...screen.Binding) {
	p := &Panel{host: host, table: table, view: view, otherKeys: otherKeys}
	p.Reload()
	host.State.Enlarged = false
	host.Open(p)
}

// Reload takes the columns from the instance, after the table has been read again.
func (p *Panel) Reload() {
	table := p.host.State.Instance.Subject.(*tabular.Table)
	p.columns, p.classes = table.Columns(), table.Labels
	p.move(0)
}

// Layer implements [dialog.Dialog].
func (*Panel) Layer() dialog.Layer { return dialog.CoverLayer }

// Footer implements [dialog.Dialog].
func (p *Panel) Footer() string { return p.host.CoverFooter(p.keys()) }

// Update implements [dialog.Dialog].
func (p *Panel) Update(msg tea.Msg) {
	switch msg := msg.(type) {
	case tea.KeyPressMsg:
		screen.Press(p.keys(), msg)
	case dialog.Click:
		if line := msg.Y - listTop; msg.X < p.width() && line >= 0 && line < p.shown {
			p.move(p.first + line - p.row)
		}
	}
}

func (p *Panel) keys() []screen.Binding {
	keys := []screen.Binding{
		screen.Key("space", "leave out, use", func() { p.apply(toggleUse) }),
		screen.Key("t", "category", func() { p.apply(toggleCategory) }),
		screen.Key("+ =", "always in", func() { p.apply(toggleKeep) }),
		screen.Key("u", "undo", p.table.UndoReread),
		screen.Key("/", "find", func() { p.host.Ask("column", p.find) }),
	}
	keys = append(keys, p.otherKeys...)
	return append(keys,
		screen.UpDown("pick", p.move),
		screen.Pair("pgup pgdn", "page", "pgup", "pgdown", func(direction int) { p.move(direction * max(1, p.shown-1)) }),
		screen.Pair("home end", "first, last", "home", "end", func(direction int) { p.move(direction * len(p.columns.Uses)) }),
		screen.Key("esc c enter", "back", func() { p.host.Close(dialog.CoverLayer) }),
	)
}

func (p *Panel) move(by int) { p.row = max(0, min(len(p.columns.Uses)-1, p.row+by)) }

// find goes to the column of a name, or else to the next whose name holds it.
func (p *Panel) find(typed string) error {
	uses, part := p.columns.Uses, strings.ToLower(typed)
	for _, matches := range []func(name, part string) bool{strings.EqualFold, strings.Contains} {
		for step := range uses {
			k := (p.row + 1 + step) % len(uses)
			if matches(strings.ToLower(uses[k].Name), part) {
				p.row = k
				return nil
			}
		}
	}
	return fmt.Errorf("no column has %q in its name", typed)
}

// apply changes what is asked of the picked column, and has the table read again.
func (p *Panel) apply(change toggle) {
	before := p.table.RequestedInput()
	use := p.columns.Uses[p.row]
	wishes, refusal := change(use, p.columns.Wishes(before, p.row))
	if use.Role != data.Ignored && use.Entries() == 0 {
		refusal = " is the " + string(use.Role) + ", not a column to predict from."
	}
	if refusal != "" {
		p.host.Say(use.Name + refusal)
		return
	}
	input, err := p.columns.Wish(before, p.row, wishes)
	if err != nil {
		p.host.Fail(err.Error())
		return
	}
	p.table.Reread(input)
}

// toggle returns the wishes for a column after a key, or why the key does not apply: a sentence that
// lacks the column's name at its start.
type toggle func(u data.Use, w tabular.Wishes) (_ tabular.Wishes, refusal string)

func toggleUse(u data.Use, w tabular.Wishes) (tabular.Wishes, string) {
	switch {
	case w.Exclude, w.Include:
		return tabular.Wishes{}, ""
	case u.Role == data.Ignored && !w.Categorical:
		return tabular.Wishes{Include: true}, ""
	}
	return tabular.Wishes{Exclude: true}, ""
}

func toggleCategory(u data.Use, w tabular.Wishes) (tabular.Wishes, string) {
	if u.Role == data.Category && !w.Categorical {
		return w, " holds text, so it is a category already."
	}
	w.Exclude = false
	w.Categorical = !w.Categorical
	return w, ""
}

func toggleKeep(u data.Use, w tabular.Wishes) (tabular.Wishes, string) {
	if u.Role == data.Ignored {
		return w, " is left out. Press space to use it first."
	}
	w.Keep = !w.Keep
	return w, ""
}
