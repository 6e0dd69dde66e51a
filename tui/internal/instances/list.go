// Package instances is the explorer's list of instances. It opens them off the screen's goroutine,
// and keeps the work on each as it was left.
package instances

import (
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/problems"
	"gapscope/tui/internal/dialog"
	"gapscope/tui/internal/operation"
	"gapscope/tui/internal/subjects"
)

// mostOpened is how many instances from the user's files stay in the list.
const mostOpened = 8

// Config says where a list gets its instances, and where they go.
type Config struct {
	// Source is nil without file access.
	Source data.Source
	// MaxSize caps the size of generated instances; 0 is no cap.
	MaxSize int
	// ProblemGuessed is set if the first instance is of a file that came without a problem.
	ProblemGuessed bool

	// Install puts an instance on the screen, once it is ready.
	Install func(Opened)
	// Undo returns the earlier settings of the instance on the screen.
	Undo func() []spec.Settings
	// Chosen is called when the user picks an entry of the list.
	Chosen func()
}

// List has the built-in instances, then the host's offers, then those from the user's files.
type List struct {
	host    *dialog.Host
	config  Config
	entries []entry
	// permanent counts the built-ins and the offers.
	permanent int
	// cursor is the entry that was asked for last, which may still be opening.
	cursor int
	// rereading is set if that is the table on the screen, read in another way.
	rereading *reading
}

// entry is an instance in the list, with the work on it as it was left.
type entry struct {
	name, about string
	// instance is nil for a built-in, which is made again from its input.
	instance *job.Instance
	spec.Spec
	undo []spec.Settings
	// earlier are a table's inputs before each change to its columns.
	earlier []spec.Input
}

// New returns the list of the built-in instances.
func New(host *dialog.Host, config Config) *List {
	l := &List{host: host, config: config}
	for _, kind := range problems.List() {
		for _, b := range kind.Builtins {
			l.entries = append(l.entries, entry{
				name:  kind.Name + " " + b.Name,
				about: b.Lesson,
				Spec:  spec.Spec{Input: spec.Input{Problem: kind.Name, Instance: b.Name}},
			})
		}
	}
	l.permanent = len(l.entries)
	return l
}

// Offer adds an experiment of the host. It must be called before any instance is opened.
func (l *List) Offer(name string, in *job.Instance, s spec.Settings) {
	l.entries = append(l.entries, entry{
		name:     name,
		about:    "The host's: " + in.Kind.Title + ".",
		instance: in,
		Spec:     spec.Spec{Settings: s},
	})
	l.permanent++
}

// Pick opens the list as a dialog.
func (l *List) Pick() {
	choices := make([]dialog.Choice, len(l.entries))
	for i, e := range l.entries {
		choices[i] = dialog.Choice{Label: e.name, Note: e.about, Take: func() { l.choose(i) }}
	}
	l.host.Pick("instances", l.cursor, choices)
}

// Step opens the next entry for a direction of 1, and the previous one for −1.
func (l *List) Step(direction int) { l.choose(l.cursor + direction) }

func (l *List) choose(i int) {
	l.config.Chosen()
	l.cursor = (i + len(l.entries)) % len(l.entries)
	chosen, shown := l.entries[l.cursor], l.host.State.Instance
	if shown != nil && l.cursor == l.indexOf(shown) {
		l.host.Operations.Cancel(operation.Opening)
		return
	}
	l.load(request{Spec: chosen.Spec, instance: chosen.instance, undo: chosen.undo})
}

// shown returns the entry of the instance on the screen.
func (l *List) shown() *entry {
	i := l.indexOf(l.host.State.Instance)
	return &l.entries[i]
}

// indexOf finds an instance in the list, or adds one that came from files.
func (l *List) indexOf(in *job.Instance) int {
	i := slices.IndexFunc(l.entries, func(e entry) bool { return e.instance == in })
	if i < 0 && !isFromFiles(in) {
		i = slices.IndexFunc(l.entries, func(e entry) bool { return e.Problem == in.Input.Problem && e.Instance == in.Input.Instance })
	}
	if i >= 0 {
		return i
	}
	if len(l.entries) == l.permanent+mostOpened {
		l.entries = slices.Delete(l.entries, l.permanent, l.permanent+1)
	}
	l.entries = append(l.entries, entry{name: in.Kind.Name + " " + in.Name, about: aboutOwnData(in), instance: in})
	return len(l.entries) - 1
}

func isFromFiles(in *job.Instance) bool { return len(in.Input.Files()) > 0 }

func aboutOwnData(in *job.Instance) string {
	return "Your data, " + in.Shape() + subjects.For(in).Words().Purpose + "."
}
