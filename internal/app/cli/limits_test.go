package cli_test

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"runtime"
	"strings"
	"testing"

	"gapscope/internal/base/memory"
	"gapscope/internal/files/formats"
)

// leaveRoom limits the heap to so many megabytes more than it holds now.
func leaveRoom(t *testing.T, megabytes int64) {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	memory.SetLimit(int64(stats.HeapAlloc) + megabytes<<20)
	t.Cleanup(func() { memory.SetLimit(0) })
}

// writeDiagonal saves an m×n matrix with k entries as A.mtx, and a b that it reaches as b.mtx.
func writeDiagonal(t *testing.T, m, n, k int) {
	const header = "%%%%MatrixMarket matrix coordinate real general\n%d %d %d\n"
	a, b := fmt.Sprintf(header, m, n, k), fmt.Sprintf(header, m, 1, k)
	for i := 1; i <= k; i++ {
		a += fmt.Sprintf("%d %d 2\n", i, i)
		b += fmt.Sprintf("%d 1 %d\n", i, i)
	}
	writeText(t, "A.mtx", a)
	writeText(t, "b.mtx", b)
}

func TestWorkThatCannotFitIsRefusedWithWhatWould(t *testing.T) {
	inScratch(t)
	writeDiagonal(t, 2, 60_000_000, 2)
	leaveRoom(t, 70)
	for line, want := range map[string]string{
		"solve linf --matrix A.mtx --rhs b.mtx":    "million rows or columns would fit",
		"path lasso --matrix A.mtx --rhs b.mtx":    "million rows or columns would fit",
		"solve dantzig --matrix A.mtx --rhs b.mtx": "needs about 480 MB",
		"solve l1tv --size 900":                    "megapixels, or this with --solver pdhg, would fit",
	} {
		if got := run(t.Context(), "", line); got.code != 2 || !strings.Contains(got.stderr, want) || strings.Count(got.stderr, "\n") != 1 {
			t.Errorf("%s: %+v", line, got)
		}
	}
}

func TestAPathThatFillsTheMemoryEndsWithWhatItHas(t *testing.T) {
	inScratch(t)
	writeDiagonal(t, 4000, 4000, 4000)
	leaveRoom(t, 48)
	r := result(t, "path linf --matrix A.mtx --rhs b.mtx", "limit")
	if len(r.Breakpoints) < 5 || r.Breakpoints[4].Param != 3996 || !strings.Contains(r.Message, "memory") {
		t.Errorf("%d breakpoints: %s", len(r.Breakpoints), r.Message)
	}
	r = result(t, "solve lasso --matrix A.mtx --rhs b.mtx --lambda 1", "limit")
	if !(*r.Dual > 0 && *r.Dual < *r.Primal) || !strings.Contains(r.Message, "memory") {
		t.Errorf("[%g, %g]: %s", *r.Dual, *r.Primal, r.Message)
	}
}

func TestAPathTakesNoMemoryForEmptyRowsAndColumns(t *testing.T) {
	inScratch(t)
	writeDiagonal(t, 1_000_000, 1_000_000, 300)
	for _, line := range []string{"lasso --lambda 1", "linf --delta 0.5", "dantzig --delta 1"} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		r := result(t, "path "+line+" --matrix A.mtx --rhs b.mtx", "optimal")
		runtime.ReadMemStats(&after)
		if len(r.Breakpoints) != 301 || after.TotalAlloc-before.TotalAlloc > 120<<20 {
			t.Errorf("%s: %d breakpoints took %d MB", line, len(r.Breakpoints), (after.TotalAlloc-before.TotalAlloc)>>20)
		}
	}
}

// Column by column, this export would take 200,000 products of that length.
func TestExportFollowsTheEntriesAndStopsWhenInterrupted(t *testing.T) {
	inScratch(t)
	writeDiagonal(t, 200_000, 200_000, 3)
	for problem, want := range map[string]string{"linf": " P2 R2 2\n M2 COST 1\n M2 R2 -2\n", "dantzig": " P2 R2 4\n"} {
		line := "export " + problem + " --matrix A.mtx --rhs b.mtx --delta 1 --out " + problem + ".mps"
		ended, cancel := context.WithCancel(t.Context())
		cancel()
		got := run(ended, "", line)
		if _, err := os.Stat(problem + ".mps"); got.code != 4 || err == nil {
			t.Errorf("interrupted: %+v, %v", got, err)
		}
		got = run(t.Context(), "", line)
		if content, _ := os.ReadFile(problem + ".mps"); !strings.Contains(string(content), want) {
			t.Errorf("%s: %+v", problem, got)
		}
	}
}

func TestAnInterruptedSoundIsNotSolvedToItsEnd(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	r := decode(t, run(ended, "", "solve dequant --json"), "limit")
	if r.Primal != nil || !strings.Contains(r.Message, "at frame 64 of 97") {
		t.Errorf("%+v", r)
	}
}

func TestATallTableIsCrossValidatedWithoutRoomForACopy(t *testing.T) {
	inScratch(t)
	const m, n = 40_000, 100
	random := rand.New(rand.NewPCG(1, 1))
	a := make([]float64, m*n)
	b := make([]float64, m)
	for k := range a {
		a[k] = random.NormFloat64()
		b[k/n] = a[k] + random.NormFloat64()
	}
	for name, shape := range map[string][]int{"A.npy": {m, n}, "b.npy": {m}} {
		values := map[string][]float64{"A.npy": a, "b.npy": b}[name]
		if err := formats.WriteFile(name, func(w io.Writer) error { return formats.WriteNPY(w, shape, values) }); err != nil {
			t.Fatal(err)
		}
	}
	// The table takes 32 MB, and a fold's copy would take 38.
	leaveRoom(t, 64)
	result(t, "cv lasso --matrix A.npy --rhs b.npy", "optimal")
}
