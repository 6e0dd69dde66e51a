package server

import (
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"sync"
	"testing"
	"time"
)

// BenchmarkClass has 50 visitors at 80×24, each of whom acts once a second and
// then times the help. The clients share the process and the cores with the server.
func BenchmarkClass(b *testing.B) {
	problems := []string{"l1tv", "linf", "dantzig", "lasso", "rof", "dequant", "slda", "custom"}
	for name, act := range map[string]func(visitor, round int) (command, keys string){
		"restarting": func(int, int) (string, string) { return "", "r" },
		// Every problem, and every view in turn: paths, races, sweeps and folds.
		"roaming": func(visitor, round int) (string, string) {
			return problems[visitor%len(problems)], strconv.Itoa(1 + (visitor+round/2)%5)
		},
		// The largest picture that the default limits allow, in every view.
		"largest": func(visitor, round int) (string, string) {
			if round == 0 {
				return "l1tv", "Z256\r"
			}
			return "l1tv", strconv.Itoa(1 + (visitor+round/2)%5)
		},
		"longest path": func(int, int) (string, string) { return "dequant", "2" },
	} {
		b.Run(name, func(b *testing.B) {
			debug.FreeOSMemory()
			h := start(b)
			before := h.atRest(b)
			visitors := make([]*visitor, 50)
			for i := range visitors {
				command, _ := act(i, 0)
				visitors[i] = h.join(b, command)
				visitors[i].see(b, "gapscope")
			}
			var waits []time.Duration
			var mu sync.Mutex
			var peak uint64
			for round := 0; b.Loop(); round++ {
				var group sync.WaitGroup
				for i, v := range visitors {
					group.Go(func() {
						time.Sleep(time.Duration(i) * 20 * time.Millisecond)
						began := time.Now()
						v.press(b, "?")
						v.see(b, "Everywhere")
						mu.Lock()
						waits = append(waits, time.Since(began))
						mu.Unlock()
						_, keys := act(i, round)
						v.press(b, "x"+keys)
					})
				}
				group.Wait()
				var memory runtime.MemStats
				runtime.ReadMemStats(&memory)
				peak = max(peak, memory.Sys-memory.HeapReleased)
			}
			slices.Sort(waits)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(waits[len(waits)*95/100].Milliseconds()), "p95-ms")
			b.ReportMetric(float64(peak)/1e6, "MB")
			for _, v := range visitors {
				check(b, v.Close())
			}
			goroutinesReturn(b, before)
		})
	}
}
