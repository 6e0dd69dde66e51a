// Screenshot runs the explorer in a terminal emulator, presses keys, and prints
// the screen as SVG. It makes the README's picture:
//
//	go build && go run ./internal/screenshot ./gapscope j j $'\r\x15100\r' > docs/explorer.svg
package main

import (
	"bufio"
	"flag"
	"fmt"
	"html"
	"image/color"
	"io"
	"log"
	"os"
	"os/exec"
	"time"

	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
)

const cellWidth, cellHeight = 9, 18

func main() {
	width, height := flag.Int("width", 120, "columns"), flag.Int("height", 36, "rows")
	wait := flag.Duration("wait", 6*time.Second, "how long to watch before and after the keys")
	flag.Parse()
	if flag.NArg() == 0 {
		log.Fatal("usage: screenshot [flags] BINARY [KEY ...]")
	}
	screen := vt.NewSafeEmulator(*width, *height)
	command := exec.Command(flag.Arg(0))
	command.Env = append(os.Environ(), "TERM=xterm-256color", "COLORTERM=truecolor", "LC_ALL=C.UTF-8", "NO_COLOR=")
	terminal, err := pty.StartWithSize(command, &pty.Winsize{Cols: uint16(*width), Rows: uint16(*height)})
	if err != nil {
		log.Fatal(err)
	}
	// Both copies end with the process.
	go func() { _, _ = io.Copy(screen, terminal) }()
	go func() { _, _ = io.Copy(terminal, screen) }()
	time.Sleep(*wait)
	for _, key := range flag.Args()[1:] {
		fmt.Fprint(terminal, key)
		time.Sleep(20 * time.Millisecond)
	}
	time.Sleep(*wait)
	out := bufio.NewWriter(os.Stdout)
	draw(out, screen, *width, *height)
	fmt.Fprint(terminal, "\x03")
	if err := out.Flush(); err != nil {
		log.Fatal(err)
	}
}

func draw(out io.Writer, screen *vt.SafeEmulator, width, height int) {
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" font-family="DejaVu Sans Mono,Menlo,Consolas,monospace" font-size="15">`,
		width*cellWidth, height*cellHeight)
	fmt.Fprint(out, `<rect width="100%" height="100%" fill="#0d1117"/>`)
	for row := range height {
		for column := range width {
			cell := screen.CellAt(column, row)
			if cell == nil {
				continue
			}
			x, y, ink := column*cellWidth, row*cellHeight, hex(cell.Style.Fg)
			if cell.Style.Bg != nil {
				block(out, x, y, cellHeight, hex(cell.Style.Bg))
			}
			switch cell.Content {
			case "", " ":
			case "▀":
				block(out, x, y, cellHeight/2, ink)
			default:
				fmt.Fprintf(out, `<text x="%d" y="%d" fill="%s">%s</text>`, x, y+14, ink, html.EscapeString(cell.Content))
			}
		}
		fmt.Fprintln(out)
	}
	fmt.Fprintln(out, "</svg>")
}

// block overlaps its neighbours a little, so that no seams show when scaled.
func block(out io.Writer, x, y, height int, fill string) {
	fmt.Fprintf(out, `<path d="M%d %dh%d.5v%d.5H%dz" fill="%s"/>`, x, y, cellWidth, height, x, fill)
}

func hex(c color.Color) string {
	if c == nil {
		return "#e6edf3"
	}
	r, g, b, _ := c.RGBA()
	return fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8)
}
