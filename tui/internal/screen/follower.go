package screen

import (
	"context"
	"errors"
	"sync"

	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/solvers"
)

// ErrNoRoom ends a path whose breakpoints have filled the room that its [Follower] has for them.
var ErrNoRoom = errors.New("out of room for more breakpoints")

// Path is as much of a solution path as a [Follower] has seen.
type Path struct {
	// Count is the number of breakpoints, and Last the last of them.
	Count int
	Last  solvers.Breakpoint
	// Points has them all, if the follower keeps them.
	Points []solvers.Breakpoint
	X, Y   Entries
	// Err says why the path ended early.
	Err error
}

// Follower follows one solution path, and sums it up as it goes. While one goroutine
// is in Follow, others may call Latest and SetPaused.
type Follower struct {
	instance *job.Instance
	budget   *job.Budget
	// If keeps is set, there is room for so many more 8-byte words of breakpoints.
	keeps bool
	room  int

	mu   sync.Mutex
	path Path
	x, y tally
	// resumed is open while the follower is paused, and nil otherwise.
	resumed chan struct{}
}

// NewFollower returns a follower for the instance on the screen. It keeps only the last
// breakpoint, so that its memory does not grow with the length of the path.
func NewFollower(c *Context) *Follower {
	return &Follower{instance: c.Instance, budget: c.Budget}
}

// NewKeepingFollower returns one that keeps every breakpoint, until they take so many 8-byte words.
func NewKeepingFollower(c *Context, words int) *Follower {
	f := NewFollower(c)
	f.keeps, f.room = true, words
	return f
}

// Follow goes down the path to the parameter of s or, if it has none, to the end.
// It blocks until then, and may be called once.
func (f *Follower) Follow(ctx context.Context, s spec.Settings) {
	for point, err := range f.instance.Path(ctx, s, f.budget) {
		if err == nil && f.keeps && f.room <= 0 {
			err = ErrNoRoom
		}
		if err != nil {
			f.fail(err)
			return
		}
		if resumed := f.add(point); resumed != nil {
			select {
			case <-resumed:
			case <-ctx.Done():
			}
		}
	}
}

// add takes in a breakpoint. If the follower is paused, it returns a channel to wait on.
func (f *Follower) add(p solvers.Breakpoint) (resumed <-chan struct{}) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.path.Count++
	f.path.Last = p
	if f.keeps {
		f.path.Points = append(f.path.Points, p)
		f.room -= footprint(p)
	}
	f.x.add(p.X)
	f.y.add(p.Y)
	return f.resumed
}

func (f *Follower) fail(err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.path.Err = err
}

// footprint estimates the words that keeping p takes.
func footprint(p solvers.Breakpoint) int {
	// An entry has an index, a value and a place in its support.
	const fixed, perEntry = 80, 3
	entries := len(p.X.Index) + len(p.Y.Index)
	members := len(p.ActiveColumns.Members) + len(p.ActiveRows.Members) + len(p.AtBounds.Members)
	return fixed + perEntry*entries + members
}

// SetPaused makes Follow wait after its next breakpoint, or go on.
func (f *Follower) SetPaused(paused bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	switch {
	case paused && f.resumed == nil:
		f.resumed = make(chan struct{})
	case !paused && f.resumed != nil:
		close(f.resumed)
		f.resumed = nil
	}
}

// Latest returns the path so far. It shares its breakpoints and orders with the follower,
// which only appends to them.
func (f *Follower) Latest() Path {
	f.mu.Lock()
	defer f.mu.Unlock()
	p := f.path
	p.X, p.Y = f.x.entries(), f.y.entries()
	return p
}
