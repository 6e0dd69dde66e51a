// Package spec describes a solve as plain data. Flags, experiment files and the
// explorer's controls all end up here. Zero values mean "the default".
package spec

import "time"

// Spec is everything needed to repeat a solve.
type Spec struct {
	Input
	Settings
}

// Input says which data a problem is built from. Each field but the last is the flag
// of the same name.
type Input struct {
	Problem string
	// Instance names built-in data; Size varies it if it is generated.
	Instance string
	Size     int
	// Seed fixes generated data, added noise, folds and held-out rows; 0 means 1.
	Seed uint64

	Matrix, RHS  string
	Data, Target string
	Exclude      []string
	Standardize  bool
	// Prepare does to a table what fit does. Categories and Missing may be empty for its defaults.
	Prepare              bool
	Categories, Missing  string
	Categorical, Include []string
	// Weights, Groups and Order name a column each.
	Weights, Groups, Order string
	// Covariance says that the matrix or table is Σ itself, and not samples.
	Covariance bool

	// Penalty names a file of weights on x, and Keep the columns of weight zero. Widths
	// names a file of factors on δ.
	Penalty, Widths string
	Keep            []string
	// Level is that of a quantile.
	Level float64

	Image string
	// Noise is added to the image: the share of salt-and-pepper pixels for l1tv,
	// the Gaussian deviation for rof. The other picture problems go by their fit.
	Noise float64
	// Kernel is a blur's name or file, and Mask the file that marks missing pixels. Shape is
	// "HxW" for a picture that a matrix sees. Fit is "l1", or "squared", which is the default.
	Kernel, Mask, Shape, Fit string
	// Edges is what a blur assumes beyond the frame: "mirror", which is the default, or "free".
	Edges string

	WAV  string
	Bits int
	// Quantize is "mid-tread" or "mid-riser" for a sound that is still clean.
	Quantize string

	// F and G name functions of the catalogue, as "l1:weight=0.1".
	F, G string
	// Lower and Upper name files of bounds, one per coordinate.
	Lower, Upper string

	// HasBox is no flag. It says that the settings come with a box, so that no work goes into guessing one.
	HasBox bool
}

// Settings are what may change from one run to the next. They can be compared.
type Settings struct {
	Solver string
	// Param is δ or λ, whichever the problem has.
	Param Number
	// Tau, Sigma and Rho are left to the solver when zero.
	Tau, Sigma, Rho float64
	Box             Box
	Tol             Number
	MaxIter         int
	Timeout         time.Duration
	// Frame is the frame of a sound that a single run works on.
	Frame int
}

// Number is a value for which zero is not the default.
type Number struct {
	Value float64
	Set   bool
	// Auto is set, in place of Set, for a parameter that is yet to be chosen from the data.
	Auto bool
}

// Of returns the Number that is set to v.
func Of(v float64) Number { return Number{Value: v, Set: true} }

// WithoutTable returns the input without its table, and all that it says of the columns.
func (in Input) WithoutTable() Input {
	in.Data = ""
	in.Target = ""
	in.Weights = ""
	in.Groups = ""
	in.Order = ""
	in.Categories = ""
	in.Missing = ""
	in.Prepare = false
	in.Exclude = nil
	in.Include = nil
	in.Categorical = nil
	return in
}
