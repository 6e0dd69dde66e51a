package picture

import (
	"bytes"
	"image"
	"image/png"
	"io"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/array"
)

func TestTransparentPixelsAreGaps(t *testing.T) {
	var file bytes.Buffer
	if err := png.Encode(&file, &image.NRGBA{Pix: []uint8{51, 51, 51, 255, 9, 9, 9, 0, 255, 255, 255, 200}, Stride: 12, Rect: image.Rect(0, 0, 3, 1)}); err != nil {
		t.Fatal(err)
	}
	img, err := Read(io.NewSectionReader(bytes.NewReader(file.Bytes()), 0, int64(file.Len())), true)
	if err != nil || !floats.Same(img.Pix, []float64{0.2, math.NaN(), 1}) || img.Extent != (data.Range{Low: 0.2, High: 1}) || img.Notes != nil {
		t.Errorf("got %+v, %v", img, err)
	}
}

func TestNaNIsAGapOnlyWhereThatIsAsked(t *testing.T) {
	for _, c := range []struct {
		value          float64
		gaps, accepted bool
	}{{math.NaN(), true, true}, {math.NaN(), false, false}, {math.Inf(1), true, false}} {
		if _, err := FromArray(&array.Array{Shape: []int{3}, Values: []float64{math.NaN(), c.value, 1}}, c.gaps); (err == nil) != c.accepted {
			t.Errorf("%+v: %v", c, err)
		}
	}
}
