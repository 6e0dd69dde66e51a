package formats

import (
	"bufio"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"gapscope/internal/base/text"
)

// CSV writes a table cell by cell. The first error is kept for Flush.
type CSV struct {
	w       *bufio.Writer
	started bool
}

// NewCSV returns a writer of comma-separated rows.
func NewCSV(w io.Writer) *CSV { return &CSV{w: bufio.NewWriter(w)} }

// Text adds a cell that stays text in a spreadsheet: one that would start a
// formula gets an apostrophe, which Files takes off again.
func (c *CSV) Text(s string) {
	s = text.Plain(s)
	if strings.IndexAny(strings.TrimSpace(s), "=+-@") == 0 {
		s = "'" + s
	}
	// Quotes also keep a cell from being split elsewhere, or taken for a comment.
	if strings.ContainsAny(s, "\",;| #%/`") {
		s = `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	c.write(append(c.cell(), s...))
}

// Label is Text, except that a label which is a plain number, as -1 or +1, is written as it is.
func (c *CSV) Label(s string) {
	if plainNumber.MatchString(s) {
		c.write(append(c.cell(), s...))
	} else {
		c.Text(s)
	}
}

var plainNumber = regexp.MustCompile(`^[-+]?\d+(\.\d+)?$`)

// Number adds the shortest digits that read back as v.
func (c *CSV) Number(v float64) {
	// Between these sizes a number is written without an exponent.
	const leastPlain, beyondPlain = 1e-4, 1e15
	size := math.Abs(v)
	switch {
	case math.IsInf(v, 1):
		c.write(append(c.cell(), "inf"...))
	case math.IsInf(v, -1):
		c.write(append(c.cell(), "-inf"...))
	case v == 0:
		c.write(append(c.cell(), '0'))
	case size >= leastPlain && size < beyondPlain:
		c.write(strconv.AppendFloat(c.cell(), v, 'f', -1, 64))
	default:
		c.write(strconv.AppendFloat(c.cell(), v, 'e', -1, 64))
	}
}

// EndRow ends the current row.
func (c *CSV) EndRow() {
	c.write(append(c.w.AvailableBuffer(), '\n'))
	c.started = false
}

// Flush writes what is pending, and reports the first error of any write.
func (c *CSV) Flush() error { return c.w.Flush() }

// cell returns a buffer that holds what goes before the next cell.
func (c *CSV) cell() []byte {
	if !c.started {
		c.started = true
		return c.w.AvailableBuffer()
	}
	return append(c.w.AvailableBuffer(), ',')
}

func (c *CSV) write(p []byte) {
	_, _ = c.w.Write(p) // The buffer remembers an error until Flush.
}
