// Package market reads the Matrix Market exchange format.
package market

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gapscope/internal/files/formats/array"
	"gapscope/internal/files/formats/input"
)

const banner = "%%matrixmarket"

// keptFields is more than any valid line has.
const keptFields = 6

// Recognise reports whether text starts with the format's banner.
func Recognise(text *input.TextReader) bool {
	for size := input.HeadSize; ; size *= 4 {
		head := text.Head(size)
		if start := strings.TrimSpace(head); start != "" || len(head) <= size {
			return len(start) >= len(banner) && strings.EqualFold(start[:len(banner)], banner)
		}
	}
}

type parser struct {
	rest string
	line int
	// fields are the first of the line's, of which there are width.
	fields []string
	width  int

	coordinate, pattern bool
	// mirror is the factor from an entry to its transpose: 1, −1, or 0 for none.
	mirror         float64
	infinite, gaps bool
}

// Read parses text whose lines end in \n. Coordinate files stay sparse. The flags
// allow infinities, and NaN.
func Read(text string, infinite, gaps bool) (*array.Array, error) {
	p := &parser{rest: text, infinite: infinite, gaps: gaps}
	a, err := p.parse()
	if err != nil {
		return nil, input.At(fmt.Sprintf("line %d", max(p.line, 1)), err)
	}
	return a, nil
}

// next splits the next line that is neither blank nor, unless wanted, a comment.
func (p *parser) next(comments bool) bool {
	for p.rest != "" {
		var line string
		line, p.rest, _ = strings.Cut(p.rest, "\n")
		p.line++
		p.fields = p.fields[:0]
		p.width = 0
		for field := range strings.FieldsSeq(line) {
			p.width++
			if p.width <= keptFields {
				p.fields = append(p.fields, field)
			}
		}
		if len(p.fields) > 0 && (comments || p.fields[0][0] != '%') {
			return true
		}
	}
	return false
}

func (p *parser) parse() (*array.Array, error) {
	if err := p.readBanner(); err != nil {
		return nil, err
	}
	size, want := []int{0, 0}, "rows and columns"
	if p.coordinate {
		size, want = []int{0, 0, 0}, "rows, columns and entries"
	}
	if !p.next(false) || len(p.fields) != len(size) {
		return nil, fmt.Errorf("expected the numbers of %s", want)
	}
	for k, field := range p.fields {
		var err error
		size[k], err = strconv.Atoi(field)
		if err != nil || size[k] < 0 {
			return nil, fmt.Errorf("%s is not a size; expected the numbers of %s", input.Quote(field), want)
		}
	}
	if p.mirror != 0 && size[0] != size[1] {
		return nil, fmt.Errorf("a %s matrix cannot be symmetric; call it general on the first line", input.Shape(size[:2]...))
	}
	read := p.readDense
	if p.coordinate {
		read = p.readSparse
	}
	a, err := read(size)
	if err == nil && p.next(false) {
		return nil, errors.New("there are more entries than the header says; correct its size line")
	}
	return a, err
}

func (p *parser) readBanner() error {
	errBanner := errors.New(`expected a banner like "%%MatrixMarket matrix coordinate real general"`)
	if !p.next(true) {
		return errBanner
	}
	words := strings.Fields(strings.ToLower(strings.Join(p.fields, " ")))
	if len(words) != 5 || words[0] != banner || words[1] != "matrix" {
		return errBanner
	}
	format, field := words[2], words[3]
	p.coordinate = format == "coordinate"
	p.pattern = field == "pattern"
	isDense := format == "array" && !p.pattern
	isReal := slices.Contains([]string{"real", "double", "integer", "unsigned-integer", "pattern"}, field)
	switch {
	case field == "complex":
		return input.ErrComplex
	case !p.coordinate && !isDense, !isReal:
		return errBanner
	}
	switch words[4] {
	case "general":
	case "symmetric", "hermitian":
		p.mirror = 1
	case "skew-symmetric":
		p.mirror = -1
	default:
		return errBanner
	}
	return nil
}

// entry moves on to the next line, which has the given number of fields, and
// returns its value.
func (p *parser) entry(fields int) (float64, error) {
	if !p.next(false) {
		return 0, errors.New("there are fewer entries than the header says; save or copy the file again")
	}
	if len(p.fields) != fields {
		return 0, fmt.Errorf("the line has %d fields where an entry has %d", p.width, fields)
	}
	if p.pattern {
		return 1, nil
	}
	field := p.fields[fields-1]
	v, err := strconv.ParseFloat(field, 64)
	if err != nil { // Fortran writes 1.5D+00.
		v, err = strconv.ParseFloat(strings.Replace(strings.ToLower(field), "d", "e", 1), 64)
	}
	isRefused := math.IsNaN(v) && !p.gaps || math.IsInf(v, 0) && !p.infinite
	if err != nil || isRefused {
		return 0, p.badField(fields-1, "a finite number")
	}
	return v, nil
}

// badField is the error for field k of the line, which is not what it should be.
func (p *parser) badField(k int, wanted string) error {
	return input.At(fmt.Sprintf("column %d", k+1), fmt.Errorf("%s is not %s; correct it", input.Quote(p.fields[k]), wanted))
}

// readDense reads column by column; of a symmetric matrix, the lower triangle.
func (p *parser) readDense(size []int) (*array.Array, error) {
	rows, cols := size[0], size[1]
	n, err := input.Count(input.MaxValues, "numbers", rows, cols)
	if err != nil {
		return nil, err
	}
	stored := n
	if p.mirror != 0 {
		stored = (n + int(p.mirror)*rows) / 2
	}
	// The shortest entry is a digit and a line end.
	if 2*stored-1 > len(p.rest) {
		return nil, input.Overclaim("numbers", rows, cols)
	}
	values, err := array.Zeros(n)
	if err != nil {
		return nil, err
	}
	for j := range min(cols, n) {
		top := 0
		if p.mirror != 0 {
			top = j + (1-int(p.mirror))/2 // A skew-symmetric matrix leaves out its diagonal.
		}
		for i := top; i < rows; i++ {
			values[i*cols+j], err = p.entry(1)
			if err != nil {
				return nil, err
			}
			if p.mirror != 0 {
				values[j*cols+i] = p.mirror*values[i*cols+j] + 0 // −0 + 0 = 0
			}
		}
	}
	return &array.Array{Shape: size, Values: values}, nil
}

func (p *parser) readSparse(size []int) (*array.Array, error) {
	// The shortest entry is "1 1\n".
	if size[2] > (len(p.rest)+1)/4 {
		return nil, input.Overclaim("entries", size[2])
	}
	if err := array.CheckSparse(size[0], size[1], size[2]); err != nil {
		return nil, err
	}
	entries := size[2]
	if p.mirror != 0 {
		entries *= 2
	}
	a, err := array.NewSparse(size[0], size[1], entries)
	if err != nil {
		return nil, err
	}
	fields := 3
	if p.pattern {
		fields = 2
	}
	for range size[2] {
		v, err := p.entry(fields)
		if err != nil {
			return nil, err
		}
		var at [2]int
		for k := range at {
			at[k], err = strconv.Atoi(p.fields[k])
			if err != nil || at[k] < 1 || at[k] > size[k] {
				return nil, p.badField(k, fmt.Sprintf("an index from 1 to %d", size[k]))
			}
		}
		a.Add(at[0]-1, at[1]-1, v)
	}
	if p.mirror != 0 {
		return a, reflect(a, p.mirror)
	}
	return a, nil
}

// reflect completes a matrix of which one triangle is given.
func reflect(a *array.Array, mirror float64) error {
	var below, above bool
	for k, v := range a.Values {
		i, j := a.I[k], a.J[k]
		below = below || i > j
		above = above || i < j
		if i != j {
			a.Add(j, i, mirror*v)
		}
	}
	if below && above {
		return errors.New("a symmetric file lists one triangle, and this one has entries in both; " +
			"if it lists the whole matrix, call it general on the first line")
	}
	return nil
}
