package pathview

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/core/spec"
	"gapscope/tui/internal/screen"
)

func (v *view) Keys() []screen.Binding {
	if v.stream == nil {
		name := withPath()[0].Name
		return []screen.Binding{screen.Key("enter", "open "+name, func() { v.c.Open(spec.Input{Problem: name}) })}
	}
	if v.refresh(); len(v.path.points) == 0 {
		return []screen.Binding{screen.LeftRight("step", func(direction int) { v.ahead = max(0, v.ahead+direction) })}
	}
	play := "play"
	if v.playing {
		play = "pause"
	}
	return []screen.Binding{
		screen.LeftRight([controls]string{"step", "slide", "change"}[v.picked], v.change),
		screen.Key("space", play, v.play),
		screen.UpDown("pick", func(direction int) { v.picked = (v.picked + controls + control(direction)) % controls }),
		screen.Key("enter", "type", v.ask),
		screen.Pair("home end", "first, last", "home r", "end G", func(direction int) {
			v.step(direction * len(v.path.points))
			v.following = direction > 0
		}),
		screen.Pair("pgup pgdn", "leap", "pgup shift+left H", "pgdown shift+right L", func(direction int) {
			v.step(direction * max(2, len(v.path.points)/10))
		}),
		screen.Key(".", "one step", func() { v.step(1) }),
	}
}

func (v *view) play() {
	v.playing, v.following, v.ahead, v.stepped = !v.playing, false, 0, v.now()
	if v.playing && v.path.done && v.at == v.last() {
		v.jump(0)
	}
}

func (v *view) step(by int) {
	if by > 0 && v.between() {
		by--
	}
	to := v.at + by
	if by >= 0 {
		to += v.ahead
	}
	v.hold()
	if v.jump(to); !v.path.done {
		v.ahead = max(0, to-v.at)
	}
}

// change moves the picked control; right is along the axis, where the parameter falls.
func (v *view) change(direction int) {
	switch v.picked {
	case breakpointControl:
		v.step(direction)
	case paramControl:
		v.hold()
		if axis := v.axis(); v.last() > 0 {
			v.seek(axis.param((math.Round(axis.share(v.param)*notches) + float64(direction)) / notches))
		}
	default:
		v.logAxis, v.axisChosen = !v.logAxis, true
	}
}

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
	end := v.path.points[v.last()].Param
	if shown := text.Number(end, 6); param < end && text.Number(param, 6) != shown {
		if v.path.done && v.path.err == nil {
			return fmt.Errorf("nothing is feasible below %s = %s", v.symbol(), shown)
		}
		return fmt.Errorf("the path is known only down to %s = %s", v.symbol(), shown)
	}
	v.seek(param)
	return nil
}

func (v *view) Click(x, y int, _ bool) {
	for _, s := range v.spots {
		if x >= s.x && x < s.x+s.width && y >= s.y && y < s.y+s.height {
			s.click(x - s.x)
		}
	}
}
