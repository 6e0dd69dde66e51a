package table

import (
	"slices"

	"gapscope/internal/data"
)

// Survey describes the columns and counts the rows. It fails where a column of numbers
// has a cell that is none, as the table could not be read with any target then.
func (s *Sheet) Survey() (columns []data.Column, rows int, err error) {
	l, err := s.layout()
	if err != nil {
		return nil, 0, err
	}
	for j, name := range l.names() {
		columns = append(columns, data.Column{Name: name, Classes: l.classes(j)})
	}
	numeric, _ := l.sortColumns(make([]bool, l.width))
	for _, j := range numeric {
		columns[j].Numeric = true
	}
	_, err = l.values(numeric)
	return columns, len(l.body), err
}

// classes counts the rows of each of a column's two values, if it has exactly two. As
// in [layout.labels], 1 and 1.0 are the same.
func (l *layout) classes(j int) (counts [2]int) {
	type class struct {
		word   string
		number float64
	}
	var seen []class
	for _, r := range l.body {
		c := class{word: name(r.cell(j))}
		if v, ok := parsePlain(c.word); ok {
			c = class{number: v}
		} else if c.word == "" {
			return [2]int{}
		}
		if !slices.Contains(seen, c) {
			if seen = append(seen, c); len(seen) > len(counts) {
				return [2]int{}
			}
		}
		counts[slices.Index(seen, c)]++
	}
	if len(seen) < len(counts) {
		return [2]int{}
	}
	return counts
}
