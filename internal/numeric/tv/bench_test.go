package tv

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"gapscope/internal/numeric/kernel"
)

func benchmarkPass(b *testing.B, pass func(e *Engine, x, y, x0, y0 []float64)) {
	for _, n := range []int{64, 128, 256, 500, 512, 2048, 4096} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			p := image(rand.New(rand.NewPCG(1, 2)), 1, n, n)
			p.Data = slices.Clone(p.Data)
			x, x0 := slices.Clone(p.Data), slices.Clone(p.Data)
			y, y0 := slices.Concat(x, x), slices.Concat(x, x)
			run := func(name string, e *Engine) {
				b.Run(name, func(b *testing.B) {
					for b.Loop() {
						pass(e, x, y, x0, y0)
					}
					b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n*n), "ns/pixel")
				})
			}
			run("team", New(p, kernel.NewTeam(0)))
			run("fast", New(p, nil))
			run("plain", newPlain(p, nil))
		})
	}
}

func BenchmarkStep(b *testing.B) {
	benchmarkPass(b, func(e *Engine, x, y, _, _ []float64) { e.Step(x, y, 0.035, 3.5, 1) })
}

func BenchmarkReflect(b *testing.B) {
	benchmarkPass(b, func(e *Engine, x, y, x0, y0 []float64) { e.Reflect(x, y, x0, y0, 0.035, 3.5, 0.99) })
}

func BenchmarkTerms(b *testing.B) {
	benchmarkPass(b, func(e *Engine, x, y, _, _ []float64) { e.Terms(x, y) })
}

func BenchmarkDistance(b *testing.B) {
	benchmarkPass(b, func(e *Engine, x, y, x0, y0 []float64) { e.Distance(x, y, x0, y0) })
}
