// Package roles decides what each column of a table is: the target, a number, a category, the rows' names,
// or of no use. It leaves out the rows that cannot be fitted, and builds the matrix of features.
//
// One set of rules serves sheets, dense and sparse arrays and LIBSVM files. The roles come from
// the query and the cells or, for a prediction, from the layout of a fitted model.
package roles

import (
	"fmt"
	"iter"
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/pipeline"
	"gapscope/internal/files/formats/table/sheet"
)

// The memory that a column takes, in bytes.
const (
	// columnBytes is a column's name and its place in the lists that survey, sort and parse it.
	columnBytes = 112
	// useBytes is what is known of a column that may become a feature, and its [data.Use].
	useBytes = 400
)

// grid is the body of a table, be it a sheet or an array.
type grid interface {
	cell(i, j int) string
	// findMarks sets the decimal mark of each column, which number then goes by.
	findMarks(columns []*column) error
	// number reads a cell of a column of numbers. A gap is NaN.
	number(i int, c *column) (float64, error)
	// title names a column in a note, and fault is an error at a cell.
	title(j int) string
	fault(i, j int, format string, args ...any) error
}

// column is what is known of one.
type column struct {
	data.Use
	census
	// j is its place in the grid.
	j       int
	request request
	// odd has the rows that need a closer look. In all others it is a finite number without a unit.
	odd sheet.Spans
	// unnamed tells that the header leaves it blank.
	unnamed bool
	// index tells that the header marks it as row names.
	index bool
	// sparse tells that it is part of a sparse matrix.
	sparse bool
	// encodable tells that it was left out only because categories were not asked for.
	encodable bool
	mark      parse.Mark
	// suffix is the unit that its cells had, before they were respelt.
	suffix string
	// keepsNA tells that "NA" is one of its levels, and no gap.
	keepsNA bool
	// dated counts the cells that a workbook shows as dates.
	dated int
	// entries has, for each kept row, which of a category's entries is 1, or −1 for none.
	entries []int32
}

// reading is a grid on its way to becoming a [data.Table].
type reading struct {
	grid
	data.Query
	// columns are in the file's order. Of a sparse matrix, only those are listed that
	// need a closer look, and implied counts the others.
	columns []*column
	implied int
	// features are the numbers and categories, in the order of their entries.
	features []*column
	// rowNames is the column that has them, or nil.
	rowNames *column
	dropped  []bool
	kept     int
	notes    *[]string
}

func newReading(g grid, rows int, columns []*column, query data.Query, notes *[]string) *reading {
	return &reading{grid: g, Query: query, columns: columns, dropped: make([]bool, rows), kept: rows, notes: notes}
}

// newColumns returns a column for each name.
func newColumns(names []string) ([]*column, error) {
	if err := input.CheckMemory(len(names)*useBytes, len(names), "columns"); err != nil {
		return nil, err
	}
	all := make([]column, len(names)) // One allocation serves them all.
	columns := make([]*column, len(names))
	for j, name := range names {
		all[j].Name = name
		all[j].j = j
		columns[j] = &all[j]
	}
	return columns, nil
}

func (r *reading) note(format string, args ...any) {
	*r.notes = append(*r.notes, fmt.Sprintf(format, args...))
}

// rows yields the rows that are kept so far.
func (r *reading) rows(yield func(i int) bool) {
	for i, dropped := range r.dropped {
		if !dropped && !yield(i) {
			return
		}
	}
}

// dropRow leaves out a row that is kept so far.
func (r *reading) dropRow(i int) {
	r.dropped[i] = true
	r.kept--
}

// oddRows yields the kept rows in which a column needs a closer look.
func (r *reading) oddRows(c *column) iter.Seq[int] {
	return func(yield func(i int) bool) {
		for _, s := range c.odd {
			for i := int(s.From); i < int(s.To); i++ {
				if !r.dropped[i] && !yield(i) {
					return
				}
			}
		}
	}
}

// first returns the first kept row whose cell passes a test, or −1.
func (r *reading) first(c *column, test func(cell string) bool) int {
	return r.firstOf(r.rows, c, test)
}

// firstOdd is [reading.first] for a test that no finite number passes.
func (r *reading) firstOdd(c *column, test func(cell string) bool) int {
	return r.firstOf(r.oddRows(c), c, test)
}

func (r *reading) firstOf(rows iter.Seq[int], c *column, test func(cell string) bool) int {
	for i := range rows {
		if test(r.cell(i, c.j)) {
			return i
		}
	}
	return -1
}

// withRole returns the columns that have one of the roles.
func (r *reading) withRole(roles ...data.Role) []*column {
	return slices.DeleteFunc(slices.Clone(r.columns), func(c *column) bool { return !slices.Contains(roles, c.Role) })
}

// manyRows make a pass over a column worth handing to another thread.
const manyRows = 4096

// each studies the columns, side by side if they are long, and settles them in order.
// Study may change its column, and nothing else.
func (r *reading) each(columns []*column, study, settle func(c *column) error) error {
	// A sparse grid spreads one column at a time.
	if len(r.dropped) < manyRows || len(columns) < 2 || columns[0].sparse {
		for _, c := range columns {
			if err := study(c); err != nil {
				return err
			}
			if err := settle(c); err != nil {
				return err
			}
		}
		return nil
	}
	type task struct {
		column *column
		err    error
	}
	take := func(t *task) bool {
		if len(columns) == 0 {
			return false
		}
		t.column, columns = columns[0], columns[1:]
		return true
	}
	work := func(t *task) { t.err = study(t.column) }
	return pipeline.Run(take, work, func(t *task) error {
		if t.err != nil {
			return t.err
		}
		return settle(t.column)
	})
}

// isRich reports whether truth values, percentages and amounts are numbers.
func (r *reading) isRich() bool { return r.Encode || r.Prepare }

// table settles the rows and the columns, and returns all but the features' entries.
func (r *reading) table() (t *data.Table, err error) {
	t = new(data.Table)
	if r.Layout != nil {
		err = r.followLayout()
	} else {
		err = r.followQuery(t)
	}
	if err != nil {
		return nil, err
	}
	t.Features.Rows = r.kept
	t.Features.RowNames, err = r.readRowNames()
	return t, err
}

// followQuery takes its steps in the order in which they depend on each other. Which
// columns are numbers decides the rows that have gaps, and those decide the levels.
func (r *reading) followQuery(t *data.Table) error {
	for _, c := range r.columns {
		c.Role = c.request.role(c.Role)
	}
	// There is one target, or none.
	targets := r.withRole(data.Target)
	for _, target := range targets {
		if err := r.dropWithoutTarget(target); err != nil {
			return err
		}
	}
	weights, err := r.dropWeightless()
	if err != nil {
		return err
	}
	if err := r.assignRoles(); err != nil {
		return err
	}
	if err := r.dropGaps(); err != nil {
		return err
	}
	if err := r.settleCategories(); err != nil {
		return err
	}
	for _, target := range targets {
		if err := r.readTarget(t, target); err != nil {
			return err
		}
	}
	if r.NoTarget {
		if err := r.findMarks(r.withRole(data.Number)); err != nil {
			return err
		}
	}
	r.features = r.withRole(data.Number, data.Category)
	if len(r.features)+r.implied == 0 {
		return r.noFeatures()
	}
	if weights != nil {
		for i := range r.rows {
			t.Weights = append(t.Weights, weights[i])
		}
	}
	r.noteColumns()
	t.Groups, err = r.readGroups()
	if err != nil {
		return err
	}
	t.Times, err = r.readTimes()
	return err
}

// finish adds what is known only once the features have their places.
func (r *reading) finish(t *data.Table) *data.Table {
	t.Uses = make([]data.Use, len(r.columns))
	for k, c := range r.columns {
		t.Uses[k] = c.Use
	}
	t.Features.Notes = *r.notes
	return t
}

func (r *reading) readRowNames() ([]string, error) {
	if r.rowNames == nil {
		return nil, nil
	}
	need := 0
	for i := range r.rows {
		need += sheet.NameBytes + len(r.cell(i, r.rowNames.j))
	}
	if err := input.CheckMemory(need, r.kept, "rows"); err != nil {
		return nil, err
	}
	names := make([]string, 0, r.kept)
	for i := range r.rows {
		names = append(names, sheet.Name(r.cell(i, r.rowNames.j)))
	}
	return names, nil
}
