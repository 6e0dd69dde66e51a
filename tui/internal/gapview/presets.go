package gapview

import (
	"cmp"
	"context"
	"errors"
	"math"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/spec"
	"gapscope/tui/internal/screen"
	"gapscope/tui/internal/wording"
)

const (
	// cutShare is the part of the largest entry that the cutting box leaves.
	cutShare = 0.8
	// tubeMargin is by what factor the search for that entry goes below a tube's own δ.
	// A box that cuts the x at that δ would often be infeasible there.
	tubeMargin = 4
)

var nonNegative = spec.Bounds(0, math.Inf(1))

// cut is the search for a box that cuts the largest entries of x.
type cut struct {
	work screen.Background[spec.Box]
	// wanted is set while b waits for it.
	wanted bool
}

// cyclesBoxes reports whether b offers boxes that change the answer. It does so wherever
// the ball, which it would otherwise switch, is not on the screen or is of no use.
func (v *View) cyclesBoxes() bool {
	in := v.c.Instance
	return in.Kind.Path != nil && in.Bounds == nil && (v.hidden || v.solver().Exact)
}

// cycleBox goes from no box to x ≥ 0, to one that cuts, and back. A box of the user's own
// takes the place of those two.
func (v *View) cycleBox() {
	box := v.current().Box
	cutting, _ := v.cut.work.Latest()
	switch {
	case v.cut.wanted, box.Mode == spec.BoxBounds && box == cutting:
		v.cut.wanted = false
		v.setBox(spec.Box{})
		v.c.Say("No box.")
	case box == nonNegative:
		v.cut.wanted = true
		v.c.Say("Looking for the largest entry…")
		v.findCut()
		v.tickCut()
	case box.Mode == spec.BoxBounds:
		v.box = box
		v.setBox(spec.Box{})
		v.c.Say("No box. b brings yours back.")
	case v.box.Mode == spec.BoxBounds && v.box != nonNegative && v.box != cutting:
		v.setBox(v.box)
	default:
		v.setBox(nonNegative)
		v.c.Say("Now x ≥ 0. b again cuts the largest entries instead, and B types a box.")
	}
}

// findCut starts the search, unless that has been done. It goes by the path down to the
// instance's own parameter, so that the box is the same wherever the cursor is.
func (v *View) findCut() {
	if !v.cut.work.Idle() {
		return
	}
	in := v.c.Instance
	budget := v.c.Budget
	frame := spec.Settings{Frame: v.c.Settings.Frame}
	follower := screen.NewFollower(v.c)
	v.cut.work.Start(v.c.Tasks, func(ctx context.Context, publish func(spec.Box)) error {
		var s spec.Settings
		var unresolved error
		ended := budget.Turn(ctx, func() { s, unresolved = in.Resolve(ctx, job.For(in.Kind.Path.Solver, frame)) })
		if err := cmp.Or(ended, unresolved); err != nil {
			return err
		}
		if in.Kind.InTube() {
			s.Param.Value /= tubeMargin
		}
		// A path that ends early has still shown how large x gets, so its error does not matter.
		follower.Follow(ctx, s)
		largest := largestEntry(in, follower.Latest().X)
		reach := text.Round(cutShare*cmp.Or(largest, 1), 2)
		publish(spec.Bounds(-reach, reach))
		return nil
	})
}

// largestEntry returns the largest magnitude in x along a path, in the units of a box:
// for a prepared table those are its own.
func largestEntry(in *job.Instance, x screen.Entries) float64 {
	if !in.Input.Prepare {
		return x.Largest()
	}
	_, n := in.A.Dims()
	sizes := make([]float64, n)
	for _, peak := range x.Peaks {
		sizes[peak.Index] = peak.Size
	}
	return kernel.MaxAbs(in.Original(sizes))
}

// tickCut sets the cutting box once it is known, if it is still wanted.
func (v *View) tickCut() {
	v.cut.wanted = v.cut.wanted && v.c.Settings.Box == nonNegative
	if !v.cut.wanted || v.cut.work.Busy() {
		return
	}
	v.cut.wanted = false
	box, failure := v.cut.work.Latest()
	if failure != "" {
		v.c.Say(text.Plain(failure))
		return
	}
	v.setBox(box)
	v.c.Say("Now " + wording.Bounds("x", box.Lower, box.Upper) + ". { and } move the bounds, and b takes them away.")
}

// askBox prompts for both bounds.
func (v *View) askBox() {
	v.c.Ask("box as L:U, such as 0: or -2:2 (now "+cmp.Or(v.current().Box.String(), "none")+")", v.setTypedBox)
}

func (v *View) setTypedBox(typed string) error {
	to, err := spec.ParseBox(typed)
	if to.Mode == spec.BoxBounds && v.c.Instance.Bounds != nil {
		return errors.New("the bounds come from files; b switches them off and on")
	}
	if err == nil {
		v.setBox(to)
	}
	return err
}

// resizeBox narrows or widens the box around its point nearest to zero.
func (v *View) resizeBox(direction int) {
	box := v.current().Box
	centre := min(max(0, box.Lower), box.Upper)
	move := func(bound float64) float64 {
		if bound == centre || infinite(bound) {
			return bound
		}
		distance := screen.Stepped(math.Abs(bound-centre), math.Sqrt(screen.Notch), direction, 3)
		return centre + math.Copysign(distance, bound-centre)
	}
	to := spec.Bounds(move(box.Lower), move(box.Upper))
	if box.Mode == spec.BoxBounds && to != box {
		v.setBox(to)
		return
	}
	v.c.Say("There is no bound to move. B types a box.")
}
