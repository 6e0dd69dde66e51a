package main_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// These benchmarks watch the real program from outside. The emulator shares the
// cores with it, as a terminal would.

// pictureFile gives the arguments for a picture in a file. The explorer solves that at full speed, unlike a built-in one.
func pictureFile(b *testing.B, size int) []string {
	path := filepath.Join(b.TempDir(), "noisy.png")
	output(b, "solve", "l1tv", "--size", strconv.Itoa(size), "--max-iter", "1", "--out", path)
	return []string{"l1tv", "--image", path}
}

// endless adds the flags for a run of so many iterations.
func endless(args []string, iterations int) []string {
	return append(args, "--solver", "pdhg", "--tol", "0", "--max-iter", strconv.Itoa(iterations))
}

// BenchmarkKey times a key to its effect at 200×60, while 1024×1024 pixels are solved.
func BenchmarkKey(b *testing.B) {
	args := endless(append([]string{"explore"}, pictureFile(b, 1024)...), 1e9)
	for name, steps := range map[string][2][2]string{
		"pick":    {{"j", "▸ σ"}, {"k", "▸ τ"}},
		"restart": {{"b", "box        off"}, {"b", "box        on"}},
		"view":    {{"5", "residual"}, {"1", "terms of the gap"}},
	} {
		b.Run(name, func(b *testing.B) {
			s := launch(b, args...)
			s.see("running")
			s.resize(200, 60)
			s.see("worst miss")
			s.poll = time.Millisecond
			var waits []time.Duration
			for b.Loop() {
				step := steps[len(waits)%2]
				began := time.Now()
				s.press(step[0])
				s.see(strings.Join(strings.Fields(step[1]), " +"))
				waits = append(waits, time.Since(began))
				// The pauses vary, so that the keys do not keep step with the frames.
				time.Sleep(time.Duration(100+len(waits)%17) * time.Millisecond)
			}
			s.quit("q")
			slices.Sort(waits)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(1e3*waits[len(waits)/2].Seconds(), "median-ms")
			b.ReportMetric(1e3*waits[len(waits)*95/100].Seconds(), "p95-ms")
		})
	}
}

// BenchmarkWatched reports the explorer's speed as a share of the command line's,
// each timed from launch to the last iteration. A run takes some seconds.
func BenchmarkWatched(b *testing.B) {
	table := []string{"dantzig", "--data", "problems/diabetes.csv", "--target", "progression", "--standardize"}
	for name, args := range map[string][]string{
		"442×10":    endless(table, 1_000_000),
		"256×256":   endless(pictureFile(b, 256), 80_000),
		"1024×1024": endless(pictureFile(b, 1024), 4000),
	} {
		for _, size := range [][2]int{{80, 24}, {200, 60}} {
			b.Run(fmt.Sprintf("%s/%d×%d", name, size[0], size[1]), func(b *testing.B) {
				var alone, watched time.Duration
				for b.Loop() {
					began := time.Now()
					output(b, append([]string{"solve"}, args...)...)
					alone += time.Since(began)
					began = time.Now()
					s := launch(b, append([]string{"explore"}, args...)...)
					s.resize(size[0], size[1])
					s.poll = 100 * time.Millisecond
					s.see("limit ·")
					watched += time.Since(began)
					s.quit("q")
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(alone.Seconds()/watched.Seconds(), "share")
			})
		}
	}
}

func (s *terminal) processorTime() time.Duration {
	// The kernel's number for the clock of another process, as in clock_getcpuclockid(3).
	const scheduler = 2
	var t unix.Timespec
	check(s.t, unix.ClockGettime(int32(^s.process.Pid<<3|scheduler), &t))
	return time.Duration(t.Nano())
}

// BenchmarkRest reports the share of one core that an explorer at rest uses.
func BenchmarkRest(b *testing.B) {
	for state, keys := range map[string]string{"paused": " ", "optimal": ""} {
		b.Run(state, func(b *testing.B) {
			s := launch(b)
			s.see("running")
			s.press(keys)
			s.see(state)
			time.Sleep(time.Second)
			before := s.processorTime()
			if before <= 0 {
				b.Fatal("the process's clock does not run")
			}
			for b.Loop() {
				time.Sleep(time.Second)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(100*(s.processorTime()-before).Seconds()/b.Elapsed().Seconds(), "%core")
			s.quit("q")
		})
	}
}

func (s *terminal) residentMB() float64 {
	statm, err := os.ReadFile(fmt.Sprintf("/proc/%d/statm", s.process.Pid))
	check(s.t, err)
	pages, err := strconv.Atoi(strings.Fields(string(statm))[1])
	check(s.t, err)
	return float64(pages*os.Getpagesize()) / 1e6
}

// BenchmarkMillion reports the memory after 200,000 iterations and after a million, each the most of all runs.
func BenchmarkMillion(b *testing.B) {
	args := endless(append([]string{"explore"}, pictureFile(b, 64)...), 1_000_000)
	var early, final float64
	for b.Loop() {
		s := launch(b, args...)
		s.see(`running · [2-9]\d\d,\d\d\d it`)
		early = max(early, s.residentMB())
		s.see("limit · 1,000,000 it")
		final = max(final, s.residentMB())
		s.quit("q")
	}
	b.ReportMetric(early, "early-MB")
	b.ReportMetric(final, "final-MB")
}
