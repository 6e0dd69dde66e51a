// Package graph is the subject of a covariance: it estimates the inverse column by column, and reads that as a graph.
package graph

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/internal/numeric/kernel"
	"gapscope/internal/numeric/scaling"
	"gapscope/model"
)

// Graph is the covariance Σ of some samples. Its inverse is zero where two variables are
// linked only through others. Part j is the problem of that inverse's column j, with b = eⱼ.
type Graph struct {
	job.System
	// Truth is the inverse that the samples were drawn with, if known.
	Truth *Estimate

	covariance [][]float64
	// deviation is the square root of Σ's diagonal. It is 0 for a constant column.
	deviation []float64
	// samples counts those behind Σ, or is 0 if that is not known.
	samples int
}

// wide is the number of columns to a row from which two products with the samples are
// faster than one with Σ.
const wide = 4

// unevenSpread is the ratio of two columns' deviations from which their units shape the graph.
const unevenSpread = 10

// OfSamples returns the subject of some samples, and their Σ. With standardize, each
// column is first scaled to variance one. Forming Σ rounds each entry relative to its own
// two columns, whatever their sizes.
func OfSamples(rows [][]float64, standardize bool) (*Graph, model.Operator) {
	m, n := len(rows), len(rows[0])
	centred := scaling.NewCentring(rows).Centred(rows)
	if standardize {
		scaling.Normalize(centred)
	} else {
		floats.Scale(1/math.Sqrt(float64(m)), centred.RawMatrix().Data)
	}
	sigma := model.NewDense(gram(centred))
	g := newGraph(sigma.Rows(), m)
	g.samples = m
	if n > wide*m {
		return g, model.NewGram(model.NewDense(centred))
	}
	return g, sigma
}

// OfCovariance is [OfSamples] for a Σ that is given, with a positive diagonal.
func OfCovariance(covariance [][]float64, standardize bool) (*Graph, model.Operator) {
	n := len(covariance)
	sigma := mat.NewDense(n, n, nil)
	for i, row := range covariance {
		for j, v := range row {
			if standardize {
				v /= math.Sqrt(covariance[i][i]) * math.Sqrt(covariance[j][j])
			}
			sigma.Set(i, j, v)
		}
	}
	a := model.NewDense(sigma)
	return newGraph(a.Rows(), n), a
}

// newGraph is given Σ, and the number of rows in the data.
func newGraph(covariance [][]float64, rows int) *Graph {
	g := &Graph{System: job.NewSystem(rows, len(covariance)), covariance: covariance}
	for j, row := range covariance {
		g.deviation = append(g.deviation, math.Sqrt(row[j]))
	}
	return g
}

// gram returns XᵀX, exactly symmetric. It takes one thread, since loading has no turn of a budget.
func gram(x *mat.Dense) *mat.Dense {
	m, n := x.Dims()
	product := mat.NewDense(n, n, nil)
	sample := func(dst []float64, i int) { copy(dst, x.RawRowView(i)) }
	for j, row := range kernel.NewTeam(1).Gram(context.Background(), m, n, sample) {
		product.SetRow(j, row)
	}
	return product
}

// Bind names the rows as the columns, takes the first column's b, and notes what is amiss with the variances.
func (g *Graph) Bind(in *job.Instance) {
	g.System.Bind(in)
	in.B = g.rhs(0)
	in.RowNames = in.ColumnNames
	if in.RowNames == nil {
		in.RowNames = g.names()
	}
	least, most := floats.MinIdx(g.deviation), floats.MaxIdx(g.deviation)
	switch {
	case g.deviation[least] == 0:
		in.Notes = append(in.Notes, g.partName(least)+" is constant, so no δ below 1 is feasible; --data leaves such columns out")
	case g.deviation[most] > unevenSpread*g.deviation[least]:
		in.Notes = append(in.Notes, fmt.Sprintf(
			"%s varies %s times as much as %s, so the units shape the graph; --standardize treats all columns alike",
			in.ColumnName(most), text.Number(g.deviation[most]/g.deviation[least], 2), in.ColumnName(least)))
	}
}

// Variables counts the columns.
func (g *Graph) Variables() int { return len(g.covariance) }

// Parts are the columns.
func (g *Graph) Parts() job.Parts {
	return job.Parts{
		Count:      g.Variables(),
		Noun:       "column",
		RHS:        g.rhs,
		Name:       g.partName,
		Export:     g.export,
		Extensions: job.ArrayExtensions(),
		Label:      g.Instance.ColumnName,
		Find:       g.findColumn,
	}
}

func (g *Graph) names() []string {
	names := make([]string, g.Variables())
	for j := range names {
		names[j] = g.Instance.ColumnName(j)
	}
	return names
}

func (g *Graph) rhs(column int) []float64 {
	unit := make([]float64, g.Variables())
	unit[column] = 1
	return unit
}

func (g *Graph) partName(column int) string {
	// A table without a header has such names already.
	return "column " + strings.TrimPrefix(text.Plain(g.Instance.ColumnName(column)), "column ")
}

// Correlation returns that of two columns, or 0 if one is constant.
func (g *Graph) Correlation(i, j int) float64 {
	return g.covariance[i][j] / cmp.Or(g.deviation[i]*g.deviation[j], 1)
}

// findColumn returns the column that has a name, in any letter case, or else that number from 1.
func (g *Graph) findColumn(wanted string) (int, error) {
	names := g.names()
	if j := slices.Index(names, wanted); j >= 0 {
		return j, nil
	}
	if j := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, wanted) }); j >= 0 {
		return j, nil
	}
	number, err := strconv.Atoi(wanted)
	if err != nil {
		return 0, text.Unknown("column", wanted, names)
	}
	if number < 1 || number > len(names) {
		return 0, fmt.Errorf("there is no column %d; give a name, or a number from 1 to %d", number, len(names))
	}
	return number - 1, nil
}
