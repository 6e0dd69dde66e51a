package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPackRoundsIntoHalves(t *testing.T) {
	rng := rand.New(rand.NewPCG(21, 22))
	for n := range 40 {
		first := noise(rng, n)
		second := noise(rng, n)
		scale := slices.Repeat([]float64{5000}, n)
		fast, plain := NewWords(n+1), make([]int32, n+1)
		Pack(fast[:n], first, second, scale)
		packPlain(plain[:n], first, second, scale)
		for j, word := range fast[:n] {
			lowError, highError := float64(int16(word))-5000*first[j], float64(word>>16)-5000*second[j]
			if max(lowError, -lowError, highError, -highError) > 0.5 {
				t.Fatalf("%g and %g are packed as %x", first[j], second[j], word)
			}
		}
		if !slices.Equal(fast, plain) {
			t.Fatalf("fast %v, plain %v", fast, plain)
		}
	}
}

func TestEnclosePanelEqualsPlainGo(t *testing.T) {
	rng := rand.New(rand.NewPCG(23, 24))
	words := func(n int) []int32 {
		w := make([]int32, n)
		Pack(w, noise(rng, n), noise(rng, n), slices.Repeat([]float64{1000}, n))
		return w
	}
	var fast, plain PanelSums
	for pairs := 1; pairs < 20; pairs++ {
		panel, vectors := words(pairs*Panel), words(pairs*Group)
		EnclosePanel(&fast, panel, vectors)
		enclosePanelPlain(&plain, panel, vectors)
		if fast != plain {
			t.Fatalf("%d pairs:\nfast  %v\nplain %v", pairs, fast, plain)
		}
	}
}
