package job

import (
	"iter"

	"gapscope/internal/data"
	"gapscope/internal/predict"
)

// InterceptName labels the intercept in a sheet. It is R's, which a table's own column is unlikely to have.
const InterceptName = "(Intercept)"

// Formats lists the extensions of the files that a subject's results can be written to.
type Formats struct {
	// Solution is for the answer to the whole subject, and Dual for the y of one run.
	Solution, Dual []string
	// Model is set if a solution's [Output] has one.
	Model bool
}

// ArrayExtensions lists the formats that hold any numbers.
func ArrayExtensions() []string { return []string{".npy", ".csv"} }

// Output is a result as plain data, in each of the forms that a file may want it in.
type Output struct {
	// Extensions lists the formats that it can be written in. It has the form that each of them needs.
	Extensions []string
	// Array returns it for .npy, with the last axis running fastest. That may take a copy.
	Array func() (shape []int, values []float64)
	// Sheet is for .csv.
	Sheet Sheet
	// Sound is for .wav, and Image for the formats of pictures.
	Sound *data.Sound
	Image *data.Image
	// SoundLoss, if not empty, says what Sound lacks of the input, as in "has 16 bits a sample".
	SoundLoss string
	// Model, if not nil, returns the predictor that the solution at that parameter makes.
	Model func(param float64) *predict.Model
}

// Sheet is rows of numbers.
type Sheet struct {
	// Header may be nil.
	Header []string
	// Label, if not nil, gives the text that leads each row.
	Label func(row int) string
	// Rows may reuse the slice that it yields.
	Rows iter.Seq[[]float64]
}

// Interleave turns planes that follow one another into the last axis. It may return its argument.
func Interleave(stacked []float64, planes int) []float64 {
	if planes == 1 {
		return stacked
	}
	mixed := make([]float64, len(stacked))
	size := len(stacked) / planes
	for p := range planes {
		for k, v := range stacked[p*size:][:size] {
			mixed[k*planes+p] = v
		}
	}
	return mixed
}
