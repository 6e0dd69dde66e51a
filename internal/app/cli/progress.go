package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"charm.land/lipgloss/v2"
	"golang.org/x/term"
)

const (
	// Work that ends within progressDelay shows no progress at all.
	progressDelay    = 500 * time.Millisecond
	progressInterval = 100 * time.Millisecond
)

// progress is a line on a terminal that is rewritten in place.
type progress struct {
	// terminal is nil if there is none.
	terminal     io.Writer
	columns      int
	began, shown time.Time
	width        int
}

// usualColumns is the width of a terminal that does not tell its own.
const usualColumns = 80

// terminalColumns reports whether a stream, a reader or a writer, is a terminal, and how wide.
func terminalColumns(stream any) (columns int, ok bool) {
	file, ok := stream.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return 0, false
	}
	if columns, _, err := term.GetSize(int(file.Fd())); err == nil && columns > 1 {
		return columns, true
	}
	return usualColumns, true
}

func newProgress(stderr io.Writer) *progress {
	p := &progress{began: time.Now()}
	if columns, ok := terminalColumns(stderr); ok {
		p.terminal, p.columns = stderr, columns
	}
	return p
}

// show calls describe only when the line is due.
func (p *progress) show(describe func() string) {
	if p.terminal == nil || time.Since(p.began) < progressDelay || time.Since(p.shown) < progressInterval {
		return
	}
	p.shown = time.Now()
	line := fmt.Sprintf("%.0f s  %s", time.Since(p.began).Seconds(), describe())
	// A line that wraps cannot be rewritten.
	line = lipgloss.NewStyle().MaxWidth(p.columns - 1).Render(line)
	width := lipgloss.Width(line)
	p.width = max(p.width, width)
	fmt.Fprint(p.terminal, "\r", line, strings.Repeat(" ", p.width-width), "\r")
}

// say is show for words that are at hand.
func (p *progress) say(words string) { p.show(func() string { return words }) }

func (p *progress) clear() {
	if p.width > 0 {
		fmt.Fprint(p.terminal, "\r", strings.Repeat(" ", p.width), "\r")
	}
}
