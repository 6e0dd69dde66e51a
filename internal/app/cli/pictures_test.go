package cli_test

import (
	"slices"
	"strings"
	"testing"

	"gapscope/internal/files/formats"
)

func TestAColumnIsASignalInItsOwnUnits(t *testing.T) {
	inScratch(t)
	const solve = "solve rof --image houses.csv:price --lambda 0.5 --tol 1e-13 --out "
	if got := run(t.Context(), "", solve+"u.tif"); got.code != 0 || strings.Contains(got.stderr, "u.tif") {
		t.Fatalf("%+v", got)
	}
	// Of a rising signal, only the ends move, each by λ.
	img, err := new(formats.Files).Image("u.tif")
	if err != nil || img.Height != 1 || !slices.EqualFunc(img.Pix, []float64{5.5, 7, 11, 17, 20.5}, near) {
		t.Errorf("got %+v, %v", img, err)
	}
	if got := run(t.Context(), "", solve+"u.png"); !strings.Contains(got.stderr, "note: u.png has no real units") {
		t.Errorf("%+v", got)
	}
}
