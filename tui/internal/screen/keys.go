package screen

import (
	"slices"
	"strings"

	"charm.land/bubbles/v2/key"
	tea "charm.land/bubbletea/v2"
)

// Binding is some keys, their entry in the help, and what they do.
type Binding struct {
	key.Binding
	do func(pressed string)
}

// The keys of each direction, parted by spaces as all lists of keys here are.
const (
	up, down    = "up k", "down j"
	left, right = "left h", "right l"
)

func bind(label, help, keys string, do func(pressed string)) Binding {
	return Binding{key.NewBinding(key.WithKeys(strings.Fields(keys)...), key.WithHelp(label, help)), do}
}

// direction is −1 for a key among less, 1 for one among more, and otherwise 0.
func direction(pressed, less, more string) int {
	switch {
	case slices.Contains(strings.Fields(less), pressed):
		return -1
	case slices.Contains(strings.Fields(more), pressed):
		return 1
	}
	return 0
}

// Key binds keys to one action. The help names the first of them.
func Key(keys, help string, do func()) Binding {
	return bind(strings.Fields(keys)[0], help, keys, func(string) { do() })
}

// Reminder puts one of the root's keys in a view's footer, and binds nothing.
func Reminder(label, help string) Binding { return bind(label, help, "", nil) }

// IsReminder reports whether b is a [Reminder].
func (b Binding) IsReminder() bool { return b.do == nil }

// Pair binds two sets of keys to the directions −1 and 1.
func Pair(label, help, less, more string, do func(direction int)) Binding {
	return bind(label, help, less+" "+more, func(pressed string) { do(direction(pressed, less, more)) })
}

// UpDown is the Pair of the vertical arrows.
func UpDown(help string, do func(direction int)) Binding { return Pair("↑↓", help, up, down, do) }

// LeftRight is the Pair of the horizontal arrows.
func LeftRight(help string, do func(direction int)) Binding {
	return Pair("←→", help, left, right, do)
}

// Arrows binds all four.
func Arrows(help string, do func(across, down int)) Binding {
	return bind("↑↓←→", help, strings.Join([]string{up, down, left, right}, " "), func(pressed string) {
		do(direction(pressed, left, right), direction(pressed, up, down))
	})
}

// Press carries out the first binding that has the key, if there is one.
func Press(bindings []Binding, k tea.KeyPressMsg) {
	if i := slices.IndexFunc(bindings, func(b Binding) bool { return key.Matches(k, b.Binding) }); i >= 0 {
		bindings[i].do(k.String())
	}
}
