package sheet

import (
	"errors"
	"math"
	"slices"

	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/table/parse"
	"gapscope/internal/files/formats/table/pipeline"
)

// ErrNoColumns is the error for a matrix that would have no columns.
var ErrNoColumns = errors.New("no column of numbers is left to use")

// Field is a column of numbers, and its entry in a row of a matrix.
type Field struct {
	Column, Entry int32
	Mark          parse.Mark
}

// Numbers reads the fields into their entries of dst. What is no decimal with the
// field's mark is left to other.
func (r Row) Numbers(dst []float64, fields []Field, other func(r Row, j int, m parse.Mark) (float64, error)) (err error) {
	styles, words := r.Styles(), r.Words()
	for _, f := range fields {
		j := int(f.Column)
		if j < len(styles) && styles[j].Suits(f.Mark) {
			dst[f.Entry] = parse.Decimal{Digits: math.Float64bits(words[j]), Style: styles[j]}.Value()
			continue
		}
		dst[f.Entry], err = other(r, j, f.Mark)
		if err != nil {
			return err
		}
	}
	return nil
}

// Storage returns the part of the pool that can hold a matrix of the body's rows that are not dropped, or nil.
// The matrix starts as late as it can, so that the least memory is touched, but no row of it reaches into the cells of a later one.
func (s *Sheet) Storage(body []Row, dropped []bool, rows, cols int) []float64 {
	// A matrix that is many times smaller than the pool would keep all of that in memory.
	const mostWaste = 3
	n := rows * cols
	start := len(s.Pool) - n
	k := 0
	for i, r := range body {
		if dropped[i] {
			continue
		}
		if r.store.Pooled {
			start = min(start, r.store.Offset+int(r.start)-k*cols)
		}
		k++
	}
	if start < 0 || mostWaste*n < len(s.Pool) {
		return nil
	}
	return slices.Clip(s.Pool[start : start+n])
}

// NewMatrix allocates a dense matrix, if it and the names of its columns fit.
func NewMatrix(rows, cols int) ([]float64, error) {
	n, err := input.Count(input.MaxValues, "numbers", rows, cols)
	if err != nil {
		return nil, err
	}
	if err := input.CheckMemory(input.NumberBytes*n+NameBytes*cols, n, "cells"); err != nil {
		return nil, err
	}
	return input.NewNumbers(n), nil
}

// batchNumbers is how many numbers a worker reads at a time.
const batchNumbers = input.BlockSize / input.NumberBytes

// batch is the rows of a table from i up to end, which are those of a matrix from k on.
type batch struct {
	i, end, k int
	values    []float64
	err       error
}

// Fill sets the rows of a matrix from those of a table that are not dropped: read makes row i
// of the table row k of the matrix. A row is stored only when it and all before it have been
// read, so the matrix may lie in the table's own memory.
func Fill(matrix []float64, cols int, dropped []bool, read func(dst []float64, i, k int) error) error {
	i, k := 0, 0
	take := func(b *batch) bool {
		b.i, b.k = i, k
		for ; i < len(dropped) && (k-b.k)*cols < batchNumbers; i++ {
			if !dropped[i] {
				k++
			}
		}
		n := (k - b.k) * cols
		b.end = i
		b.values = pipeline.Reuse(b.values, n)[:n]
		return n > 0
	}
	work := func(b *batch) {
		done := 0
		for i := b.i; i < b.end && b.err == nil; i++ {
			if !dropped[i] {
				b.err = read(b.values[done*cols:][:cols], i, b.k+done)
				done++
			}
		}
	}
	return pipeline.Run(take, work, func(b *batch) error {
		copy(matrix[b.k*cols:], b.values)
		return b.err
	})
}
