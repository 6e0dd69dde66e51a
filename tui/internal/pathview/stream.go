package pathview

import (
	"context"
	"errors"

	"gapscope/internal/spec"
	"gapscope/tui/internal/screen"
)

// room is how many 8-byte words of breakpoints a view keeps, and sharedRoom
// how many if other explorers share the process.
const room, sharedRoom = 8 << 20, 1 << 20

// stream computes a path in the background.
type stream struct {
	follower *screen.Follower
	// work publishes the path's description, and then runs the follower.
	work screen.Background[description]
}

func startStream(c *screen.Context, settings spec.Settings, words int) *stream {
	if c.Budget != nil {
		words = min(words, sharedRoom)
	}
	in, traits := c.Instance, c.Subject.Traits()
	s := &stream{follower: screen.NewKeepingFollower(c, words)}
	s.work.Start(c.Tasks, func(ctx context.Context, publish func(description)) error {
		publish(description{data: dataOf(in, traits, settings.Frame), strips: stripsOf(in, settings), steps: in.Kind.InSteps()})
		s.follower.Follow(ctx, settings)
		return nil
	})
	return s
}

// latest reads the three parts of the path in the reverse order of their writing. So a path
// that is done has all its breakpoints, and one with a breakpoint has its description.
func (s *stream) latest() path {
	done := !s.work.Busy()
	known := s.follower.Latest()
	described, failure := s.work.Latest()
	p := path{
		description: described,
		points:      known.Points,
		x:           entriesOf(known.X),
		y:           entriesOf(known.Y),
		done:        done,
	}
	switch {
	case !done:
	case failure != "":
		p.err = errors.New(failure)
	default:
		p.err = known.Err
	}
	return p
}
