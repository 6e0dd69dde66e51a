package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/files/formats/array"
	"gapscope/internal/files/formats/input"
)

// Table splits the columns into the target and the features.
func (s *Sheet) Table(query data.Query) (*data.Table, error) {
	l, err := s.layout()
	if err != nil {
		return nil, err
	}
	names := l.names()
	target, taken, err := resolve(query, names)
	if err != nil {
		if l.header == nil {
			err = fmt.Errorf("there is no header, so columns go by number: %w", err)
		}
		return nil, err
	}
	t := new(data.Table)
	switch {
	case query.NoTarget:
	case query.Classes:
		t.Target = names[target]
		t.Labels, err = l.labels(target)
	default:
		t.Target = names[target]
		t.Values, err = l.values([]int{target})
	}
	if err != nil {
		return nil, err
	}
	features, err := l.matrix(taken)
	if err != nil {
		return nil, err
	}
	t.Features = *features
	return t, nil
}

// Columns returns the names of the columns.
func (s *Sheet) Columns() ([]string, error) {
	l, err := s.layout()
	if err != nil {
		return nil, err
	}
	return l.names(), nil
}

// labels reads a column of classes, in which 1 and 1.0 are the same.
func (l *layout) labels(j int) ([]string, error) {
	if err := l.checkNames(j); err != nil {
		return nil, err
	}
	labels, spelling := make([]string, len(l.body)), map[float64]string{}
	for i, r := range l.body {
		// "None" is a likelier class than a missing value.
		if cell := r.cell(j); isMissing(cell) && cell != "None" {
			return nil, l.fault(r, j, "the class is missing (%s); remove the row or fill it in", input.Quote(cell))
		}
		labels[i] = name(r.cell(j))
		if v, ok := parsePlain(labels[i]); ok {
			if first, seen := spelling[v]; seen {
				labels[i] = first
			}
			spelling[v] = labels[i]
		}
	}
	return labels, nil
}

// FromArray treats a matrix as a table whose columns go by number.
func FromArray(a *array.Array, query data.Query) (*data.Table, error) {
	if err := a.Densify(); err != nil {
		return nil, err
	}
	m, err := a.Matrix()
	if err != nil {
		return nil, err
	}
	if _, err := input.Count(input.MaxCells, "cells", m.Rows, m.Cols); err != nil {
		return nil, err
	}
	targetBytes := input.NumberBytes
	if query.Classes {
		targetBytes = nameBytes
	}
	if err := input.CheckMemory(m.Cols*columnBytes+m.Rows*targetBytes, len(m.Dense), "cells"); err != nil {
		return nil, err
	}
	names := numbered(m.Cols)
	target, taken, err := resolve(query, names)
	if err != nil {
		return nil, fmt.Errorf("an array's columns go by number: %w", err)
	}
	t := &data.Table{Features: data.Matrix{Rows: m.Rows, Notes: m.Notes}}
	features := &t.Features
	for j, name := range names {
		if !taken[j] {
			features.ColumnNames = append(features.ColumnNames, name)
		}
	}
	if features.Cols = len(features.ColumnNames); features.Cols == 0 {
		return nil, errNoColumns
	}
	switch {
	case query.NoTarget:
	case query.Classes:
		t.Target, t.Labels = names[target], make([]string, 0, m.Rows)
	default:
		t.Target, t.Values = names[target], make([]float64, 0, m.Rows)
	}
	// The features close up in place, behind the entry being read.
	features.Dense = m.Dense[:0]
	for k, v := range m.Dense {
		switch j := k % m.Cols; {
		case !taken[j]:
			features.Dense = append(features.Dense, v)
		case j == target && query.Classes:
			t.Labels = append(t.Labels, strconv.FormatFloat(v+0, 'g', -1, 64))
		case j == target:
			t.Values = append(t.Values, v)
		}
	}
	return t, nil
}

// resolve finds the target, which is −1 if none is wanted, and marks it and the excluded columns as taken.
func resolve(query data.Query, names []string) (target int, taken []bool, err error) {
	target, taken = -1, make([]bool, len(names))
	if !query.NoTarget {
		if strings.TrimSpace(query.Target) == "" {
			return 0, nil, fmt.Errorf("name the target column; the choices are %s", input.List(names))
		}
		if target, err = findOne(query.Target, names); err != nil {
			return 0, nil, err
		}
		taken[target] = true
	}
	for _, excluded := range query.Exclude {
		found, err := find(excluded, names)
		if err != nil {
			return 0, nil, err
		}
		if slices.Contains(found, target) {
			return 0, nil, fmt.Errorf("%s is the target, so it cannot be excluded", input.Quote(names[target]))
		}
		for _, j := range found {
			taken[j] = true
		}
	}
	return target, taken, nil
}

// find returns the columns with a name or, if there are none, with that number.
func find(wanted string, names []string) ([]int, error) {
	if found := input.Match(name(wanted), names); found != nil {
		return found, nil
	}
	if j := position(wanted, len(names)); j >= 0 {
		return []int{j}, nil
	}
	return nil, text.Unknown("column", name(wanted), names)
}

func findOne(wanted string, names []string) (int, error) {
	found, err := find(wanted, names)
	if err != nil {
		return 0, err
	}
	if len(found) > 1 {
		return 0, fmt.Errorf("columns %d and %d are both called %s; rename one, or give its number", found[0]+1, found[1]+1, input.Quote(wanted))
	}
	return found[0], nil
}

// position reads "3" or "column 3" as an index among n columns, or returns −1.
func position(wanted string, n int) int {
	j, err := strconv.Atoi(strings.TrimPrefix(strings.ToLower(wanted), "column "))
	if err != nil || j < 1 || j > n {
		return -1
	}
	return j - 1
}
