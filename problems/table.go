package problems

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/spec"
	"gapscope/internal/subject/tabular"
)

// listedClasses is how many classes an error names.
const listedClasses = 4

// columnFlags pick a table's columns, and say how they become numbers.
func columnFlags(more ...string) []string {
	return append([]string{"data", "target", "exclude", "include", "categories", "categorical", "missing"}, more...)
}

// fitFlags are what every fit to samples takes beside its data.
func fitFlags(more ...string) []string {
	return append([]string{"weights", "groups", "order", "prepare", "penalty", "keep"}, more...)
}

// query is what the input asks of its table.
func query(in spec.Input) data.Query {
	categories, missing := "drop", "drop"
	if in.Prepare {
		categories, missing = "encode", "mean"
	}
	gaps := map[string]data.Missing{"drop": data.DropRows, "mean": data.KeepGaps, "error": data.RefuseGaps}
	return data.Query{
		Target:      in.Target,
		Exclude:     in.Exclude,
		Include:     in.Include,
		Categorical: in.Categorical,
		Weights:     in.Weights,
		Groups:      in.Groups,
		Order:       in.Order,
		Prepare:     in.Prepare,
		Encode:      cmp.Or(in.Categories, categories) == "encode",
		Missing:     gaps[cmp.Or(in.Missing, missing)],
	}
}

// loadTable reads the table of a regression, or of two classes.
func loadTable(in spec.Input, source data.Source, classes bool) (*data.Table, error) {
	q := query(in)
	q.Classes = classes
	return source.Table(in.Data, q)
}

// fromTable is the subject of a table whose Values are set.
func fromTable(in spec.Input, table *data.Table) (*tabular.Table, error) {
	noteCodes(table)
	t, err := newTable(in, &table.Features, table.Values)
	if err != nil {
		return nil, err
	}
	t.Target = table.Target
	t.Instance.Uses = table.Uses
	t.Instance.EntryName = table.EntryName
	t.Samples.Weights = table.Weights
	t.Samples.Groups = table.Groups
	t.Samples.Times = table.Times
	return t, nil
}

// fromClasses is the subject of a table whose Labels are two classes. order says which is the first.
func fromClasses(in spec.Input, table *data.Table, order func(a, b string) int) (*tabular.Table, error) {
	names := slices.Compact(slices.Sorted(slices.Values(table.Labels)))
	target := cmp.Or(table.Target, "b")
	switch {
	case len(names) == 1:
		return nil, fmt.Errorf("the target %s is %q in every row; a classifier needs exactly two classes", target, names[0])
	case len(names) > 2:
		listed := names[:min(len(names), listedClasses)]
		if len(names) > listedClasses {
			listed = append(slices.Clip(listed), "more")
		}
		return nil, fmt.Errorf("the target %s has %s different values (%s), but a classifier here needs exactly two classes; "+
			"keep the rows of two, or make a column that sets one against the rest",
			target, text.Count(len(names)), text.List(listed, "and"))
	}
	slices.SortFunc(names, order)
	table.Values = make([]float64, len(table.Labels))
	for i, label := range table.Labels {
		table.Values[i] = float64(2*slices.Index(names, label) - 1)
	}
	t, err := fromTable(in, table)
	if err == nil {
		t.Labels = names
	}
	return t, err
}

// byValue orders labels that are numbers as numbers, so that +1 comes after −1.
func byValue(a, b string) int {
	first, errA := strconv.ParseFloat(a, 64)
	second, errB := strconv.ParseFloat(b, 64)
	if errA != nil || errB != nil {
		return cmp.Compare(a, b)
	}
	return cmp.Or(cmp.Compare(first, second), cmp.Compare(a, b))
}

// suited picks the problem for a prepared table by its target, as the kinds' IsDefault say. The source that it
// returns has the table at hand, since a pipe can be read only once.
func suited(in spec.Input, source data.Source) (problem string, _ data.Source, err error) {
	if in.Level != 0 {
		return quantile().Name, source, nil
	}
	q := query(in)
	q.Either = true
	table, err := source.Table(in.Data, q)
	if err != nil {
		return "", nil, err
	}
	if table.Labels != nil && !takeAsNumbers(table) {
		return slda().Name, readAlready{source, table}, nil
	}
	return lasso().Name, readAlready{source, table}, nil
}

// takeAsNumbers turns two classes back into numbers, and reports whether it did. It does so if both
// labels are numbers and one occurs in a single row, which is an outlier rather than a class.
func takeAsNumbers(table *data.Table) bool {
	rows := map[string]int{}
	values := make([]float64, len(table.Labels))
	for i, label := range table.Labels {
		var err error
		values[i], err = strconv.ParseFloat(label, 64)
		if err != nil || math.IsInf(values[i], 0) || math.IsNaN(values[i]) {
			return false
		}
		rows[label]++
	}
	if slices.Min(slices.Collect(maps.Values(rows))) > 1 {
		return false
	}
	table.Labels, table.Values = nil, values
	return true
}

// readAlready is a source that hands out a table which has been read.
type readAlready struct {
	data.Source
	table *data.Table
}

func (r readAlready) Table(string, data.Query) (*data.Table, error) { return r.table, nil }
