package job

import (
	"context"
	"errors"
	"time"
)

// grace is how long work may go on after the end of its context, so that there is a
// limit to report.
const grace = 500 * time.Millisecond

// ErrGivenUp is the error of [Await] for work that it has stopped waiting for.
var ErrGivenUp = errors.New("the work was given up")

// Await runs work that cannot be cancelled. Soon after ctx ends it stops waiting, and
// leaves the work to finish by itself.
func Await[T any](ctx context.Context, work func() (*T, error)) (*T, error) {
	var result *T
	ended := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		ended <- err
	}()
	select {
	case err := <-ended:
		return result, err
	case <-ctx.Done():
	}
	select {
	case err := <-ended:
		return result, err
	case <-time.After(grace):
		return nil, ErrGivenUp
	}
}
