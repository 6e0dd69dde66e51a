package gapview

import (
	"cmp"
	"math"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/spec"
)

const (
	// A default box reaches twice as far as the iterate does. If that is 0, or as far as
	// divergedReach, it reaches to fallbackReach.
	divergedReach = 1e100
	fallbackReach = 10
	// openWidth is the width, in the data's units, that an open box is taken to have when a bound is stepped.
	openWidth = 10
	// boundDigits is the least number of digits that a bound is shown with.
	boundDigits = 4
)

// The two sides of a box, as indices.
const (
	lowerSide = iota
	upperSide
)

// boxed reports whether a box, or the ball that stands in for one, is on.
func (v *View) boxed(box spec.Box) bool {
	if box.Mode == spec.BoxDefault {
		return v.hasBall() || v.c.Instance.Bounds != nil
	}
	return box.Mode == spec.BoxBounds
}

// hasBall reports whether F is a positive multiple of ‖x‖₁, from which a ball can be derived.
func (v *View) hasBall() bool {
	kind := v.c.Instance.Kind
	zeroPenalty := kind.LossTraits().FreeIntercept && v.c.Settings.Param == spec.Of(0)
	return kind.Certify == job.RepairInBall && !v.weighted() && !zeroPenalty
}

// weighted reports whether the entries of x have weights of their own in F.
func (v *View) weighted() bool {
	weights := v.c.Instance.Weights
	return weights != nil && weights.Columns != nil
}

// defaultBox returns the instance's own bounds, or else some that hold the iterate with room to spare.
func (v *View) defaultBox() spec.Box {
	if box := v.c.Instance.Defaults.Box; box.Mode == spec.BoxBounds {
		return box
	}
	reach := math.Ceil(2 * kernel.MaxAbs(v.now.X))
	if !(reach > 0 && reach < divergedReach) {
		reach = fallbackReach
	}
	return spec.Bounds(-reach, reach)
}

func (v *View) setBox(box spec.Box) { v.edit(func(s *spec.Settings) { s.Box = box }) }

func (v *View) toggleBox() {
	switch box := v.current().Box; {
	case v.cyclesBoxes():
		v.cycleBox()
	case v.boxed(box):
		v.box = box
		v.setBox(spec.Box{Mode: spec.BoxNone})
	case v.boxed(v.box):
		v.setBox(v.box)
	default:
		v.setBox(v.defaultBox())
	}
}

// boxControls returns the switch of the box and, unless the bounds come from files, a control for each side.
func (v *View) boxControls(box spec.Box) []control {
	x := v.c.Instance.Terms.X.Symbols
	fromFiles := v.c.Instance.Bounds != nil
	toggle := control{
		name:  "box",
		value: "off",
		words: "on " + x,
		help:  "bounds on " + x + " that are known beforehand, and keep F* finite. b switches them.",
		step:  func(int) { v.toggleBox() },
		set:   v.setTypedBox,
	}
	if v.cyclesBoxes() {
		toggle.help = "bounds on " + x + ", which the path obeys. b goes from none to " + x + " ≥ 0 to a box that cuts."
	}
	switch {
	case box.Mode == spec.BoxBounds:
		toggle.value = "on"
	case fromFiles && v.boxed(box):
		toggle.value = "from files"
	case v.boxed(box):
		toggle.value = "derived"
	}
	if fromFiles {
		return []control{toggle}
	}
	return []control{
		toggle,
		v.boundControl("lower", lowerSide, box).about("bound", "the least that an entry of "+x+" may be."),
		v.boundControl("upper", upperSide, box).about("bound", "the most that an entry of "+x+" may be."),
	}
}

// boundControl is the control of one side. Changing it turns the box on.
func (v *View) boundControl(name string, side int, box spec.Box) control {
	on := box.Mode == spec.BoxBounds
	usual := v.defaultBox()
	if !on {
		box = usual
	}
	sides := [2]float64{lowerSide: box.Lower, upperSide: box.Upper}
	put := func(to float64) error {
		sides[side] = to
		changed := spec.Bounds(sides[lowerSide], sides[upperSide])
		err := changed.Check()
		if err == nil {
			v.setBox(changed)
		}
		return err
	}
	c := control{name: name, value: "-"}
	if on {
		digits := max(boundDigits, data.Range{Low: usual.Lower, High: usual.Upper}.Digits())
		c.value = text.Number(sides[side], digits)
	}
	c.step = func(direction int) {
		width := v.finiteWidth(box)
		from := sides[side]
		if math.IsInf(from, 0) {
			from = sides[1-side] + math.Copysign(width, from)
		}
		// A step is the power of ten that is about a tenth of the width.
		stepsPerUnit := math.Pow(10, 1-math.Round(math.Log10(width)))
		// A step that would empty the box is left out.
		_ = put((math.Round(from*stepsPerUnit) + float64(direction)) / stepsPerUnit)
	}
	c.set = func(typed string) error {
		to, err := parseNumber(typed)
		if err != nil {
			return err
		}
		return put(to)
	}
	return c
}

// finiteWidth returns the width of a box, or a width that suits the data if the box is open or a single point.
func (v *View) finiteWidth(box spec.Box) float64 {
	unit := v.c.Subject.Traits().Unit
	width := cmp.Or(box.Upper-box.Lower, unit)
	if math.IsInf(width, 0) {
		return openWidth * unit
	}
	return width
}
