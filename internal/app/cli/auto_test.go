package cli_test

import (
	"image"
	"image/png"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestLambdaAutoIsReportedAndSavedAsANumber(t *testing.T) {
	inScratch(t)
	const picture = " rof --size 32 --lambda auto"
	lambda := *result(t, "solve"+picture+" --save e.toml", "optimal").Param
	writeText(t, "auto.toml", "version = 1\nproblem = 'rof'\nsize = 32\nlambda = 'auto'\n")
	for _, line := range []string{"solve --load e.toml --seed 2", "solve --load auto.toml", "sweep" + picture + " --tol 0.01"} {
		if got := *result(t, line, "optimal").Param; got != lambda {
			t.Errorf("%s: λ = %g, want %g", line, got, lambda)
		}
	}
	if got := run(t.Context(), "", "solve"+picture); !strings.Contains(got.stdout, "(chosen from the picture)") {
		t.Errorf("%+v", got)
	}
	for _, command := range []string{"solve", "sweep"} {
		if got := result(t, command+picture+" --timeout 1ns", "limit"); !strings.Contains(got.Message, "while λ was being chosen") {
			t.Errorf("%s: %s", command, got.Message)
		}
	}
}

func TestAutoIsRefusedWithoutAPicture(t *testing.T) {
	inScratch(t)
	for _, line := range []string{
		"solve lasso --lambda", "path lasso --lambda", "sweep svm --lambda", "solve reconstruct --lambda",
		"solve clime --delta", "export linf --out a.mps --delta",
	} {
		if got := run(t.Context(), "", line+" auto"); got.code != 2 || !strings.Contains(got.stderr, "auto needs a picture as the input") {
			t.Errorf("%s: %+v", line, got)
		}
	}
}

func TestCorrelatedNoiseGetsANote(t *testing.T) {
	inScratch(t)
	const side = 48
	random, white := rand.New(rand.NewPCG(1, 2)), make([]float64, (side+2)*side)
	for k := range white {
		white[k] = random.NormFloat64()
	}
	grey := image.NewGray(image.Rect(0, 0, side, side))
	for k := range grey.Pix {
		grey.Pix[k] = uint8(128 + 6*(white[k]+white[k+1]+white[k+side]+white[k+side+1]))
	}
	var file strings.Builder
	if err := png.Encode(&file, grey); err != nil {
		t.Fatal(err)
	}
	writeText(t, "grain.png", file.String())
	for _, command := range []string{"solve", "solve --json", "sweep"} {
		got := run(t.Context(), "", command+" rof --image grain.png --lambda auto --tol 0.01")
		if got.code != 0 || !strings.Contains(got.stderr, "correlated between neighbours") {
			t.Errorf("%s: %+v", command, got)
		}
	}
}
