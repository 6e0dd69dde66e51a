package pathview

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"gapscope/internal/spec"
	"gapscope/solvers"
	"gapscope/tui/internal/screen"
)

const (
	// room is how many 8-byte words of breakpoints a view keeps, and sharedRoom
	// how many if other explorers share the process.
	room, sharedRoom = 8 << 20, 1 << 20
	// mostLines is how many of the largest entries of x, and of y, get a line.
	mostLines = 16
)

var errFull = errors.New("out of room for more breakpoints")

// stream computes a path in the background.
type stream struct {
	cancel func()

	mu             sync.Mutex
	path           path
	peaksX, peaksY peaks
	// resumed is open while the stream is paused, and nil otherwise.
	resumed chan struct{}
}

func startStream(c *screen.Context, settings spec.Settings, words int) *stream {
	s := &stream{path: path{steps: c.Instance.Kind.InSteps()}, peaksX: peaks{}, peaksY: peaks{}}
	instance, budget := c.Instance, c.Budget
	if budget != nil {
		words = min(words, sharedRoom)
	}
	s.cancel = c.Tasks.Go(func(ctx context.Context) {
		s.describe(dataOf(instance, settings.Frame), stripsOf(instance, settings))
		for point, err := range instance.Path(ctx, settings, budget) {
			if err == nil && words <= 0 {
				err = errFull
			}
			if err != nil {
				s.finish(err)
				return
			}
			words -= footprint(point)
			if resumed := s.add(point); resumed != nil {
				select {
				case <-resumed:
				case <-ctx.Done():
				}
			}
		}
		s.finish(nil)
	}, func(reason string) { s.finish(errors.New(reason)) })
	return s
}

// footprint estimates the words that keeping p takes.
func footprint(p solvers.Breakpoint) int {
	const fixed = 80
	return fixed + 3*len(p.X.Index) + 3*len(p.Y.Index) + len(p.ActiveColumns.Members) + len(p.ActiveRows.Members) + len(p.AtBounds.Members)
}

func (s *stream) describe(data fingerprint, strips strips) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.path.data, s.path.strips = data, strips
}

func (s *stream) add(p solvers.Breakpoint) (resumed <-chan struct{}) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.path.points = append(s.path.points, p)
	s.path.x.take(p.X)
	s.path.y.take(p.Y)
	s.peaksX.raise(p.X)
	s.peaksY.raise(p.Y)
	return s.resumed
}

func (s *stream) finish(err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.path.done, s.path.err = true, err
}

func (s *stream) setPaused(paused bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case paused && s.resumed == nil:
		s.resumed = make(chan struct{})
	case !paused && s.resumed != nil:
		close(s.resumed)
		s.resumed = nil
	}
}

// latest shares its breakpoints and orders with the stream, which only appends to them.
func (s *stream) latest() path {
	s.mu.Lock()
	defer s.mu.Unlock()
	p := s.path
	p.x.largest, p.y.largest = s.peaksX.largest(), s.peaksY.largest()
	return p
}

// peaks holds the largest magnitude that each entry has had.
type peaks map[int]float64

func (p peaks) raise(v solvers.SparseVector) {
	for k, i := range v.Index {
		p[i] = max(p[i], math.Abs(v.Value[k]))
	}
}

func (p peaks) largest() []int {
	type peak struct {
		index int
		// size is rounded so that the last bits do not decide between equals.
		size float32
	}
	ranked := make([]peak, 0, len(p))
	for i, size := range p {
		ranked = append(ranked, peak{i, float32(size)})
	}
	slices.SortFunc(ranked, func(a, b peak) int { return cmp.Or(cmp.Compare(b.size, a.size), a.index-b.index) })
	indices := make([]int, min(mostLines, len(ranked)))
	for k := range indices {
		indices[k] = ranked[k].index
	}
	return indices
}
