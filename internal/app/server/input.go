package server

import (
	"context"
	"io"
	"time"

	tea "charm.land/bubbletea/v2"
	uv "github.com/charmbracelet/ultraviolet"
)

// A visitor's input is taken at these rates once it has used up its burst. They
// are far above a hand's, but a stuck key or a large paste cannot take a core or
// fill the memory.
const (
	perByte  = 250 * time.Microsecond
	perEvent = 20 * time.Millisecond
	burst    = time.Second
	// mostRead limits the bytes of one read. The wait after it is then too short to split a key's
	// escape sequence, whose start would be taken for the escape key.
	mostRead = 64
)

// pacer spaces out work that comes too fast. It is for one goroutine.
type pacer struct{ due time.Time }

func (p *pacer) spend(cost time.Duration) {
	if earliest := time.Now().Add(-burst); p.due.Before(earliest) {
		p.due = earliest
	}
	p.due = p.due.Add(cost)
	time.Sleep(time.Until(p.due))
}

// isInput reports whether msg is a key, a paste or a move of the mouse.
func isInput(msg tea.Msg) bool {
	switch msg.(type) {
	case tea.KeyMsg, tea.MouseMsg, tea.PasteMsg:
		return true
	}
	return false
}

// filter is a [tea.WithFilter] that paces what a visitor can cause.
func (p *pacer) filter(_ tea.Model, msg tea.Msg) tea.Msg {
	switch msg.(type) {
	case tea.WindowSizeMsg, tea.BackgroundColorMsg:
		p.spend(perEvent)
	default:
		if isInput(msg) {
			p.spend(perEvent)
		}
	}
	return msg
}

// keyboard notes a visitor's activity, and the end of their input.
type keyboard struct {
	io.Reader
	active, gone func()
	pacer        pacer
}

func (k *keyboard) Read(p []byte) (int, error) {
	n, err := k.Reader.Read(p[:min(len(p), mostRead)])
	if err != nil {
		k.gone()
	} else {
		k.active()
	}
	k.pacer.spend(time.Duration(n) * perByte)
	return n, err
}

// forward decodes keys for the program until they end. Bubble Tea's own reader
// blocks for good on a key that arrives as the program quits; Send does not.
func forward(ctx context.Context, keys io.Reader, term string, program *tea.Program) {
	events := make(chan uv.Event)
	go func() {
		defer close(events)
		// The keyboard ends the visit on an error.
		_ = uv.NewTerminalReader(keys, term).StreamEvents(ctx, events)
	}()
	for event := range events {
		program.Send(event)
	}
}
