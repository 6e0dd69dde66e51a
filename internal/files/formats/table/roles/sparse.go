package roles

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/libsvm"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/sheet"
)

// The columns of a LIBSVM file that come before its features.
const (
	labelColumn = -2
	queryColumn = -1
)

// LabelName is the name of a LIBSVM file's target.
const LabelName = "label"

const reasonQuery = "the number of a query"

// sparseGrid is a sparse matrix, which may have far more columns than entries. So nothing
// is kept for a column until it needs a closer look.
type sparseGrid struct {
	*data.Matrix
	// Column j, from first on, is called prefix and then j+offset.
	prefix        string
	first, offset int
	// leading are the cells of a LIBSVM file's first columns, and lines its rows' places.
	leading map[int][]string
	lines   []int
	// stored lists the entries of each column that may be looked at.
	stored map[int][]int
	// spread is column spreadAt, with its zeros.
	spread   []float64
	spreadAt int
}

// FromLIBSVM treats the label as one more column, which is the target unless another is.
func FromLIBSVM(f *libsvm.File, query data.Query) (*data.Table, error) {
	query.Target = cmp.Or(query.Target, LabelName)
	return libsvmGrid(f).table(query)
}

func libsvmGrid(f *libsvm.File) *sparseGrid {
	a := f.Features
	g := &sparseGrid{
		Matrix:  &data.Matrix{Rows: a.Shape[0], Cols: a.Shape[1], I: a.I, J: a.J, V: a.Values},
		prefix:  "feature ",
		first:   f.First,
		leading: map[int][]string{labelColumn: f.Labels},
		lines:   f.Lines,
	}
	if f.Queries != nil {
		g.leading[queryColumn] = f.Queries
	}
	return g
}

func (g *sparseGrid) isLIBSVM() bool { return g.leading != nil }

func (g *sparseGrid) name(j int) string {
	switch j {
	case labelColumn:
		return LabelName
	case queryColumn:
		return "qid"
	}
	return g.prefix + strconv.Itoa(j+g.offset)
}

// index returns the column that has a name, even beyond the last.
func (g *sparseGrid) index(wanted string) (j int, ok bool) {
	wanted = strings.ToLower(wanted)
	for j := range g.leading {
		if wanted == g.name(j) {
			return j, true
		}
	}
	number, ok := strings.CutPrefix(wanted, g.prefix)
	j, err := strconv.Atoi(number)
	return j - g.offset, ok && err == nil && j >= g.offset
}

func (g *sparseGrid) find(wanted string) ([]int, error) {
	j, ok := g.index(sheet.Name(wanted))
	if !ok {
		j, ok = g.index(g.prefix + sheet.Name(wanted))
	}
	if ok && (j < 0 || j >= g.first && j < g.Cols) {
		return []int{j}, nil
	}
	choices := fmt.Sprintf("%s to %s", g.name(g.first), g.name(g.Cols-1))
	if g.isLIBSVM() {
		choices = LabelName + " and " + choices
	}
	if strings.TrimSpace(wanted) == "" {
		return nil, fmt.Errorf("name the target column; the choices are %s", choices)
	}
	return nil, fmt.Errorf("unknown column %s; the choices are %s", input.Quote(wanted), text.Plain(choices))
}

func (g *sparseGrid) value(i, j int) float64 {
	if g.spread == nil {
		g.spread = make([]float64, g.Rows)
		g.spreadAt = labelColumn // It has no stored entries to clear.
	}
	if g.spreadAt != j {
		for _, k := range g.stored[g.spreadAt] {
			g.spread[g.I[k]] = 0
		}
		for _, k := range g.stored[j] {
			g.spread[g.I[k]] += g.V[k]
		}
		g.spreadAt = j
	}
	return g.spread[i]
}

func (g *sparseGrid) cell(i, j int) string {
	if j < 0 {
		return g.leading[j][i]
	}
	return spell(g.value(i, j))
}

func (*sparseGrid) findMarks([]*column) error { return nil }
func (g *sparseGrid) title(j int) string      { return g.name(j) }

func (g *sparseGrid) fault(i, j int, format string, args ...any) error {
	place := "row " + strconv.Itoa(i+1)
	if g.isLIBSVM() {
		place = "line " + strconv.Itoa(g.lines[i])
	}
	return input.At(place+", "+g.name(j), fmt.Errorf(format, args...))
}

func (g *sparseGrid) number(i int, c *column) (float64, error) {
	cell := g.cell(i, c.j)
	if v, ok := parse.Quantity(cell, parse.Point); ok {
		return v, nil
	}
	if parse.IsMissing(cell) {
		return math.NaN(), nil
	}
	return 0, g.fault(i, c.j, "%s; remove the row or fill it in", sheet.NotNumber(cell))
}

// reading lists the columns that the query names, and those with gaps.
func (g *sparseGrid) reading(query data.Query) (*reading, error) {
	if err := input.CheckMemory(g.Rows*(1+2*input.NumberBytes)+len(query.Layout)*useBytes, g.Rows, "rows"); err != nil {
		return nil, err
	}
	r := newReading(g, g.Rows, nil, query, &g.Notes)
	listed := map[int]*column{}
	list := func(j int) *column {
		if listed[j] == nil {
			listed[j] = &column{Use: data.Use{Name: g.name(j)}, j: j, sparse: true}
		}
		return listed[j]
	}
	if err := g.applyQuery(r, list); err != nil {
		return nil, err
	}
	oddRows := map[int][]int{}
	for k, v := range g.V {
		if j := g.J[k]; !isFinite(v) && (query.Layout == nil || listed[j] != nil) {
			oddRows[j] = append(oddRows[j], g.I[k])
		}
	}
	for j, cells := range g.leading {
		for i, cell := range cells {
			if listed[j] != nil && !parse.IsPlain(cell) {
				listed[j].odd.Add(i)
			}
		}
	}
	for j, rows := range oddRows {
		slices.Sort(rows)
		for _, i := range slices.Compact(rows) {
			list(j).odd.Add(i)
		}
	}
	g.stored = map[int][]int{}
	for k, j := range g.J {
		if c := listed[j]; c != nil && (c.odd != nil || c.Role != data.Number && c.request != excluded) {
			g.stored[j] = append(g.stored[j], k)
		}
	}
	r.implied = g.Cols - g.first + len(g.leading) - len(listed)
	r.columns = slices.SortedFunc(maps.Values(listed), func(a, b *column) int { return cmp.Compare(a.j, b.j) })
	return r, nil
}

// applyQuery passes the query on to the columns, which list makes as they are named.
func (g *sparseGrid) applyQuery(r *reading, list func(j int) *column) error {
	if r.Layout != nil {
		var missing []string
		for _, use := range r.Layout {
			// A LIBSVM file does not say how many features it has.
			if j, ok := g.index(use.Name); ok && (j < g.Cols || g.isLIBSVM()) && list(j).Role == "" {
				r.use(list(j), use)
			} else {
				missing = append(missing, use.Name)
			}
		}
		return lacking(missing)
	}
	requests, err := resolve(r.Query, g)
	if err != nil && !g.isLIBSVM() {
		return byNumber(err)
	}
	for j, asked := range requests {
		list(j).request = asked
	}
	for j := range g.leading {
		if c := list(j); j == queryColumn && c.request == noRequest {
			c.ignore(reasonQuery)
		}
	}
	return err
}
