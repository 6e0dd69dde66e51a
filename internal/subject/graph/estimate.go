package graph

import (
	"cmp"
	"math"
	"slices"

	"gapscope/internal/job"
	"gapscope/solvers"
)

// negligible is the size, for columns of variance one, below which an iterative solver's
// entry makes no edge.
const negligible = 1e-4

// Estimate is a symmetric estimate Ω of an inverse covariance.
type Estimate struct {
	Diagonal []float64
	// Edges are the entries above the diagonal that are not zero, the strongest first.
	Edges []Link
	// faint are those that are too small to tell from an iterative solver's error.
	faint []Link
}

// Link is an edge of the graph: an entry Ωᵢⱼ with I < J.
type Link struct {
	I, J  int
	Value float64
	// Partial is the correlation of the two variables with all others held fixed,
	// −Ωᵢⱼ/√(ΩᵢᵢΩⱼⱼ). It is NaN unless both of those are positive.
	Partial float64
}

// NewEstimate works out the edges' partial correlations, and ranks them by those.
func NewEstimate(diagonal []float64, edges []Link) *Estimate {
	for k, e := range edges {
		edges[k].Partial = math.NaN()
		if diagonal[e.I] > 0 && diagonal[e.J] > 0 {
			edges[k].Partial = -e.Value / (math.Sqrt(diagonal[e.I]) * math.Sqrt(diagonal[e.J]))
		}
	}
	slices.SortStableFunc(edges, func(a, b Link) int { return cmp.Compare(math.Abs(b.Partial), math.Abs(a.Partial)) })
	return &Estimate{Diagonal: diagonal, Edges: edges}
}

// symmetrise keeps the smaller in magnitude of each pair of entries.
func (g *Graph) symmetrise(columns []solvers.SparseVector, exact bool) *Estimate {
	at := func(i, j int) float64 {
		if k, found := slices.BinarySearch(columns[j].Index, i); found {
			return columns[j].Value[k]
		}
		return 0
	}
	diagonal := make([]float64, len(columns))
	var edges, faint []Link
	for i, column := range columns {
		diagonal[i] = at(i, i)
		for k, j := range column.Index {
			e := Link{I: i, J: j, Value: column.Value[k]}
			if mirror := at(i, j); math.Abs(mirror) < math.Abs(e.Value) {
				e.Value = mirror
			}
			switch {
			case j <= i || e.Value == 0:
			case !exact && math.Abs(e.Value)*g.deviation[i]*g.deviation[j] < negligible:
				faint = append(faint, e)
			default:
				edges = append(edges, e)
			}
		}
	}
	estimate := NewEstimate(diagonal, edges)
	estimate.faint = faint
	return estimate
}

// Dense returns the matrix, row by row.
func (e *Estimate) Dense() []float64 {
	n := len(e.Diagonal)
	dense := make([]float64, n*n)
	for j, v := range e.Diagonal {
		dense[j*n+j] = v
	}
	for _, edge := range slices.Concat(e.Edges, e.faint) {
		dense[edge.I*n+edge.J] = edge.Value
		dense[edge.J*n+edge.I] = edge.Value
	}
	return dense
}

// Pairs counts the edges that there could be.
func (e *Estimate) Pairs() int { return len(e.Diagonal) * (len(e.Diagonal) - 1) / 2 }

// Has reports whether the estimate has an edge between the same variables.
func (e *Estimate) Has(edge Link) bool {
	return slices.ContainsFunc(e.Edges, func(own Link) bool { return own.I == edge.I && own.J == edge.J })
}

// recovery compares an estimate's edges with the true ones, if those are known.
func (g *Graph) recovery(e *Estimate) []job.Figure {
	if g.Truth == nil {
		return nil
	}
	var found float64
	for _, edge := range g.Truth.Edges {
		if e.Has(edge) {
			found++
		}
	}
	return []job.Figure{
		{Key: "true_edges_found", Label: "true edges found", Unit: "%", Value: 100 * found / float64(len(g.Truth.Edges))},
		{Key: "false_edges", Label: "false edges", Value: float64(len(e.Edges)) - found},
	}
}
