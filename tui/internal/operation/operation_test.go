package operation

import (
	"context"
	"errors"
	"slices"
	"testing"
	"testing/synctest"

	"gapscope/tui/internal/screen"
)

func TestOnlyTheLastOpeningCountsButEverySaveDoes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		tasks := screen.NewTasks(t.Context())
		defer tasks.Stop()
		r := NewRunner(tasks, nil, false)
		var results []string
		record := func(words string) { results = append(results, words) }
		start := func(kind Kind, name string, err error) {
			r.Start(kind, func(context.Context) (func(), error) { return func() { record(name) }, err })
		}
		start(Listing, "listed", nil)
		start(Opening, "opened a", nil)
		start(Saving, "saved a", nil)
		start(Opening, "opened b", nil)
		start(Saving, "saved b", errors.New("the disk is full"))
		if got := r.Awaited(); got != Saving {
			t.Errorf("the user waits for %q", got)
		}
		synctest.Wait()
		r.Collect(record)
		if want := []string{"listed", "saved a", "opened b", "the disk is full"}; !slices.Equal(results, want) || r.Busy() {
			t.Errorf("got %q, want %q", results, want)
		}
	})
}
