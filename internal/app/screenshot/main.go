// Screenshot runs the explorer in a terminal emulator and prints what it shows,
// as an SVG animation or as text. .ci/pictures uses it for the README.
//
// Each scene is some keys, with a space wherever the screen must first come to
// rest. The screen is taken when the scene has come to rest too.
package main

import (
	"bufio"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
)

// stillness is how long a screen must stay the same to be at rest.
const stillness = 1500 * time.Millisecond

func main() {
	width := flag.Int("width", 132, "columns")
	height := flag.Int("height", 38, "rows")
	plain := flag.Bool("text", false, "print the screens as text, without colour")
	flag.Parse()
	if flag.NArg() < 2 {
		log.Fatal("usage: screenshot [flags] BINARY SCENE ...")
	}
	screen := vt.NewSafeEmulator(*width, *height)
	command := exec.Command(flag.Arg(0))
	noColour := "NO_COLOR="
	if *plain {
		noColour += "1"
	}
	command.Env = append(os.Environ(), "TERM=xterm-256color", "COLORTERM=truecolor", noColour)
	terminal, err := pty.StartWithSize(command, &pty.Winsize{Cols: uint16(*width), Rows: uint16(*height)})
	if err != nil {
		log.Fatal(err)
	}
	// Both copies end with the process.
	go func() { _, _ = io.Copy(screen, terminal) }()
	go func() { _, _ = io.Copy(terminal, screen) }()
	rest := func() {
		for before := "\x00"; before != screen.Render(); time.Sleep(stillness) {
			before = screen.Render()
		}
	}

	out := bufio.NewWriter(os.Stdout)
	var frames []string
	rest()
	for _, scene := range flag.Args()[1:] {
		for keys := range strings.SplitSeq(scene, " ") {
			fmt.Fprint(terminal, keys)
			rest()
		}
		frames = append(frames, draw(screen, *width, *height))
		if *plain {
			fmt.Fprintln(out, screen.String())
		}
	}
	fmt.Fprint(terminal, "\x03")
	if !*plain {
		animate(out, frames, *width, *height)
	}
	if err := out.Flush(); err != nil {
		log.Fatal(err)
	}
}
