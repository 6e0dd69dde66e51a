package job

import (
	"cmp"
	"math"

	"gapscope/internal/spec"
)

// Builtin is a built-in instance.
type Builtin struct {
	// Lesson says in one line what it teaches.
	Name, Lesson string
	// Size is the default of spec.Input.Size, which may go from MinSize to
	// MaxSize. It is zero for fixed data, which has no seed either.
	Size, MinSize, MaxSize int
	// Colour is set for a picture with three planes.
	Colour bool
	Build  func(in spec.Input) (*Instance, error)
}

// Largest returns the greatest size under a limit, or MaxSize if that is 0. A
// colour picture gets as many values as a grey one.
func (b Builtin) Largest(limit int) int {
	if limit == 0 {
		return b.MaxSize
	}
	if b.Colour {
		limit = int(float64(limit) / math.Sqrt(3))
	}
	return min(max(limit, b.MinSize), b.MaxSize)
}

// Capped returns the input with the size of generated data held to a limit, which
// may be 0 for none.
func Capped(kinds []*Kind, in spec.Input, limit int) spec.Input {
	if limit <= 0 || len(in.Files()) > 0 {
		return in
	}
	for _, kind := range kinds {
		if kind.Name != cmp.Or(in.Problem, kinds[0].Name) {
			continue
		}
		for _, b := range kind.Builtins {
			named := b.Name == cmp.Or(in.Instance, kind.Builtins[0].Name)
			if named && cmp.Or(in.Size, b.Size) > b.Largest(limit) {
				in.Size = b.Largest(limit)
			}
		}
	}
	return in
}
