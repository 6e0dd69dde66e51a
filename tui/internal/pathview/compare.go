package pathview

import (
	"fmt"
	"hash/maphash"
	"math"
	"slices"

	"gapscope/internal/job"
	"gapscope/model"
)

// pin is a path that is kept, to be drawn behind others on the same data.
type pin struct {
	path
	problem string
	logAxis bool
}

// fingerprint tells data apart, whichever problem they are opened for.
type fingerprint uint64

var fingerprintSeed = maphash.MakeSeed()

// denseRows returns those of a table as it was given, or nil.
func denseRows(in *job.Instance) [][]float64 {
	if table := in.Table(); table != nil {
		if dense, ok := table.Samples.Given().(*model.Dense); ok {
			return dense.Rows()
		}
	}
	return nil
}

// dataOf goes by the numbers of a table and their scaling, and for other data by where
// they came from.
func dataOf(in *job.Instance, frame int) fingerprint {
	var h maphash.Hash
	h.SetSeed(fingerprintSeed)
	if rows := denseRows(in); rows != nil {
		table := in.Table()
		for _, values := range slices.Concat(rows, [][]float64{table.Samples.Target, table.Samples.Weights, table.Scale()}) {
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
	return v.pin != nil && v.pin.data == v.path.data && v.pin.problem == v.instance.Kind.Name
}

// overlay returns the pinned path if it is another problem's on these data, or nil.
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
	v.pin = &pin{v.path, v.instance.Kind.Name, v.logAxis}
	words := "Pinned: this path stays, dashed, behind any other on the same data."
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
		if builtIn || len(in.Input.Files()) > 0 && slices.Equal(kind.Flags, in.Kind.Flags) {
			return kind
		}
	}
	return nil
}

func (v *view) openSibling() {
	input := v.instance.Input
	input.Problem = v.sibling.Name
	v.c.Open(input)
}
