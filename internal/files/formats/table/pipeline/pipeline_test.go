package pipeline

import (
	"errors"
	"runtime"
	"testing"
)

func TestTasksFinishInOrderUntilTheFirstError(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	const tasks = 500
	errStop := errors.New("stop")
	for _, failing := range []int{0, 123, tasks} {
		taken, finished := 0, 0
		take := func(task *int) bool {
			*task = taken
			taken++
			return *task < tasks
		}
		// Some tasks yield, so that later ones overtake them.
		work := func(task *int) {
			for range *task % 3 {
				runtime.Gosched()
			}
		}
		err := Run(take, work, func(task *int) error {
			if *task != finished {
				t.Errorf("task %d finished in place of %d", *task, finished)
			}
			finished++
			if *task == failing {
				return errStop
			}
			return nil
		})
		if errors.Is(err, errStop) != (failing < tasks) || finished != min(failing+1, tasks) {
			t.Errorf("with task %d failing, %d finished and the error is %v", failing, finished, err)
		}
	}
}
