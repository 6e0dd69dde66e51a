package opendialog

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/tui/internal/dialog"
)

// The bits of a quantised sound: the most that can be typed, and what enter alone gives.
const mostBits, usualBits = 16, "4"

func (m *Model) openSamples(kind *job.Kind, file string) {
	m.open(spec.Input{Problem: kind.Name, Matrix: file})
}

// completeSystem asks for the right-hand side.
func (m *Model) completeSystem(kind *job.Kind, file string) {
	m.pickRHS(file, func(rhs string) {
		m.completeOperator(kind, spec.Input{Problem: kind.Name, Matrix: file, RHS: rhs})
	})
}

func (m *Model) completePicture(kind *job.Kind, file string) {
	m.completeOperator(kind, spec.Input{Problem: kind.Name, Image: file})
}

// completeOperator asks for the kernel, the mask or the shape, if the problem takes one.
func (m *Model) completeOperator(kind *job.Kind, in spec.Input) {
	switch {
	case kind.Takes("kernel"):
		m.pickKernel(in)
	case kind.Takes("mask"):
		m.pickMask(in)
	case kind.Takes("shape"):
		m.askShape(in)
	default:
		m.open(in)
	}
}

func (m *Model) pickKernel(in spec.Input) {
	// A photograph is a crop of its scene.
	in.Edges = spec.FreeEdges
	open := func(kernel string) {
		in.Kernel = kernel
		m.open(in)
	}
	askFor := func(family, parameters, usual string) {
		m.host.Ask(parameters+" ("+usual+" if you just press enter)", func(typed string) error {
			kernel := family + ":" + cmp.Or(typed, usual)
			if _, err := spec.ParseKernel(kernel); err != nil {
				return err
			}
			open(kernel)
			return nil
		})
	}
	gaussian := func() { askFor("gaussian", "deviation", "1.5") }
	motion := func() { askFor("motion", "length:degrees", "9:0") }
	fromFile := func() { m.pickBeside(in.Image, "kernel", open) }
	m.host.Pick("what blurred the picture?", 0, []dialog.Choice{
		{Label: "gaussian", Note: "a soft focus, of a deviation in pixels", Take: gaussian},
		{Label: "motion", Note: "a straight stroke, of a length and an angle", Take: motion},
		{Label: "a file", Note: "an array, used as given, or a picture of the blur", Take: fromFile},
	})
}

func (m *Model) pickMask(in spec.Input) {
	open := func(mask string) {
		in.Mask = mask
		m.open(in)
	}
	m.host.Pick("which pixels are missing?", 0, []dialog.Choice{
		{Label: "a mask", Note: "another file, not zero where a pixel is missing", Take: func() { m.pickBeside(in.Image, "mask", open) }},
		{Label: "its own gaps", Note: "those that are NaN or transparent", Take: func() { m.open(in) }},
	})
}

func (m *Model) askShape(in spec.Input) {
	m.host.Ask("the picture's height and width, such as 48x64", func(typed string) error {
		if _, _, err := spec.ParseShape(typed); err != nil {
			return err
		}
		in.Shape = typed
		m.open(in)
		return nil
	})
}

// completeSound asks for the quantiser and its bits.
func (m *Model) completeSound(kind *job.Kind, file string) {
	askBits := func(quantiser string) {
		question := fmt.Sprintf("bits, from 1 to %d (%s if you just press enter)", mostBits, usualBits)
		m.host.Ask(question, func(typed string) error {
			bits, err := strconv.Atoi(cmp.Or(typed, usualBits))
			if err != nil || bits < 1 || bits > mostBits {
				return errors.New("type a whole number in that range")
			}
			m.open(spec.Input{Problem: kind.Name, WAV: file, Quantize: quantiser, Bits: bits})
			return nil
		})
	}
	m.host.Pick("is the sound quantised already?", 0, []dialog.Choice{
		{Label: "no: mid-riser", Note: "quantise it first, with zero as a threshold", Take: func() { askBits("mid-riser") }},
		{Label: "no: mid-tread", Note: "quantise it first, with zero as a level", Take: func() { askBits("mid-tread") }},
		{Label: "yes", Note: "restore it as it is", Take: func() { askBits("") }},
	})
}
