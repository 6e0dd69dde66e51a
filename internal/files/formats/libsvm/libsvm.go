// Package libsvm reads the sparse text format of LIBSVM and SVMlight, in which a line is
// a label and then index:value for each feature that is not zero.
package libsvm

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gapscope/internal/files/formats/array"
	"gapscope/internal/files/formats/input"
)

const (
	// sampleLines is how many lines tell the format. Fewer do if they have sampleBytes.
	sampleLines = 100
	sampleBytes = 1 << 21
	// rowBytes is a row's label, query and line number.
	rowBytes = 40
)

// timed matches a value and a time of day, which says nothing for this format.
var timed = regexp.MustCompile(`^\s*\S+\s+[0-2]\d:[0-5]\d[\s",;]*$`)

// exported matches a number and its features, as opposed to a cell of an ordinary table.
var exported = regexp.MustCompile(`^[-+]?[\d.]+(\s+(qid|\d+):[^\s:,;"]+)+\s*$`)

// File is what the lines hold.
type File struct {
	// Features has feature j in column j, so column 0 is empty if First is 1.
	Features *array.Array
	// First is the lowest index: 0 if that occurs, and else 1.
	First int
	// Labels has "" for a line that starts with a feature. Queries has each line's qid, or
	// is nil if none has one.
	Labels, Queries []string
	Lines           []int
}

// Recognise reports whether most of the first lines that have more than a label are
// in this format.
func Recognise(text *input.TextReader) bool {
	for size := input.HeadSize; ; {
		head := text.Head(size)
		fit, unfit, seen := judge(head)
		isWhole := len(head) <= size
		isEnough := seen == sampleLines || len(head) > sampleBytes && fit != unfit
		if isWhole || isEnough {
			return fit > unfit
		}
		size = 2 * len(head)
	}
}

// judge counts the first lines that are in this format, that are not, and that have anything.
func judge(content string) (fit, unfit, seen int) {
	for line := range strings.Lines(content) {
		fields := 0
		fits := true
		for field := range strings.FieldsSeq(payload(line)) {
			fields++
			if !isPair(field) && (fields > 1 || !isLabel(field)) {
				fits = false
				break
			}
		}
		if !fits {
			unfit++
		} else if fields > 1 && !timed.MatchString(line) {
			fit++
		}
		seen += min(fields, 1)
		if seen == sampleLines {
			break
		}
	}
	return fit, unfit, seen
}

// payload takes off a line what is no data: a comment or a code fence, the byte-order mark of
// a file that was appended, and the quotes and empty cells that a spreadsheet adds.
func payload(line string) string {
	line, _, _ = strings.Cut(line, "#")
	line = strings.TrimSpace(strings.TrimPrefix(line, "\ufeff"))
	if strings.HasPrefix(line, "```") {
		return ""
	}
	cell := strings.TrimRight(line, ",;")
	if n := len(cell); n > 2 && cell[0] == '"' && cell[n-1] == '"' {
		cell = cell[1 : n-1]
	}
	if len(cell) < len(line) && exported.MatchString(cell) {
		return cell
	}
	return line
}

// isLabel allows a list of labels, which gets its own error, and no other separators.
func isLabel(field string) bool {
	return !strings.ContainsAny(field, `,;|"`) || strings.Trim(field, "0123456789,") == ""
}

func isPair(field string) bool {
	index, value, _ := strings.Cut(field, ":")
	isIndex := index == "qid" || index != "" && strings.Trim(index, "0123456789") == ""
	return isIndex && value != "" && !strings.ContainsAny(value, `:,;|"`)
}

// pair reads index:value. NaN is a gap.
func pair(field string) (j int, v float64, err error) {
	index, value, found := strings.Cut(field, ":")
	n, err := strconv.ParseUint(index, 10, 63)
	if !found || err != nil {
		return 0, 0, fmt.Errorf("%s is not index:value, as in 3:0.5; correct it", input.Quote(field))
	}
	v, err = strconv.ParseFloat(value, 64)
	if err != nil || math.IsInf(v, 0) || strings.ContainsAny(value, "_xX") {
		return 0, 0, fmt.Errorf("the value of %s is not a finite number; correct it", input.Quote(field))
	}
	return int(n), v, nil
}

// Read parses text whose lines end in \n.
func Read(content string) (*File, error) {
	rows := strings.Count(content, "\n") + 1
	entries := strings.Count(content, ":")
	if err := array.CheckSparse(rows, 0, entries); err != nil {
		return nil, err
	}
	if err := input.CheckMemory(rows*rowBytes+3*input.NumberBytes*entries, rows+entries, "labels and entries"); err != nil {
		return nil, err
	}
	features, err := array.NewSparse(0, 0, entries)
	if err != nil {
		return nil, err
	}
	f := &File{Features: features, First: 1, Labels: make([]string, 0, rows), Lines: make([]int, 0, rows)}
	number := 0
	for line := range strings.Lines(content) {
		number++
		line = payload(line)
		if line == "" {
			continue
		}
		f.Labels = append(f.Labels, "")
		f.Lines = append(f.Lines, number)
		if err := f.readRow(line); err != nil {
			if len(f.Labels) == 1 && !strings.Contains(line, ":") {
				err = fmt.Errorf("%s is no row of data; if it is a title or a header, put # in front of it", input.Quote(line))
			}
			return nil, input.At("line "+strconv.Itoa(number), err)
		}
	}
	if len(f.Labels) == 0 {
		return nil, errors.New("there are no rows of data")
	}
	if f.Queries != nil {
		f.Queries = f.Queries[:len(f.Labels)]
	}
	features.Shape = []int{len(f.Labels), max(features.Shape[1], f.First)}
	return f, nil
}

// readRow fills the last row.
func (f *File) readRow(line string) error {
	a := f.Features
	i := len(f.Labels) - 1
	start := len(a.J)
	fields := 0
	for field := range strings.FieldsSeq(line) {
		fields++
		if fields == 1 && !strings.Contains(field, ":") {
			if strings.Contains(field, ",") {
				return fmt.Errorf("%s is a list of labels; keep one label on each line", input.Quote(field))
			}
			f.Labels[i] = field
			continue
		}
		if query, ok := strings.CutPrefix(field, "qid:"); ok {
			if f.Queries == nil {
				f.Queries = make([]string, cap(f.Labels))
			}
			f.Queries[i] = query
			continue
		}
		j, v, err := pair(field)
		if err == nil {
			err = array.CheckSparse(0, j, 0)
		}
		if err != nil {
			return err
		}
		a.Add(i, j, v)
		f.First = min(f.First, j)
		a.Shape[1] = max(a.Shape[1], j+1)
	}
	return checkRepeats(a.J[start:])
}

func checkRepeats(indices []int) error {
	if !slices.IsSorted(indices) {
		indices = slices.Sorted(slices.Values(indices))
	}
	for k := 1; k < len(indices); k++ {
		if indices[k] == indices[k-1] {
			return fmt.Errorf("feature %d is given twice; remove one", indices[k])
		}
	}
	return nil
}
