package pathview

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"gapscope/internal/base/text"
	"gapscope/internal/spec"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/theme"
)

// control is one of the values in the top line, which the arrows change.
type control int

const (
	breakpointControl control = iota
	paramControl
	axisControl
	// controls is their number.
	controls
)

// notches is how many key presses take the parameter across the axis.
const notches = 50

func (v *view) Keys() []screen.Binding {
	if v.stream == nil {
		name := withPath()[0].Name
		return []screen.Binding{screen.Key("enter", "open "+name, func() { v.c.Open(spec.Input{Problem: name}) })}
	}
	ends := screen.Pair("home end", "first, last", "home r", "end G", v.goToEnd)
	if !v.hasPath() {
		return []screen.Binding{screen.LeftRight("step", v.step), ends}
	}
	play := "play"
	if v.playing {
		play = "pause"
	}
	pin := "pin"
	if v.isPinned() {
		pin = "unpin"
	}
	arrows := screen.LeftRight([controls]string{"step", "slide", "change"}[v.picked], v.change)
	halves := screen.Pair(", .", "half step", ",", ".", v.halfStep)
	playing := screen.Key("space", play, v.play)
	compare := []screen.Binding{screen.Key("P", pin, v.togglePin)}
	if v.sibling != nil {
		compare = append(compare, screen.Key("m", "as "+v.sibling.Name, v.openSibling))
	}
	if v.c.CanValidate() {
		compare = append([]screen.Binding{screen.Reminder("a", "best "+v.symbol())}, compare...)
	}
	// The footer shows the first keys, as many as fit.
	keys := slices.Concat([]screen.Binding{arrows, halves, playing}, compare)
	switch {
	case !v.hasDual():
		wholes := screen.Pair(", .", "step", ",", ".", v.halfStep)
		keys = slices.Concat([]screen.Binding{arrows}, compare, []screen.Binding{playing, wholes})
	case v.sibling != nil || v.c.CanValidate():
		keys = slices.Concat([]screen.Binding{arrows, halves}, compare, []screen.Binding{playing})
	}
	return append(keys,
		screen.UpDown("pick a control", func(direction int) { v.picked = (v.picked + controls + control(direction)) % controls }),
		screen.Key("enter", "type its value", v.ask),
		ends,
		screen.Pair("pgup pgdn", "a tenth of the path", "pgup shift+left H", "pgdown shift+right L", func(direction int) {
			v.step(direction * max(2, len(v.path.points)/10))
		}))
}

// change moves the picked control; right is along the axis, where the parameter falls.
func (v *view) change(direction int) {
	switch v.picked {
	case breakpointControl:
		v.step(direction)
	case paramControl:
		v.hold()
		if axis := v.axis(); v.last() > 0 {
			notch := math.Round(axis.share(v.param)*notches) + float64(direction)
			v.seek(axis.param(notch / notches))
		}
	default:
		v.logAxis, v.axisChosen = !v.logAxis, true
	}
}

// ask prompts for the value of the picked control.
func (v *view) ask() {
	v.hold()
	switch v.picked {
	case breakpointControl:
		v.c.Ask("breakpoint", func(typed string) error {
			k, err := strconv.Atoi(strings.ReplaceAll(strings.TrimSpace(typed), ",", ""))
			if err != nil || k < 1 || k > len(v.path.points) {
				return fmt.Errorf("type a whole number from 1 to %s", text.Count(len(v.path.points)))
			}
			v.jump(k - 1)
			return nil
		})
	case paramControl:
		v.c.Ask(v.symbol()+" (now "+text.Number(v.param, 6)+")", v.seekTyped)
	default:
		v.change(1)
	}
}

func (v *view) seekTyped(typed string) error {
	param, err := strconv.ParseFloat(strings.TrimSpace(typed), 64)
	if err != nil || !(param >= 0) {
		return errors.New("type a number that is not negative")
	}
	// The end as the prompt writes it, rounded, still means the end.
	end := v.path.end()
	if shown := text.Number(end, 6); param < end && text.Number(param, 6) != shown {
		if v.path.done && v.path.err == nil {
			return fmt.Errorf("nothing%s is feasible below %s = %s", v.ifBoxed(" in the box"), v.symbol(), shown)
		}
		return fmt.Errorf("the path is known only down to %s = %s", v.symbol(), shown)
	}
	v.seek(param)
	return nil
}

// controlLine has the controls and, as far as they fit, notes on the state of the view.
func (v *view) controlLine(width int) string {
	t := v.c.Theme
	scale := "linear"
	if v.logAxis {
		scale = "log"
	}
	var line string
	v.controlEnds = nil
	for c, label := range [controls]string{
		"breakpoint " + text.Count(v.at+1) + " of " + text.Count(len(v.path.points)),
		v.symbol() + " " + number(v.param),
		scale + " axis",
	} {
		if control(c) == v.picked {
			line += theme.Bold(t.Accent, " ▸ "+label)
		} else {
			line += "   " + label
		}
		v.controlEnds = append(v.controlEnds, ansi.StringWidth(line))
	}
	notes := v.notes()
	for k, note := range notes {
		notes[k] = theme.Paint(t.Muted, note)
	}
	for ; len(notes) > 0; notes = notes[:len(notes)-1] {
		note := strings.Join(notes, theme.Paint(t.Muted, " · ")) + " "
		if ansi.StringWidth(line+note)+2 <= width {
			return spread(line, note, width)
		}
	}
	return line
}

// notes come in the order of their importance.
func (v *view) notes() (notes []string) {
	box := v.boxNote()
	if v.hasBox() {
		// The name of the box comes first, and its keys late.
		notes = append(notes, box[0])
		box = box[1:]
	}
	if v.pin != nil && v.pin.data != v.path.data {
		notes = append(notes, "pin hidden: other data")
	}
	if !v.path.done {
		notes = append(notes, "tracing…")
	}
	if parts := v.instance.Subject.Parts(); parts.Count > 0 {
		notes = append(notes, parts.Name(v.settings.Frame))
	}
	if v.playing {
		notes = append(notes, "playing")
	}
	if pivots := v.segment().Pivots; pivots > 1 {
		notes = append(notes, text.Count(pivots)+" pivots")
	}
	return slices.Concat(notes, box, []string{"f: every pane in turn"})
}

func (v *view) Click(x, y int, dragged bool) {
	if y > 0 {
		name, at := v.board.Pick(v.c, x, y)
		v.clickPane(name, at.X, at.Y, dragged)
	} else if c := slices.IndexFunc(v.controlEnds, func(end int) bool { return x < end }); c >= 0 {
		v.picked = control(c)
	}
}

func (v *view) clickPane(name string, x, y int, dragged bool) {
	if click := v.clicks[name]; click != nil {
		click(x, y, dragged)
	}
}
