// Package problems names gapscope's problems, and builds their instances from
// built-in data or from a user's files. Each problem is one file, which gives its
// terms, its data and its defaults, and one entry in [List].
//
// The package serves the gapscope binary. Another program can read [List] and
// [Functions], but [Open] takes internal types, which it cannot name. It states its
// problems with the packages model and solvers instead.
package problems

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"

	"gapscope/internal/base/memory"
	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
)

// List returns the problems, in the order in which they are best met.
func List() []*job.Kind {
	kinds := []*job.Kind{
		l1tv(),
		linf(),
		dantzig(),
		lasso(),
		quantile(),
		svm(),
		rof(),
		deblur(),
		inpaint(),
		reconstruct(),
		dequant(),
		slda(),
		clime(),
		custom(),
	}
	for _, kind := range kinds {
		kind.Complete()
	}
	return kinds
}

// Open builds the instance that in describes. With a nil source only built-in
// data can be opened. A prepared table needs no problem: its target decides. Every error is
// one in the input.
func Open(in spec.Input, source data.Source) (_ *job.Instance, err error) {
	return openAmong(List(), in, source)
}

func openAmong(kinds []*job.Kind, in spec.Input, source data.Source) (_ *job.Instance, err error) {
	if in.Problem == "" && in.Prepare && in.Data != "" && source != nil {
		in.Problem, source, err = suited(in, source)
		if err != nil {
			return nil, err
		}
	}
	kind, err := find("problem", cmp.Or(in.Problem, kinds[0].Name), kinds, func(k *job.Kind) string { return k.Name })
	if err != nil {
		return nil, err
	}
	in.Problem = kind.Name
	for _, flag := range (spec.Spec{Input: in}).Given(spec.System|spec.OtherInput, "") {
		if !kind.Takes(flag.Name) {
			return nil, fmt.Errorf("--%s does not apply to %s, which takes --%s", flag.Name, kind.Name, strings.Join(kind.Flags, ", --"))
		}
	}
	if source == nil && len(in.Files()) > 0 {
		return nil, errors.New("files cannot be opened here")
	}
	var instance *job.Instance
	if file := in.MainFile(); file != "" {
		instance, err = load(kind, in, file, source)
	} else {
		instance, err = build(kind, &in)
	}
	if err != nil {
		return nil, err
	}
	// A transform may make a vector as long as x, and a sparse matrix can have more columns than that leaves memory for.
	if m, n := instance.A.Dims(); kind.Transform != nil {
		if err := memory.Check("this "+text.Count(m)+"×"+text.Count(n)+" matrix", 8*float64(n)); err != nil {
			return nil, err
		}
	}
	instance.Input = in
	instance.Bind(kind)
	if err := cmp.Or(loadBounds(instance, source), loadWeights(instance, source)); err != nil {
		return nil, err
	}
	return instance, nil
}

// find returns the item of this name, or an error that suggests the nearest.
func find[T any](what, name string, items []T, nameOf func(T) string) (T, error) {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = nameOf(item)
		if names[i] == name {
			return item, nil
		}
	}
	var none T
	return none, text.Unknown(what, name, names)
}

// load makes an instance of the user's files, and names it after the main one.
func load(kind *job.Kind, in spec.Input, file string, source data.Source) (*job.Instance, error) {
	if in.Instance != "" || in.Size != 0 {
		return nil, errors.New("--instance and --size are for built-in data; leave them out when you give files")
	}
	instance, err := kind.Load(in, source)
	if err == nil {
		instance.Name = text.Plain(filepath.Base(file))
	}
	return instance, err
}

// build makes a built-in instance. If the input names none, it fills in the problem's first.
func build(kind *job.Kind, in *spec.Input) (*job.Instance, error) {
	in.Instance = cmp.Or(in.Instance, kind.Builtins[0].Name)
	b, err := find("instance of "+kind.Name, in.Instance, kind.Builtins, func(b job.Builtin) string { return b.Name })
	if err != nil {
		return nil, err
	}
	sized := *in
	sized.Size = cmp.Or(in.Size, b.Size)
	switch {
	case tableFlagsIn(*in) != "":
		return nil, errors.New(tableFlagsIn(*in) + " need a table; give it with --data")
	case b.Size == 0 && in.Size != 0:
		return nil, fmt.Errorf("the instance %s has a fixed size", b.Name)
	case sized.Size < b.MinSize || sized.Size > b.MaxSize:
		return nil, fmt.Errorf("--size is %d; %s takes %d to %d", in.Size, b.Name, b.MinSize, b.MaxSize)
	}
	instance, err := b.Build(sized)
	if err == nil {
		instance.Name = b.Name
		instance.Lesson = b.Lesson
	}
	return instance, err
}

func seeded(in spec.Input) *rand.Rand { return rand.New(rand.NewPCG(cmp.Or(in.Seed, 1), 1)) }
