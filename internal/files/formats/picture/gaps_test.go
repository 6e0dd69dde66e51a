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
	"gapscope/internal/files/formats/expect"
)

func TestTransparentPixelsAreGaps(t *testing.T) {
	var file bytes.Buffer
	stored := image.NewNRGBA(image.Rect(0, 0, 3, 1))
	stored.Pix = []uint8{51, 51, 51, 255, 9, 9, 9, 0, 255, 255, 255, 200}
	expect.NoError(t, png.Encode(&file, stored))
	img, err := Read(io.NewSectionReader(bytes.NewReader(file.Bytes()), 0, int64(file.Len())), true)
	expect.NoError(t, err)
	if !floats.Same(img.Pix, []float64{0.2, math.NaN(), 1}) || img.Extent != (data.Range{Low: 0.2, High: 1}) || img.Notes != nil {
		t.Errorf("got %+v", img)
	}
}

func TestNaNIsAGapOnlyWhereThatIsAsked(t *testing.T) {
	for _, c := range []struct {
		value          float64
		gaps, accepted bool
	}{{math.NaN(), true, true}, {math.NaN(), false, false}, {math.Inf(1), true, false}} {
		a := &array.Array{Shape: []int{3}, Values: []float64{math.NaN(), c.value, 1}}
		if _, err := FromArray(a, c.gaps); (err == nil) != c.accepted {
			t.Errorf("%+v: %v", c, err)
		}
	}
}
