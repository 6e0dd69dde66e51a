package instances

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"gapscope/internal/job"
	"gapscope/internal/spec"
)

// Reseed generates the instance on the screen again, from the next seed.
func (l *List) Reseed() {
	if _, ok := l.generator(); ok {
		input := l.host.State.Instance.Input
		input.Seed = max(1, input.Seed) + 1
		l.regenerate(input)
	}
}

// Resize asks for a size, and generates the instance on the screen again.
func (l *List) Resize() {
	b, ok := l.generator()
	if !ok {
		return
	}
	input := l.host.State.Instance.Input
	largest := b.Largest(l.config.MaxSize)
	question := fmt.Sprintf("size, from %d to %d (now %d)", b.MinSize, largest, cmp.Or(input.Size, b.Size))
	l.host.Ask(question, func(typed string) error {
		size, err := strconv.Atoi(typed)
		if err != nil || size < b.MinSize || size > largest {
			return errors.New("type a whole number in that range")
		}
		input.Size = size
		l.regenerate(input)
		return nil
	})
}

// generator returns the built-in that made the instance, or tells the user that there is none.
func (l *List) generator() (b job.Builtin, ok bool) {
	in := l.host.State.Instance
	i := slices.IndexFunc(in.Kind.Builtins, func(b job.Builtin) bool { return b.Name == in.Input.Instance && b.Size > 0 })
	if i < 0 {
		l.host.Say("This data is fixed: it has no seed or size.")
		return b, false
	}
	return in.Kind.Builtins[i], true
}

// regenerate keeps the settings, but lets σ follow τ where ‖A‖ may change.
func (l *List) regenerate(input spec.Input) {
	in, s := l.host.State.Instance, l.host.State.Settings
	if s.Tau > 0 && !l.host.State.Subject.Traits().FixedNorm {
		s.Sigma = 0
	}
	if input.Size != in.Input.Size {
		// A smaller subject may lack the part.
		s.Frame = 0
	}
	l.Open(spec.Spec{Input: input, Settings: s})
}
