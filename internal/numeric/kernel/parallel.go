package kernel

import (
	"cmp"
	"runtime"
	"sync"
)

// SideBySide does n long pieces of work on the given number of threads, or on all
// for 0. The first is the caller's own.
func SideBySide(n, threads int, work func(k int)) {
	queue := make(chan int, n)
	for k := range n {
		queue <- k
	}
	close(queue)
	drain := func() {
		for k := range queue {
			work(k)
		}
	}
	var group sync.WaitGroup
	for range min(n, cmp.Or(threads, runtime.GOMAXPROCS(0))) - 1 {
		group.Go(drain)
	}
	drain()
	group.Wait()
}
