package problems

import (
	"errors"
	"fmt"
	"math"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/subject/graph"
)

// printingError is the share of √(ΣᵢᵢΣⱼⱼ) by which an entry may be off for having been printed with few digits.
const printingError = 1e-3

// ifSamples is the way out of an error on a matrix that is no covariance.
const ifSamples = "leave --covariance out if the rows are samples"

// givenCovariance is the instance of a matrix that is Σ itself. One of its triangles may be gaps.
func givenCovariance(in spec.Input, a *data.Matrix) (*job.Instance, error) {
	if err := checkSize(a); err != nil {
		return nil, err
	}
	if err := checkCovariance(a); err != nil {
		return nil, fmt.Errorf("%s: %w", in.MainFile(), err)
	}
	rows := rowsOf(a)
	for i, row := range rows {
		for j := range i {
			row[j] = symmetricEntry(rows, i, j)
			rows[j][i] = row[j]
		}
	}
	if err := checkMagnitude(a.Dense); err != nil {
		return nil, err
	}
	a.Notes = append(a.Notes, "Σ does not say how many samples it comes from, so the default δ assumes "+text.Count(graph.UsualSamples)+
		"; for m samples of n variables, √(log n / m) is usual")
	subject, sigma := graph.OfCovariance(rows, in.Standardize)
	return graphInstance(a, subject, sigma), nil
}

// symmetricEntry returns the mean of an entry and its mirror image, or the one that is no gap.
func symmetricEntry(rows [][]float64, i, j int) float64 {
	below, above := rows[i][j], rows[j][i]
	switch {
	case math.IsNaN(below):
		return above
	case math.IsNaN(above):
		return below
	default:
		return below + (above-below)/2
	}
}

// checkCovariance says why a dense matrix is no covariance. It need not be positive definite, and
// one that was estimated pair by pair often is not.
func checkCovariance(a *data.Matrix) error {
	if a.Rows != a.Cols || a.Cols < 2 {
		return fmt.Errorf("a covariance is square, of 2 variables or more, and this is %d×%d; %s", a.Rows, a.Cols, ifSamples)
	}
	rows := rowsOf(a)
	for i, row := range rows {
		if !(row[i] > 0) {
			return fmt.Errorf("the variance in row %d is %g, and must be above 0; remove that variable", i+1, row[i])
		}
		for j := range i {
			if err := checkPair(rows, i, j); err != nil {
				return fmt.Errorf("row %d, column %d: %w", i+1, j+1, err)
			}
		}
	}
	return nil
}

func checkPair(rows [][]float64, i, j int) error {
	entry := symmetricEntry(rows, i, j)
	most := math.Sqrt(rows[i][i]) * math.Sqrt(rows[j][j])
	switch {
	case math.IsNaN(entry):
		return errors.New("the entry and its mirror image are both missing; fill one in")
	case math.Abs(rows[i][j]-rows[j][i]) > printingError*most:
		return fmt.Errorf("the entry is %g and its mirror image %g, but a covariance is symmetric; %s", rows[i][j], rows[j][i], ifSamples)
	case math.Abs(entry) > (1+printingError)*most:
		return fmt.Errorf("%g would be a correlation of %s, which no covariance has", entry, text.Number(entry/most, 3))
	}
	return nil
}
