package delimited

import (
	"math/rand/v2"
	"regexp"
	"testing"
)

func TestMeasureBoundsTheCells(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	padding := regexp.MustCompile(`[ \t]+`)
	for range 2000 {
		text := make([]byte, random.IntN(80))
		for k := range text {
			text[k] = "  \t1a\xa0\x89\x00\n"[random.IntN(9)]
		}
		if got, runs := countPadded(string(text)), len(padding.FindAll(text, -1)); got < runs || got > runs+7 {
			t.Fatalf("counted %d runs in %q, which has %d", got, text, runs)
		}
	}
}
