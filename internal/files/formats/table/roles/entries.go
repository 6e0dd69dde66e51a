package roles

import (
	"cmp"
	"slices"
	"sort"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/sheet"
)

// mostNamed is the most features of a sparse table that get a list of names.
const mostNamed = 1_000_000

// table reads the table with its features as a sparse matrix, in the grid's own lists.
func (g *sparseGrid) table(query data.Query) (*data.Table, error) {
	r, err := g.reading(query)
	if err != nil {
		return nil, err
	}
	t, err := r.table()
	if err != nil {
		return nil, err
	}
	p := g.place(r)
	t.Features.Cols = p.cols
	if err := g.moveEntries(r, p, &t.Features); err != nil {
		return nil, err
	}
	hasTooManyNames := p.cols > mostNamed && (g.isLIBSVM() || g.Rows > input.MaxCells/g.Cols)
	if hasTooManyNames && query.Layout == nil {
		t.EntryName = p.namer(g.prefix, g.offset)
	} else {
		t.Features.ColumnNames, err = p.names(g.prefix, g.offset)
		if err != nil {
			return nil, err
		}
	}
	r.columns = slices.DeleteFunc(r.columns, func(c *column) bool { return c.Role == data.Number && c.Gaps == 0 && c.j >= 0 })
	return r.finish(t), nil
}

// placement says where the columns of a sparse grid stand among the features.
type placement struct {
	cols int
	// features are the listed ones, in the order of their entries.
	features []*column
	// runs are the stretches of columns between the listed ones.
	runs []run
}

// run is a stretch of columns, from j on, whose entries start at first.
type run struct{ j, first, length int }

func (g *sparseGrid) place(r *reading) *placement {
	p := &placement{features: r.features}
	if r.Layout != nil {
		for _, c := range r.features {
			c.First = p.cols
			p.cols += c.Entries()
		}
		return p
	}
	next := g.first
	runUpTo := func(end int) {
		if end > next {
			p.runs = append(p.runs, run{j: next, first: p.cols, length: end - next})
			p.cols += end - next
		}
		next = max(next, end+1)
	}
	for _, c := range r.columns {
		runUpTo(c.j)
		if c.Entries() > 0 {
			c.First = p.cols
			p.cols += c.Entries()
		}
	}
	runUpTo(g.Cols)
	return p
}

// entryOf returns the entry of a column that is in a run, or else −1.
func (p *placement) entryOf(j int) int {
	k := sort.Search(len(p.runs), func(k int) bool { return p.runs[k].j+p.runs[k].length > j })
	if k == len(p.runs) || j < p.runs[k].j {
		return -1
	}
	return p.runs[k].first + j - p.runs[k].j
}

// namer returns the function that names an entry. It holds on to no grid.
func (p *placement) namer(prefix string, offset int) func(entry int) string {
	listed := map[int]string{}
	for _, c := range p.features {
		for k, name := range c.EntryNames() {
			listed[c.First+k] = name
		}
	}
	runs := p.runs
	names := &sparseGrid{prefix: prefix, offset: offset}
	return func(entry int) string {
		if name, ok := listed[entry]; ok {
			return name
		}
		k, _ := slices.BinarySearchFunc(runs, entry, func(r run, entry int) int { return cmp.Compare(r.first+r.length-1, entry) })
		return names.name(runs[k].j + entry - runs[k].first)
	}
}

func (p *placement) names(prefix string, offset int) ([]string, error) {
	if err := input.CheckMemory(sheet.NameBytes*p.cols, p.cols, "columns"); err != nil {
		return nil, err
	}
	name := p.namer(prefix, offset)
	names := make([]string, p.cols)
	for k := range names {
		names[k] = name(k)
	}
	return names, nil
}

// moveEntries renumbers the stored entries in place, and adds those that are not stored.
func (g *sparseGrid) moveEntries(r *reading, p *placement, m *data.Matrix) error {
	rows := make([]int, g.Rows) // the new number of each row
	kept := 0
	for i := range r.rows {
		rows[i] = kept
		kept++
	}
	stored := map[int]int{} // the entry of each listed column of numbers
	var added []*column
	for _, c := range r.features {
		if c.Role == data.Number && c.j >= 0 {
			stored[c.j] = c.First
		} else {
			added = append(added, c)
		}
	}
	m.I = g.I[:0]
	m.J = g.J[:0]
	m.V = g.V[:0]
	add := func(i, j int, v float64) {
		m.I = append(m.I, i)
		m.J = append(m.J, j)
		m.V = append(m.V, v)
	}
	for k, v := range g.V {
		entry, ok := stored[g.J[k]]
		if !ok {
			entry = p.entryOf(g.J[k])
		}
		if i := g.I[k]; entry >= 0 && !r.dropped[i] {
			add(rows[i], entry, v)
		}
	}
	if len(added) == 0 {
		return nil
	}
	n, err := input.Count(input.MaxEntries, "entries", len(m.V)+kept*len(added))
	if err == nil {
		err = input.CheckMemory(3*input.NumberBytes*n, n, "entries")
	}
	if err != nil {
		return err
	}
	m.I = slices.Grow(m.I, n-len(m.I))
	m.J = slices.Grow(m.J, n-len(m.J))
	m.V = slices.Grow(m.V, n-len(m.V))
	for _, c := range added {
		for i := range r.rows {
			if c.Role == data.Number {
				v, err := g.number(i, c)
				if err != nil {
					return err
				}
				add(rows[i], c.First, v)
			} else if entry := c.entries[rows[i]]; entry >= 0 {
				add(rows[i], c.First+int(entry), 1)
			}
		}
	}
	return nil
}
