package cli

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"charm.land/lipgloss/v2"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/solvers"
)

// shownCoefficients is how many of the largest a summary lists.
const shownCoefficients = 20

// wrapColumns keeps a wrapped line and its indent within 80 columns.
const wrapColumns = 77

// summary is a report for people to read.
type summary struct{ bytes.Buffer }

func newSummary(in *job.Instance) *summary {
	s := new(summary)
	s.line("%s on %s (%s): minimise %s", in.Kind.Name, in.Name, in.Shape(), in.Kind.Formula)
	return s
}

func (s *summary) print(to io.Writer) error {
	_, err := s.WriteTo(to)
	return err
}

func (s *summary) line(format string, values ...any) {
	s.WriteString(text.Plain(fmt.Sprintf(format, values...)) + "\n")
}

// wrapped is a line that goes on, indented, where it would pass the width of a small terminal.
func (s *summary) wrapped(line string) {
	s.WriteString(strings.ReplaceAll(lipgloss.Wrap(text.Plain(line), wrapColumns, ""), "\n", "\n  ") + "\n")
}

// paragraph is a line after an empty one.
func (s *summary) paragraph(format string, values ...any) {
	s.WriteByte('\n')
	s.line(format, values...)
}

// outcome gives the status, the work done and, if there is one, the reason.
func (s *summary) outcome(status solvers.Status, work string, elapsed time.Duration, message string) {
	s.paragraph("%s: %s in %s", status, work, text.Duration(elapsed))
	if message != "" {
		s.line("%s", message)
	}
}

// table sets rows in columns, after an empty line. align has an l or an r for each column.
func (s *summary) table(align string, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	widths := make([]int, len(align))
	for _, row := range rows {
		for c := range row {
			row[c] = text.Plain(row[c])
			widths[c] = max(widths[c], lipgloss.Width(row[c]))
		}
	}
	s.WriteByte('\n')
	for _, row := range rows {
		var line string
		for c, cell := range row {
			padding := strings.Repeat(" ", widths[c]-lipgloss.Width(cell))
			if align[c] == 'r' {
				line += "  " + padding + cell
			} else {
				line += "  " + cell + padding
			}
		}
		s.WriteString(strings.TrimRight(line, " ") + "\n")
	}
}

func (s *summary) figures(figures []job.Figure) {
	var rows [][]string
	for _, f := range figures {
		digits := 6
		if f.Unit != "" {
			digits = 4
		}
		rows = append(rows, []string{f.Label, text.Number(f.Value, digits) + " " + f.Unit})
	}
	s.table("ll", rows)
}

// coefficients lists the largest entries of x, in the order of their columns.
func (s *summary) coefficients(subject string, in *job.Instance, x []float64) {
	list := in.Coefficients(x)
	heading := fmt.Sprintf("%s has %s among its %s entries", subject, counted(len(list), "nonzero"), text.Count(len(x)))
	if len(list) > shownCoefficients {
		heading += fmt.Sprintf("; the %d largest (--json has all)", shownCoefficients)
		slices.SortStableFunc(list, func(a, b job.Coefficient) int { return cmp.Compare(math.Abs(x[b.Index]), math.Abs(x[a.Index])) })
		list = list[:shownCoefficients]
		slices.SortFunc(list, func(a, b job.Coefficient) int { return a.Index - b.Index })
	}
	s.paragraph("%s", heading)
	var rows [][]string
	for _, c := range list {
		value := text.Number(c.Value, 6)
		if c.Value > 0 {
			value = " " + value
		}
		rows = append(rows, []string{c.Name, value})
	}
	s.table("ll", rows)
}

func (s *summary) files(written []string) {
	if len(written) > 0 {
		s.paragraph("wrote %s", strings.Join(written, ", "))
	}
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return text.Count(n) + " " + noun
}
