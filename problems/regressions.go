package problems

import (
	_ "embed"
	"encoding/csv"
	"math"
	"strconv"
	"strings"

	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
)

// The A and the x of a fit to a table.
var (
	predictors = job.Part{
		Symbols: "A",
		Words:   "the table of predictors",
		Meaning: "a row for each sample and a column for each predictor",
	}
	coefficients = job.Part{Symbols: "x", Words: "a coefficient for each column"}
)

// regressions serve the Dantzig selector and the lasso alike, so that their
// paths can be compared.
func regressions() []job.Builtin {
	return []job.Builtin{
		{Name: "diabetes", Lesson: "What predicts diabetes? Data: Efron, Hastie, Johnstone and Tibshirani.", Build: diabetes},
		{
			Name:    "wide",
			Lesson:  "Four times as many features as samples, and only a few of them matter.",
			Size:    32,
			MinSize: 10,
			MaxSize: 1000,
			Build:   wideRegression,
		},
	}
}

//go:embed diabetes.csv
var diabetesTable string

func diabetes(in spec.Input) (*job.Instance, error) {
	reader := csv.NewReader(strings.NewReader(diabetesTable))
	reader.Comment = '#'
	records, err := reader.ReadAll()
	if err != nil {
		return nil, err
	}
	n := len(records[0]) - 1
	a := &data.Matrix{Rows: len(records) - 1, Cols: n, ColumnNames: records[0][:n]}
	var b []float64
	for _, record := range records[1:] {
		row := make([]float64, n+1)
		for j, cell := range record {
			row[j], err = strconv.ParseFloat(cell, 64)
			if err != nil {
				return nil, err
			}
		}
		a.Dense = append(a.Dense, row[:n]...)
		b = append(b, row[n])
	}
	in.Standardize = true
	instance, err := system(in, a, b)
	if err == nil {
		instance.Defaults.Param = spec.Of(50)
	}
	return instance, err
}

func wideRegression(in spec.Input) (*job.Instance, error) {
	const deviation = 0.05
	random := seeded(in)
	m, n := in.Size, 4*in.Size
	// The universal threshold σ√(2 log n), to two decimals.
	threshold := math.Round(100*deviation*math.Sqrt(2*math.Log(float64(n)))) / 100
	return planted(in, gaussian(random, m, n), spikes(random, n, m/10), normal(random, deviation), spec.Of(threshold))
}
