package tui

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/problems"
)

// browse leads from a file to an instance.
func (e *explorer) browse() {
	e.pickFile("open", "", func(file data.Entry) {
		if file.Kind == data.KindExperiment {
			e.load(file.Name)
		} else {
			e.openFile(file)
		}
	})
}

// pickWay asks for a file's problem, and for whatever else that needs.
func (e *explorer) pickWay(file data.Entry) {
	if choices := waysFor(file, e.waysToRead()); len(choices) == 1 {
		choices[0].take()
	} else {
		e.pickFrom("what to solve with "+filepath.Base(file.Name), 0, choices)
	}
}

// waysFor lists the problems that can read a file in one of the ways.
func waysFor(file data.Entry, ways []way) (choices []choice) {
	for _, way := range ways {
		for _, kind := range problems.List() {
			// Functions can be named in an experiment or on the command line, but not here.
			if way.suits(file) && kind.Takes(way.flag) && (way.fits == nil || way.fits(kind)) && !kind.NeedsFunctions {
				choices = append(choices, choice{label: kind.Name + " on " + way.as, note: kind.Title + way.more, take: func() {
					way.complete(spec.Input{Problem: kind.Name}, file.Name)
				}})
			}
		}
	}
	return choices
}

func (e *explorer) load(path string) {
	files := e.options.Files
	e.send(opening, func() (func(), error) {
		s, err := files.Load(path)
		return func() { e.open(s) }, err
	})
}

// way is a flag that a file can go with.
type way struct {
	flag  string
	kinds []data.Kind
	// as says what the file is taken for, and more what will be asked next.
	as, more string
	complete func(in spec.Input, file string)
	// fits is nil if every problem with the flag is read this way.
	fits func(*job.Kind) bool
}

// The ways that take a table's target, and one of its columns.
const withTarget, oneColumn = "data with a target", "one column"

func (w way) suits(file data.Entry) bool {
	// After the name of a workbook, a colon picks a sheet.
	if w.as == oneColumn && strings.Contains(strings.ToLower(filepath.Ext(file.Name)), ".xls") {
		return false
	}
	return file.Kind == "" || slices.Contains(w.kinds, file.Kind)
}

func (e *explorer) waysToRead() []way {
	hasTarget := func(k *job.Kind) bool { return k.Takes("target") }
	lacksTarget := func(k *job.Kind) bool { return !hasTarget(k) }
	return []way{
		{"data", []data.Kind{data.KindTable}, withTarget, "", e.completeTable, hasTarget},
		{"data", []data.Kind{data.KindTable}, "all columns", ", for their direct links", func(in spec.Input, file string) {
			// Tables mix units.
			in.Data, in.Standardize = file, true
			e.openTable(spec.Spec{Input: in})
		}, lacksTarget},
		{"matrix", []data.Kind{data.KindTable, data.KindArray}, "a matrix", "; b is in another file", func(in spec.Input, file string) {
			e.pickRHS(file, func(rhs string) {
				in.Matrix, in.RHS = file, rhs
				e.completePicture(in)
			})
		}, func(k *job.Kind) bool { return k.Takes("rhs") }},
		{"matrix", []data.Kind{data.KindArray}, "a matrix", "; a sample to a row", func(in spec.Input, file string) {
			in.Matrix = file
			e.open(spec.Spec{Input: in})
		}, func(k *job.Kind) bool { return !k.Takes("rhs") }},
		{"image", []data.Kind{data.KindImage, data.KindArray}, "a picture", "", func(in spec.Input, file string) {
			in.Image = file
			e.completePicture(in)
		}, nil},
		{"image", []data.Kind{data.KindTable}, oneColumn, "; the column is a signal", e.completeSignal, func(k *job.Kind) bool { return !k.Takes("kernel") && !k.Takes("mask") }},
		{"wav", []data.Kind{data.KindSound}, "a sound", "", e.completeSound, nil},
	}
}

// pickRHS asks for the file with b, starting in the folder of the matrix.
func (e *explorer) pickRHS(matrix string, then func(rhs string)) {
	folder, _ := filepath.Split(matrix)
	e.pickFile("the right-hand side b for "+filepath.Base(matrix), folder, func(rhs data.Entry) { then(rhs.Name) })
}

// completePicture asks for the kernel, the mask or the shape, if the problem takes one.
func (e *explorer) completePicture(in spec.Input) {
	kinds := problems.List()
	kind := kinds[slices.IndexFunc(kinds, func(k *job.Kind) bool { return k.Name == in.Problem })]
	open := func() { e.open(spec.Spec{Input: in}) }
	fromFile := func(what string, field *string) func() {
		return func() {
			folder, _ := filepath.Split(in.Image)
			e.pickFile("the "+what+" for "+filepath.Base(in.Image), folder, func(file data.Entry) {
				*field = file.Name
				open()
			})
		}
	}
	named := func(name, question, usual string) func() {
		return func() {
			e.ask(question+" ("+usual+" if you just press enter)", func(typed string) error {
				in.Kernel = name + ":" + cmp.Or(typed, usual)
				_, err := spec.ParseKernel(in.Kernel)
				if err == nil {
					open()
				}
				return err
			})
		}
	}
	switch {
	case kind.Takes("kernel"):
		// A photograph is a crop of its scene.
		in.Edges = spec.FreeEdges
		e.pickFrom("what blurred the picture?", 0, []choice{
			{label: "gaussian", note: "a soft focus, of a deviation in pixels", take: named("gaussian", "deviation", "1.5")},
			{label: "motion", note: "a straight stroke, of a length and an angle", take: named("motion", "length:degrees", "9:0")},
			{label: "a file", note: "an array, used as given, or a picture of the blur", take: fromFile("kernel", &in.Kernel)},
		})
	case kind.Takes("mask"):
		e.pickFrom("which pixels are missing?", 0, []choice{
			{label: "a mask", note: "another file, not zero where a pixel is missing", take: fromFile("mask", &in.Mask)},
			{label: "its own gaps", note: "those that are NaN or transparent", take: open},
		})
	case kind.Takes("shape"):
		e.ask("the picture's height and width, such as 48x64", func(typed string) error {
			_, _, err := spec.ParseShape(typed)
			in.Shape = typed
			if err == nil {
				open()
			}
			return err
		})
	default:
		open()
	}
}

// completeTable asks for the target.
func (e *explorer) completeTable(in spec.Input, file string) {
	b := e.browser()
	e.send(opening, func() (func(), error) {
		columns, err := b.Columns(file)
		return func() {
			e.pickColumn("target column", "the column to predict", columns, func(target string) {
				in.Data = file
				in.Target = target
				in.Prepare = true
				e.openTable(spec.Spec{Input: in})
			})
		}, err
	})
}

// completeSignal asks for the column, unless the file's name has one already.
func (e *explorer) completeSignal(in spec.Input, file string) {
	b := e.browser()
	open := func(name string) {
		in.Image = name
		e.open(spec.Spec{Input: in})
	}
	e.send(opening, func() (func(), error) {
		columns, err := b.Columns(file)
		if err != nil {
			// A name with a column has no columns. Any other fault comes up again.
			return func() { open(file) }, nil
		}
		return func() {
			e.pickColumn("column", "the column to smooth", columns, func(column string) { open(file + ":" + column) })
		}, nil
	})
}

// pickColumn lists the columns under a title or, if they are not known, has one typed.
func (e *explorer) pickColumn(question, title string, columns []string, then func(column string)) {
	if len(columns) == 0 {
		e.ask(question, func(column string) error {
			then(column)
			return nil
		})
		return
	}
	choices := make([]choice, len(columns))
	for j, name := range columns {
		choices[j] = choice{label: name, take: func() { then(name) }}
	}
	e.pickFrom(title, len(columns)-1, choices)
}

func (e *explorer) completeSound(in spec.Input, file string) {
	quantiser := func(name string) func() {
		return func() {
			e.ask("bits, from 1 to 16 (4 if you just press enter)", func(typed string) (err error) {
				in.WAV, in.Quantize = file, name
				in.Bits, err = strconv.Atoi(cmp.Or(typed, "4"))
				if err != nil || in.Bits < 1 || in.Bits > 16 {
					return errors.New("type a whole number in that range")
				}
				e.open(spec.Spec{Input: in})
				return nil
			})
		}
	}
	e.pickFrom("is the sound quantised already?", 0, []choice{
		{label: "no: mid-riser", note: "quantise it first, with zero as a threshold", take: quantiser("mid-riser")},
		{label: "no: mid-tread", note: "quantise it first, with zero as a level", take: quantiser("mid-tread")},
		{label: "yes", note: "restore it as it is", take: quantiser("")},
	})
}
