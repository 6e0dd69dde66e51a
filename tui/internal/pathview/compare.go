package pathview

import (
	"cmp"
	"fmt"
	"hash/maphash"
	"math"
	"slices"
	"strings"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/tui/internal/screen"
)

// pin is a path that is kept, to be drawn behind others on the same data.
type pin struct {
	path
	// problem is its name, and box that of its box or "".
	problem, box string
	logAxis      bool
}

// fingerprint tells data apart, whichever problem they are opened for.
type fingerprint uint64

var fingerprintSeed = maphash.MakeSeed()

// dataOf hashes the numbers of a subject or, if it gives none, where its data came from.
func dataOf(in *job.Instance, traits screen.Traits, frame int) fingerprint {
	var h maphash.Hash
	h.SetSeed(fingerprintSeed)
	if traits.Numbers != nil {
		for _, values := range traits.Numbers() {
			for _, value := range values {
				maphash.WriteComparable(&h, math.Float64bits(value))
			}
		}
	} else {
		input := in.Input
		input.Problem = ""
		fmt.Fprint(&h, input, in.Shape(), frame)
	}
	return fingerprint(h.Sum64())
}

// isPinned reports whether the path in front is the pinned one.
func (v *view) isPinned() bool {
	return v.pin != nil && v.pin.data == v.path.data && v.pin.problem == v.instance.Kind.Name && v.pin.box == v.box.name
}

// pinName says what sets the pinned path apart from the one in front.
func (v *view) pinName() string {
	var parts []string
	if v.pin.problem != v.instance.Kind.Name {
		parts = append(parts, v.pin.problem)
	}
	if v.pin.box != v.box.name {
		parts = append(parts, cmp.Or(v.pin.box, "no box"))
	}
	return strings.Join(parts, ", ")
}

// overlay returns the pinned path if it is another one on these data, or nil.
func (v *view) overlay() *path {
	if v.pin == nil || v.pin.data != v.path.data || v.isPinned() {
		return nil
	}
	return &v.pin.path
}

func (v *view) togglePin() {
	if v.isPinned() {
		v.pin = nil
		v.c.Say("The pin is gone.")
		return
	}
	v.pin = &pin{path: v.path, problem: v.instance.Kind.Name, box: v.box.name, logAxis: v.logAxis}
	words := "Pinned: it stays, dashed, behind any other on the same data. Try b."
	if v.sibling != nil {
		words = "Pinned. Press m to see it dashed behind the path of " + v.sibling.Name + "."
	}
	v.c.Say(words)
}

// siblingOf returns the next problem that has a path and takes the instance's input, or nil.
func siblingOf(in *job.Instance) *job.Kind {
	kinds := withPath()
	at := slices.IndexFunc(kinds, func(k *job.Kind) bool { return k.Name == in.Kind.Name })
	if at < 0 {
		return nil
	}
	for _, kind := range slices.Concat(kinds[at+1:], kinds[:at]) {
		builtIn := slices.ContainsFunc(kind.Builtins, func(b job.Builtin) bool { return b.Name == in.Input.Instance })
		if builtIn || takesFiles(kind, in) {
			return kind
		}
	}
	return nil
}

// takesFiles reports whether a problem can be opened on an instance's files, with all its other inputs.
func takesFiles(kind *job.Kind, in *job.Instance) bool {
	if len(in.Input.Files()) == 0 || !regresses(kind) || !regresses(in.Kind) {
		return false
	}
	given := spec.Spec{Input: in.Input}.Given(spec.System|spec.OtherInput, "")
	return !slices.ContainsFunc(given, func(f spec.Field) bool { return !kind.Takes(f.Name) })
}

// regresses reports whether a problem fits a target of numbers.
func regresses(k *job.Kind) bool {
	return k.HasCV() && !k.LossTraits().Classifies
}

func (v *view) openSibling() {
	input := v.instance.Input
	input.Problem = v.sibling.Name
	v.c.Open(input)
}
