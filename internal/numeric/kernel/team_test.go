package kernel

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"
)

func TestRunDoesEachPartOnceAndLeavesNoGoroutine(t *testing.T) {
	defer goleak.VerifyNone(t)
	for _, team := range []*Team{nil, NewTeam(0), NewTeam(1), NewTeam(2), NewTeam(5)} {
		for round := range 600 {
			counts := make([]int, round%13)
			team.Run(len(counts), func(part int) {
				counts[part]++
				if round%3 == 0 {
					runtime.Gosched()
				}
			})
			if slices.ContainsFunc(counts, func(n int) bool { return n != 1 }) {
				t.Fatalf("%d threads ran the parts %v times", team.Size(), counts)
			}
			if round%40 == 0 {
				time.Sleep(idleLifetime)
			}
		}
	}
}

// together runs two parts that wait for each other, so a helper must take one.
func together(team *Team, then func(part int)) {
	var begun sync.WaitGroup
	begun.Add(2)
	team.Run(2, func(part int) {
		begun.Done()
		begun.Wait()
		then(part)
	})
}

func TestPanicReachesTheCallerAfterTheOtherParts(t *testing.T) {
	defer goleak.VerifyNone(t)
	team := NewTeam(2)
	for culprit := range 2 {
		finished := false
		got := panicOf(func() {
			together(team, func(part int) {
				if part == culprit {
					panic(part)
				}
				time.Sleep(20 * awaitSpin)
				finished = true
			})
		})
		if got != culprit || !finished {
			t.Errorf("part %d: recovered %v, other part finished: %t", culprit, got, finished)
		}
		if got := panicOf(func() { together(team, func(int) {}) }); got != nil {
			t.Errorf("the next job panics with %v", got)
		}
	}
}

func TestCallerTakesOverFromAStalledHelper(t *testing.T) {
	team, done := NewTeam(2), 0
	team.members[1].loop = func() {}
	team.Run(6, func(int) { done++ })
	if done != 6 {
		t.Errorf("%d of 6 parts ran", done)
	}
}

func TestTeamProductsChangeNoBit(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, size := range [][2]int{{0, 5}, {3, 7}, {203, 1001}, {19, 9999}, {1501, 131}} {
		k, n := size[0], size[1]
		rows := matrix(rng, k, n)
		c, x := noise(rng, k), noise(rng, n)
		want := make([]float64, n+k)
		Combine(want[:n], rows, c)
		Dots(want[n:], rows, x)
		for _, team := range []*Team{nil, NewTeam(2), NewTeam(3), NewTeam(7)} {
			got := noise(rng, n+k)
			allocations := testing.AllocsPerRun(20, func() {
				team.Combine(got[:n], rows, c)
				team.Dots(got[n:], rows, x)
			})
			if same := slices.Equal(got, want); !same || allocations != 0 {
				t.Errorf("%v on %d threads: same bits %t, %g allocations", size, team.Size(), same, allocations)
			}
		}
	}
}

func TestBackoffPausesOnlyAfterLastingMisses(t *testing.T) {
	for name, c := range map[string]struct {
		job       time.Duration
		helpEvery int
		pauses    bool
	}{
		"no help":         {job: wakeTime / 50, helpEvery: 1000, pauses: true},
		"slow to wake":    {job: wakeTime / 50, helpEvery: 20},
		"occasional miss": {job: wakeTime, helpEvery: 2},
		"long jobs":       {job: longJob, helpEvery: 1000},
	} {
		var b backoff
		now := time.Unix(0, 0)
		for i := 1; i <= 100; i++ {
			b.record(now, now.Add(c.job), i%c.helpEvery == 0)
			now = now.Add(c.job)
		}
		if b.isPaused(now) != c.pauses || b.isPaused(now.Add(longestPause)) {
			t.Errorf("%s: paused %t now and %t later", name, b.isPaused(now), b.isPaused(now.Add(longestPause)))
		}
	}
}
