package server

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	uv "github.com/charmbracelet/ultraviolet"
)

const (
	// retryInterval is how often rows that are held back look for room.
	retryInterval = time.Second / flushRate / 2
	// The answer to input may exceed the window by overdraft bytes, about a page of
	// text, so that it need not wait for an acknowledgement.
	overdraft = 6000
)

type retryMsg struct{}

// row is a line of the screen.
type row struct {
	// latest is the explorer's, and shown is the renderer's. The row is stale while they differ.
	latest, shown string
	// Stale rows are released in the order of due.
	due int64
}

func (r *row) stale() bool { return r.latest != r.shown }

// dropper is an explorer that drops frames for a client that is behind. It drops them
// ahead of the renderer, whose differences therefore stay right, and row by row,
// because one frame of a large picture can take a slow link many seconds.
type dropper struct {
	explorer    tea.Model
	link        *link
	environment []string
	profile     colorprofile.Profile
	width       int

	view tea.View
	rows []row
	// released counts the bytes of all rows shown so far. It is the virtual time of fair queueing, in which row.due is given.
	released int64
	retrying bool
}

func (d *dropper) Init() tea.Cmd {
	// The first view sets the terminal's modes. Its rows follow with the window's size.
	cmd := d.explorer.Init()
	d.view = d.explorer.View()
	return cmd
}

func (d *dropper) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var cmd tea.Cmd
	if _, ok := msg.(retryMsg); ok {
		d.retrying = false
	} else {
		d.explorer, cmd = d.explorer.Update(msg)
		d.takeFrame(msg)
	}
	room := d.link.room()
	if isInput(msg) {
		room += overdraft
	}
	behind := d.release(room)
	if behind && !d.retrying {
		d.retrying = true
		cmd = tea.Batch(cmd, tea.Tick(retryInterval, func(time.Time) tea.Msg { return retryMsg{} }))
	}
	return d, cmd
}

func (d *dropper) View() tea.View {
	lines := make([]string, len(d.rows))
	for y, r := range d.rows {
		lines[y] = r.shown
	}
	d.view.Content = strings.Join(lines, "\n")
	return d.view
}

// takeFrame queues the rows that msg has changed. It is fair queueing: each row has an
// equal share of the link, so text overtakes pictures and no row starves. If the
// visitor's input has changed just a few rows, those go first.
func (d *dropper) takeFrame(msg tea.Msg) {
	d.view = d.explorer.View()
	lines := strings.Split(d.view.Content, "\n")
	if size, resized := msg.(tea.WindowSizeMsg); resized {
		// The renderer clears the screen.
		d.width = size.Width
		d.rows = nil
	}
	missing := max(0, len(lines)-len(d.rows))
	d.rows = append(d.rows, make([]row, missing)...)[:len(lines)]
	var changed []*row
	for y, line := range lines {
		r := &d.rows[y]
		if line == r.latest {
			continue
		}
		// With an equal share of the link, the row would be through by then.
		due := d.released + int64(len(line)*len(lines))
		if !r.stale() || due < r.due {
			r.due = due
		}
		r.latest = line
		changed = append(changed, r)
	}
	if isInput(msg) && len(changed) <= len(lines)/4 {
		for _, r := range changed {
			r.due = 0
		}
	}
}

// release shows stale rows while there is room, and reports whether any are left.
func (d *dropper) release(room int) (behind bool) {
	var stale []*row
	length := 0
	for y := range d.rows {
		if r := &d.rows[y]; r.stale() {
			stale = append(stale, r)
			length += len(r.latest)
		}
	}
	slices.SortStableFunc(stale, func(a, b *row) int { return cmp.Compare(a.due, b.due) })
	// A row costs about its length at most, so a client that keeps up needs no exact costs.
	allFit := length <= room
	for _, r := range stale {
		if room <= 0 && !allFit {
			return true
		}
		cost := len(r.latest)
		if !allFit {
			cost = d.cost(r)
		}
		d.link.reserve(cost)
		r.shown = r.latest
		room -= cost
		d.released += int64(cost)
	}
	return false
}

// cost is how many bytes the renderer needs to bring a row up to date.
func (d *dropper) cost(r *row) int {
	var out bytes.Buffer
	renderer := uv.NewTerminalRenderer(&out, d.environment)
	cells := uv.NewScreenBuffer(d.width, 1)
	renderer.SetColorProfile(d.profile)
	for _, line := range []string{r.shown, r.latest} {
		out.Reset()
		uv.NewStyledString(line).Draw(cells, cells.Bounds())
		renderer.Render(cells.RenderBuffer)
		// A buffer takes every write.
		_ = renderer.Flush()
	}
	return out.Len()
}
