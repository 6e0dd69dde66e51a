package pathview

import (
	"math"
	"time"

	"gapscope/internal/spec"
	"gapscope/solvers"
)

// phase is how far the step from a breakpoint to the next has come.
type phase int

const (
	// arrived: x has just reached the breakpoint, with the y that led there.
	arrived phase = iota
	// jumped: the dual half is done. y is the next segment's, and x has not moved.
	jumped
	// sliding: the primal half is under way.
	sliding
)

const (
	// A step plays for slowestStep, or for slowestSlide where there is geometry, or for
	// less if the path would outlast longestPlay.
	slowestStep, slowestSlide = 700 * time.Millisecond, 2400 * time.Millisecond
	longestPlay               = 25 * time.Second
	// dualShare is the part of a sliding step in which x rests after the jump of y.
	dualShare = 0.25
	// sameParam is the relative distance within which a parameter means a breakpoint.
	sameParam = 1e-12
)

// cursor is a place on the path, and what is about to move it.
type cursor struct {
	// at is the last breakpoint at or above param.
	at    int
	param float64
	phase phase

	// shared is the parameter of all views, as last seen or set, and waiting is set until
	// the path has come far enough for the cursor to go there.
	shared  spec.Number
	waiting bool
	// ahead counts the steps that were asked for before their breakpoints arrived.
	ahead int
	// pendingEnd is −1 or 1 while the cursor is to go to a first or last breakpoint that has
	// yet to arrive.
	pendingEnd int

	// While playing, played is the position in breakpoints at the time stepped.
	playing bool
	played  float64
	stepped time.Time
}

// segment returns the breakpoint at which the cursor's step ends.
func (v *view) segment() *solvers.Breakpoint {
	if v.phase == arrived {
		return &v.path.points[v.at]
	}
	return &v.path.points[v.at+1]
}

// follow takes the cursor to the shared parameter if that has changed.
func (v *view) follow() {
	p := v.c.Param()
	// Where the path is only that of one frame, the cursor takes the first value and then goes its own way.
	follows := v.instance.Kind.HasPath() || !v.shared.Set
	if p.Set && p != v.shared && follows {
		if v.shared.Set {
			v.hold()
		}
		v.shared, v.waiting = p, true
	}
	switch {
	case !v.hasPath():
	case v.waiting:
		v.waiting = !v.path.done && v.shared.Value < v.path.end()
		v.place(v.shared.Value)
	case !v.shared.Set:
		v.place(v.path.top())
	}
}

// offPath reports whether the shared parameter lies where the cursor cannot go.
func (v *view) offPath() bool {
	if !v.shared.Set || v.waiting {
		return false
	}
	return v.shared.Value > v.path.top()*(1+sameParam) || v.shared.Value < v.path.end()*(1-sameParam)
}

// place puts the cursor at a parameter, or at the nearer end of the path.
func (v *view) place(param float64) {
	v.at = v.path.below(param * (1 + sameParam))
	v.phase = arrived
	v.param = v.path.points[v.at].Param
	if v.at > 0 && param > v.param*(1+sameParam) {
		v.at--
		v.param = param
		v.phase = sliding
	}
}

// seek moves the cursor to a parameter, for the user.
func (v *view) seek(param float64) {
	v.place(param)
	v.share()
}

// jump moves the cursor to a breakpoint, for the user.
func (v *view) jump(k int) {
	v.at = min(max(k, 0), v.last())
	v.phase = arrived
	v.param = v.path.points[v.at].Param
	v.share()
}

// share makes the cursor's parameter that of all views. Where they cannot take 0, they
// get the breakpoint before it.
func (v *view) share() {
	value, kind := v.param, v.instance.Kind
	if value == 0 && kind.Positive {
		if v.at == 0 {
			return
		}
		value = v.path.points[v.at-1].Param
	}
	v.shared, v.waiting = spec.Of(value), false
	if kind.HasPath() {
		v.c.SetParam(value)
	}
}

// hold stops whatever moves the cursor by itself.
func (v *view) hold() {
	v.playing = false
	v.pendingEnd = 0
	v.ahead = 0
}

// step moves by whole breakpoints.
func (v *view) step(by int) {
	if v.waiting || !v.hasPath() {
		v.ahead += by
		return
	}
	if by >= 0 {
		by += v.ahead
	}
	if by < 0 && v.phase == sliding {
		// From inside a segment, the first step back is to its start.
		by++
	}
	to := v.at + by
	v.hold()
	v.jump(to)
	if !v.path.done {
		v.ahead = max(0, to-v.at)
	}
}

// halfStep goes on to the dual half of a step or to its primal half, or back.
func (v *view) halfStep(direction int) {
	v.hold()
	switch {
	case !v.hasDual():
		v.waiting = false
		v.step(direction)
	case direction > 0 && v.phase != arrived:
		v.jump(v.at + 1)
	case direction < 0 && v.phase == jumped:
		v.jump(v.at)
	case direction < 0 && v.phase == arrived:
		v.jumpY(v.at - 1)
	default:
		v.jumpY(v.at)
	}
}

// jumpY goes to breakpoint k and, if a step starts there, takes its dual half.
func (v *view) jumpY(k int) {
	v.jump(k)
	if k >= 0 && k < v.last() {
		v.phase = jumped
	}
}

// goToEnd goes to the first breakpoint, or to the last however far that turns out to be.
func (v *view) goToEnd(direction int) {
	v.hold()
	if v.hasPath() {
		v.jump(direction * v.last())
	}
	if !v.hasPath() || direction > 0 && !v.path.done {
		v.pendingEnd = direction
	}
}

// play starts playing, or pauses.
func (v *view) play() {
	start := !v.playing
	v.hold()
	if !start {
		return
	}
	if v.path.done && v.at == v.last() {
		v.jump(0)
	}
	v.playing = true
	v.played = float64(v.at)
	v.stepped = v.now()
	if v.phase == sliding && v.hasGeometry() {
		v.played += dualShare + (1-dualShare)*(1-v.path.at(v.param).weight)
	}
	v.share()
}

// catchUp makes the moves that are due.
func (v *view) catchUp() {
	if !v.hasPath() {
		return
	}
	ahead := v.ahead
	if v.pendingEnd != 0 {
		v.goToEnd(v.pendingEnd)
	}
	switch {
	case v.waiting:
	case v.playing:
		v.playOn()
	case ahead != 0:
		v.ahead = 0
		v.step(ahead)
	}
}

// playOn moves the cursor as far as the time since its last move allows.
func (v *view) playOn() {
	now := v.now()
	pace := slowestStep
	if v.hasGeometry() {
		pace = slowestSlide
	}
	pace = min(pace, longestPlay/time.Duration(len(v.path.points)))
	v.played = min(v.played+float64(now.Sub(v.stepped))/float64(pace), float64(v.last()))
	v.stepped = now
	k, part := int(v.played), math.Mod(v.played, 1)
	switch {
	case v.hasGeometry() && part > dualShare:
		from, to := v.path.points[k].Param, v.path.points[k+1].Param
		v.seek(from + (to-from)*(part-dualShare)/(1-dualShare))
	case v.hasGeometry():
		v.jumpY(k)
	case k > v.at:
		v.jump(k)
	}
	v.playing = !v.path.done || v.at < v.last()
}
