// Package suggest works out which problems a file can be the data of.
package suggest

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/problems"
)

// usualBits is the depth that is offered first for a sound that is still clean.
const usualBits = 4

// Opening is what can be done with a file that came without a problem.
type Opening struct {
	// Question asks for one of the uses, and Likeliest is the index of the one to offer.
	Question  string
	Uses      []Use
	Likeliest int
}

// Use is one way to make an instance of a file.
type Use struct {
	// Label and Note describe it as an answer.
	Label, Note string
	spec.Input
}

// Settled reports whether there is nothing to ask.
func (o Opening) Settled() bool { return len(o.Uses) == 1 && !o.Uses[0].NeedsRHS() }

// NeedsRHS reports whether the user has yet to name the file with b.
func (u Use) NeedsRHS() bool { return u.Matrix != "" && u.RHS == "" }

// Alternatives lists the other problems that take the same matrix, picture or sound.
func (u Use) Alternatives() (names []string) {
	for _, kind := range taking(u.mainFlag()) {
		if kind.Name != u.Problem {
			names = append(names, kind.Name)
		}
	}
	return names
}

func (u Use) mainFlag() string {
	switch {
	case u.Matrix != "":
		return "matrix"
	case u.Image != "":
		return "image"
	}
	return "wav"
}

// taking lists the problems that take a flag, and need no functions named beside it.
func taking(flag string) []*job.Kind {
	return slices.DeleteFunc(problems.List(), func(k *job.Kind) bool { return !k.Takes(flag) || k.NeedsFunctions })
}

// For works out what a file is for, as far as the file can tell.
func For(c *data.Contents) (o Opening, err error) {
	file := filepath.Base(c.Name)
	switch c.Kind {
	case data.KindImage:
		o.Uses = []Use{asPicture(c.Name, "")}
	case data.KindSound:
		o = forSound(c)
		o.Question = file + " is not quantised yet; to how many bits?"
	case data.KindTable:
		o = forTable(c)
		if len(o.Uses) == 0 {
			return o, fmt.Errorf("%s: no column can be predicted; "+
				"that takes one of numbers or of two classes, and another of numbers or of categories", c.Name)
		}
		o.Question = "the column of " + file + " to predict"
	default:
		o = forArrays(c)
		o.Question = "what to do with " + file
	}
	if len(o.Uses) == 0 {
		return o, fmt.Errorf("%s: it holds no vector, matrix or picture", c.Name)
	}
	return o, nil
}

func asPicture(name, label string) Use {
	kind := taking("image")[0]
	return Use{label, kind.Name + ": " + kind.Title, spec.Input{Problem: kind.Name, Image: name}}
}

// forSound takes a coarse sound as it is, and else asks how far to quantise it.
func forSound(c *data.Contents) (o Opening) {
	in := spec.Input{Problem: taking("wav")[0].Name, WAV: c.Name}
	in.Bits = c.Sound.CoarseBits()
	if in.Bits > 0 {
		return Opening{Uses: []Use{{Input: in}}}
	}
	in.Quantize = "mid-riser"
	for in.Bits = 1; in.Bits <= data.MostCoarseBits; in.Bits++ {
		label := strconv.Itoa(in.Bits) + " bits"
		if in.Bits == 1 {
			label = "1 bit"
		}
		o.Uses = append(o.Uses, Use{label, "round it to " + text.Count(1<<in.Bits) + " levels, then restore it", in})
	}
	o.Likeliest = usualBits - 1
	return o
}

// forArrays offers each matrix with each vector that fits it or, if there is no such
// pair, what each array can be by itself.
func forArrays(c *data.Contents) (o Opening) {
	system := taking("matrix")[0]
	about := system.Name + ": " + system.Title
	var alone []Use
	for _, a := range c.Arrays {
		name, label := describeArray(c.Name, a)
		switch {
		case len(a.Shape) == 1:
			alone = append(alone, asPicture(name, label+" as a signal"))
		case len(a.Shape) > 1 && !a.Sparse:
			alone = append(alone, asPicture(name, label+" as a picture"))
		}
		if len(a.Shape) != 2 {
			continue
		}
		in := spec.Input{Problem: system.Name, Matrix: name}
		alone = append(alone, Use{label + " as A", system.Name + ": b is in another file, which you pick next", in})
		for _, b := range c.Arrays {
			if slices.Equal(b.Shape, a.Shape[:1]) {
				if strings.EqualFold(b.Variable, "b") {
					o.Likeliest = len(o.Uses)
				}
				in.RHS, _ = describeArray(c.Name, b)
				o.Uses = append(o.Uses, Use{a.Variable + " as A, " + b.Variable + " as b", about, in})
			}
		}
	}
	if o.Uses == nil {
		o.Uses = alone
	}
	return o
}

// describeArray returns the name by which a source reads an array, and one for people.
func describeArray(file string, a data.Array) (name, label string) {
	sizes := make([]string, len(a.Shape))
	for i, size := range a.Shape {
		sizes[i] = strconv.Itoa(size)
	}
	label = strings.Join(sizes, "×")
	if a.Variable == "" {
		return file, label
	}
	return file + ":" + a.Variable, a.Variable + " (" + label + ")"
}
