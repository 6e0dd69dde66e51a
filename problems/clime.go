package problems

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gapscope/internal/base/memory"
	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/scaling"
	"gapscope/internal/samples"
	"gapscope/internal/spec"
	"gapscope/internal/subject/graph"
	"gapscope/model"
)

func clime() *job.Kind {
	return withinTube(&job.Kind{
		Name:    "clime",
		Title:   "a sparse inverse covariance",
		Formula: "‖x‖₁ subject to ‖Σx−eⱼ‖∞ ≤ δ, per column j",
		Param:   "delta",
		Symbol:  "δ",
		Terms: job.Terms{
			G: job.Part{
				Symbols: "‖Ax−b‖∞ ≤ δ",
				Words:   "nearly invert Σ",
				Meaning: "column j of the inverse solves Ax = b, and x misses none of those equations by more than δ; " + maxNorm,
			},
			A: job.Part{Symbols: "Σ", Words: "the covariance", Meaning: "that of the variables, divided by the number of samples"},
			X: job.Part{Symbols: "x", Words: "column j of the inverse, whose nonzeros are the variables that j is directly linked to"},
			B: job.Part{Symbols: "b", Words: "eⱼ, which is 1 at variable j and 0 elsewhere"},
			Y: job.Part{Symbols: "y", Words: "a price for each row of A"},
		},
		Program: true,
		Flags:   slices.DeleteFunc(columnFlags("matrix", "covariance", "standardize"), func(flag string) bool { return flag == "target" }),
		Load:    loadGraph,
		Builtins: []job.Builtin{{
			Name:    "chain",
			Lesson:  "Every variable is correlated with every other, but only neighbours are linked.",
			Size:    16,
			MinSize: 4,
			MaxSize: 500,
			Build:   chain,
		}},
	})
}

// chain makes each variable ρ times the one before, plus noise that keeps its variance at 1.
// Then Σᵢⱼ = ρ^|i−j|, and the inverse is tridiagonal.
func chain(in spec.Input) (*job.Instance, error) {
	const rows, rho, delta = 1000, 0.8, 0.2
	if in.Covariance {
		return nil, errors.New("--covariance goes with a matrix of your own; give that with --matrix or --data")
	}
	random, n := seeded(in), in.Size
	var value float64
	a := fill(rows, n, func(_, j int) float64 {
		if j == 0 {
			value = random.NormFloat64()
		} else {
			value = rho*value + math.Sqrt(1-rho*rho)*random.NormFloat64()
		}
		return value
	})
	var links []graph.Link
	for j := range n {
		a.ColumnNames = append(a.ColumnNames, "v"+strconv.Itoa(j+1))
		if j > 0 {
			links = append(links, graph.Link{I: j - 1, J: j, Value: -rho / (1 - rho*rho)})
		}
	}
	diagonal := slices.Repeat([]float64{(1 + rho*rho) / (1 - rho*rho)}, n)
	diagonal[0], diagonal[n-1] = 1/(1-rho*rho), 1/(1-rho*rho)
	instance, err := sampleCovariance(in, a, graph.NewEstimate(diagonal, links))
	if err != nil {
		return nil, err
	}
	instance.Defaults.Param = spec.Of(delta)
	return instance, nil
}

// loadGraph reads a sample from each row, or Σ itself. A matrix is used as given, and a table of samples
// loses its constant columns.
func loadGraph(in spec.Input, source data.Source) (*job.Instance, error) {
	a, err := readVariables(in, source)
	switch {
	case err != nil:
		return nil, err
	case in.Covariance:
		return givenCovariance(in, a)
	}
	if a.Dense != nil && checkCovariance(a) == nil {
		a.Notes = append(a.Notes, in.MainFile()+" looks like a covariance or correlation matrix, but its rows are taken as samples; "+
			"add --covariance if it is Σ itself")
	}
	if in.Data != "" && a.Dense != nil {
		samples.Fill(rowsOf(a))
		dropConstant(a)
	}
	return sampleCovariance(in, a, nil)
}

// readVariables reads the matrix or the table, with a variable to a column.
func readVariables(in spec.Input, source data.Source) (*data.Matrix, error) {
	switch {
	case in.Data != "" && in.Matrix != "":
		return nil, errors.New("give either --data or --matrix")
	case in.Data == "" && tableFlagsIn(in) != "":
		return nil, errors.New("--exclude and the other flags on columns go with --data, not with --matrix")
	case in.Data == "":
		return source.Matrix(in.Matrix)
	}
	q := query(in)
	q.NoTarget = true
	if in.Covariance {
		// One variable may be the sum of the others, and one triangle may be left empty.
		q.AllRows = true
		q.Missing = data.KeepGaps
	}
	table, err := source.Table(in.Data, q)
	if err != nil {
		return nil, err
	}
	if !in.Covariance {
		noteCodes(table)
	}
	return &table.Features, nil
}

// dropConstant takes the constant columns out of a dense matrix, and names them in a note.
func dropConstant(a *data.Matrix) {
	if a.Rows < 2 {
		return
	}
	constant := scaling.NewCentring(rowsOf(a)).Constant
	var dropped []int
	var names []string
	for j, is := range constant {
		if is {
			dropped = append(dropped, j)
		} else {
			names = append(names, a.ColumnNames[j])
		}
	}
	if dropped == nil {
		return
	}
	kept := a.Dense[:0]
	for k, v := range a.Dense {
		if !constant[k%a.Cols] {
			kept = append(kept, v)
		}
	}
	named := &job.Instance{ColumnNames: a.ColumnNames}
	a.Notes = append(a.Notes, "constant, up to rounding in the last digit, and so not used: "+named.ColumnList(dropped))
	a.Dense = kept
	a.ColumnNames = names
	a.Cols = len(names)
}

func checkSamples(a *data.Matrix) error {
	if err := checkSize(a); err != nil {
		return err
	}
	size := kernel.MaxAbs(a.Dense)
	switch {
	case a.Rows < 2 || a.Cols < 2:
		return fmt.Errorf("clime needs at least 2 samples (rows) of 2 variables (columns) that vary; the data have %d of %d",
			a.Rows, a.Cols)
	case size*size > largestEntry || size > 0 && size*size < 1/largestEntry:
		return fmt.Errorf("the data's largest entry is %g; rescale it to between %.0e and %.0e",
			size, 1/math.Sqrt(largestEntry), math.Sqrt(largestEntry))
	}
	return nil
}

// checkSize refuses a sparse matrix, and one with too many columns for the memory.
func checkSize(a *data.Matrix) error {
	if a.Dense == nil {
		return errors.New("centring would fill a sparse matrix in, and its covariance is dense; save the samples dense")
	}
	// Σ and the estimate have an entry for each pair of columns.
	need := operatorBytes(a, true) + 2*8*float64(a.Cols)*float64(a.Cols)
	if err := memory.Check("the covariance of "+text.Count(a.Cols)+" columns", need); err != nil {
		return fmt.Errorf("%w; use fewer columns, and check that a sample is a row", err)
	}
	return nil
}

// sampleCovariance is the instance of some samples. truth may be nil.
func sampleCovariance(in spec.Input, a *data.Matrix, truth *graph.Estimate) (*job.Instance, error) {
	if err := checkSamples(a); err != nil {
		return nil, err
	}
	subject, sigma := graph.OfSamples(rowsOf(a), in.Standardize)
	subject.Truth = truth
	return graphInstance(a, subject, sigma), nil
}

// graphInstance has the names and the notes of the matrix that the graph was made from.
func graphInstance(a *data.Matrix, subject *graph.Graph, sigma model.Operator) *job.Instance {
	return &job.Instance{A: sigma, Subject: subject, ColumnNames: a.ColumnNames, Notes: a.Notes}
}
