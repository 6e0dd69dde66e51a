package spec

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Field is a row of the table of settings. Flags, the keys of an experiment and the
// commands that the explorer shows all come from that table.
type Field struct {
	// Name is the flag's and the key's. Placeholder stands for the value in the help,
	// and is empty for a switch.
	Name, Placeholder, Usage string
	Group                    Group
	// In returns the field's place in a spec.
	In func(s *Spec) Value
}

// Group is a set of fields that commands take together.
type Group int

// The groups. Those before Limits are the fields of [Input].
const (
	// Generated picks built-in data, for any problem.
	Generated Group = 1 << iota
	// System gives A and b, and OtherInput all other data.
	System
	OtherInput
	// Columns is the part of System that needs a table.
	Columns
	// Limits are the parameter, the solver and when to stop. Tuning is the rest of what a solver takes.
	Limits
	Tuning
	// Explorer has no flags: only an experiment sets it.
	Explorer
	// Version2 and Version3 mark a field with the first version of an experiment that can have it.
	Version2
	Version3

	AllInput = Generated | System | OtherInput
	AllFlags = AllInput | Limits | Tuning
)

// Fields returns the table, in the order of the help.
func Fields() []Field {
	param := func(s *Spec) Value { return Optional{&s.Param, true} }
	const (
		table   = System | Columns | Version2
		system  = System | Version2
		picture = OtherInput | Version2
	)
	return []Field{
		{"instance", "NAME", "built-in data (default: the problem's first)", Generated,
			func(s *Spec) Value { return (*Text)(&s.Instance) }},
		{"size", "N", "size of a generated instance", Generated,
			func(s *Spec) Value { return (*Count)(&s.Size) }},
		{"seed", "N", "fixes generated data, noise and folds (default 1)", Generated,
			func(s *Spec) Value { return (*Seed)(&s.Seed) }},
		{"matrix", "FILE", "A, used as given; FILE:NAME picks a variable", System,
			func(s *Spec) Value { return (*File)(&s.Matrix) }},
		{"rhs", "FILE", "b, used as given", System,
			func(s *Spec) Value { return (*File)(&s.RHS) }},
		{"data", "FILE", "one table with named columns; - is standard input", System,
			func(s *Spec) Value { return (*File)(&s.Data) }},
		{"target", "COLUMN", "the table's column to predict", System | Columns,
			func(s *Spec) Value { return (*Text)(&s.Target) }},
		{"exclude", "COLUMNS", "the table's columns to leave out, with commas", System | Columns,
			func(s *Spec) Value { return (*List)(&s.Exclude) }},
		{"include", "COLUMNS", "columns to use though they look like labels or ids", table,
			func(s *Spec) Value { return (*List)(&s.Include) }},
		{"categories", "HOW", "encode or drop columns of text (default drop)", table,
			func(s *Spec) Value { return Choice{&s.Categories, []string{"encode", "drop"}} }},
		{"categorical", "COLUMNS", "columns of numbers to treat as categories", table,
			func(s *Spec) Value { return (*List)(&s.Categorical) }},
		{"missing", "HOW", "gaps: mean, drop the rows or error (default drop)", table,
			func(s *Spec) Value { return Choice{&s.Missing, []string{"mean", "drop", "error"}} }},
		{"weights", "COLUMN", "row weights; 2 counts a row twice", table,
			func(s *Spec) Value { return (*Text)(&s.Weights) }},
		{"groups", "COLUMN", "rows with one value stay in one fold", table,
			func(s *Spec) Value { return (*Text)(&s.Groups) }},
		{"order", "COLUMN", "the rows' time; folds are predicted from earlier rows", System | Columns | Version3,
			func(s *Spec) Value { return (*Text)(&s.Order) }},
		{"covariance", "", "clime's input is Σ itself, not samples", System | Version3,
			func(s *Spec) Value { return (*Switch)(&s.Covariance) }},
		{"prepare", "", "prepare the table as fit does", table,
			func(s *Spec) Value { return (*Switch)(&s.Prepare) }},
		{"standardize", "", "centre, scale and fit an intercept", System,
			func(s *Spec) Value { return (*Switch)(&s.Standardize) }},
		{"penalty", "FILE", "a weight for each entry of x, in the place of ‖x‖₁", system,
			func(s *Spec) Value { return (*File)(&s.Penalty) }},
		{"keep", "COLUMNS", "columns of weight 0, which are always in", system,
			func(s *Spec) Value { return (*List)(&s.Keep) }},
		{"widths", "FILE", "linf's factor on δ for each row; 0 is an equality", system,
			func(s *Spec) Value { return (*File)(&s.Widths) }},
		{"level", "Q", "the quantile to fit (default 0.5)", system,
			func(s *Spec) Value { return (*Positive)(&s.Level) }},
		{"image", "FILE", "the input of l1tv, rof, deblur and inpaint", OtherInput,
			func(s *Spec) Value { return (*File)(&s.Image) }},
		{"noise", "LEVEL", "add noise: a share of the pixels (l1) or of the range", OtherInput,
			func(s *Spec) Value { return (*Positive)(&s.Noise) }},
		{"kernel", "BLUR", "gaussian:S, motion:LENGTH:DEGREES or a file", picture, kernelValue},
		{"edges", "HOW", "the scene beyond deblur's frame: mirror or free", OtherInput | Version3,
			func(s *Spec) Value { return Choice{&s.Edges, []string{MirroredEdges, FreeEdges}} }},
		{"mask", "FILE", "not zero where inpaint's picture lacks a pixel", picture,
			func(s *Spec) Value { return (*File)(&s.Mask) }},
		{"shape", "HxW", "the size of reconstruct's picture, read row by row", picture,
			func(s *Spec) Value { return (*Text)(&s.Shape) }},
		{"fit", "NORM", "squared or l1, for deblur, inpaint and reconstruct", picture,
			func(s *Spec) Value { return Choice{&s.Fit, []string{"squared", "l1"}} }},
		{"wav", "FILE", "the input of dequant", OtherInput,
			func(s *Spec) Value { return (*File)(&s.WAV) }},
		{"bits", "B", "the depth that the sound is quantised to", OtherInput,
			func(s *Spec) Value { return (*Count)(&s.Bits) }},
		{"quantize", "KIND", "quantise a clean sound: mid-tread or mid-riser", OtherInput,
			func(s *Spec) Value { return (*Text)(&s.Quantize) }},
		{"f", "FUNCTION", "custom's F, such as l1:weight=0.1", OtherInput,
			func(s *Spec) Value { return (*Text)(&s.F) }},
		{"g", "FUNCTION", "custom's G, such as linf-ball:radius=0.5", OtherInput,
			func(s *Spec) Value { return (*Text)(&s.G) }},
		{"lower", "FILE", "a lower bound for each entry of x", OtherInput,
			func(s *Spec) Value { return (*File)(&s.Lower) }},
		{"upper", "FILE", "an upper bound for each entry of x", OtherInput,
			func(s *Spec) Value { return (*File)(&s.Upper) }},
		{"delta", "D", "δ of linf, dantzig, slda and clime", Limits, param},
		{"lambda", "L", "λ, the weight of the penalty; auto for a picture", Limits, param},
		{"solver", "NAME", "the method (default: the problem's first)", Limits,
			func(s *Spec) Value { return (*Text)(&s.Solver) }},
		{"tau", "T", "primal step τ of pdhg and restarted", Tuning,
			func(s *Spec) Value { return (*Positive)(&s.Tau) }},
		{"sigma", "S", "dual step σ; one step follows from the other", Tuning,
			func(s *Spec) Value { return (*Positive)(&s.Sigma) }},
		{"rho", "R", "penalty ρ of admm", Tuning,
			func(s *Spec) Value { return (*Positive)(&s.Rho) }},
		{"box", "L:U", "bounds on x, or none", Tuning,
			func(s *Spec) Value { return &s.Box }},
		{"tol", "E", "relative gap to reach (default 1e-6; images 1e-4)", Limits,
			func(s *Spec) Value { return Optional{Number: &s.Tol} }},
		{"max-iter", "N", "limit on iterations (default 100000) or breakpoints", Limits,
			func(s *Spec) Value { return (*Count)(&s.MaxIter) }},
		{"timeout", "TIME", "limit on time, such as 30s or 5m", Limits,
			func(s *Spec) Value { return (*Duration)(&s.Timeout) }},
		{"frame", "N", "the frame of a sound that the explorer shows", Explorer,
			func(s *Spec) Value { return (*Count)(&s.Frame) }},
	}
}

// IsParam reports whether the field is one of the names of Settings.Param.
func (f Field) IsParam() bool {
	v, _ := f.In(new(Spec)).(Optional)
	return v.IsParam
}

// IsFile reports whether the field names a file.
func (f Field) IsFile() bool {
	_, is := f.In(new(Spec)).(*File)
	return is
}

// Given returns the fields of some groups that s sets. param is the name that its
// parameter goes by, or "" if the problem has none.
func (s Spec) Given(groups Group, param string) []Field {
	return slices.DeleteFunc(Fields(), func(f Field) bool {
		return f.Group&groups == 0 || f.In(&s).String() == "" || f.IsParam() && f.Name != param
	})
}

// Files returns the names of the files that the input reads.
func (in Input) Files() (files []string) {
	s := Spec{Input: in}
	for _, f := range s.Given(AllInput, "") {
		if name, ok := f.In(&s).(*File); ok {
			files = append(files, string(*name))
		}
	}
	return files
}

// MainFile returns the file that an instance is named after, or "" for built-in data.
func (in Input) MainFile() string { return cmp.Or(in.Matrix, in.Data, in.Image, in.WAV, in.RHS) }

// Check reports a number that no flag would have given, or an empty box. An
// experiment can hold either. param is as for [Spec.Given].
func (s Settings) Check(param string) error {
	whole := Spec{Settings: s}
	for _, f := range whole.Given(Limits|Tuning, param) {
		v, ok := f.In(&whole).(numeric)
		if ok && (!(v.number() >= 0) || math.IsInf(v.number(), 1)) {
			return fmt.Errorf("--%s is %g; it must be finite and not negative", f.Name, v.number())
		}
	}
	return s.Box.Check()
}
