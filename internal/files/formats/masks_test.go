package formats

import (
	"bytes"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"testing"

	"golang.org/x/image/tiff"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
)

const maskSide = 40

func onStroke(x, y int) bool { return (x+2*y)%23 < 4 }

// drawn has one colour on some slanting strokes, and others between them.
func drawn(stroke color.NRGBA, rest func(x, y int) color.NRGBA) *image.NRGBA {
	img := image.NewNRGBA(image.Rect(0, 0, maskSide, maskSide))
	for y := range maskSide {
		for x := range maskSide {
			img.SetNRGBA(x, y, rest(x, y))
			if onStroke(x, y) {
				img.SetNRGBA(x, y, stroke)
			}
		}
	}
	return img
}

func flat(c color.NRGBA) func(x, y int) color.NRGBA { return func(int, int) color.NRGBA { return c } }

func marks(t *testing.T, file []byte, note string, want func(x, y int) bool) {
	t.Helper()
	mask, err := piped(file).Mask("-", &data.Image{})
	expect.NoError(t, err)
	expect.Noted(t, mask.Notes, note)
	for k, v := range mask.Pix {
		x, y := k%mask.Width, k/mask.Width
		if (v != 0) != want(x, y) {
			t.Fatalf("pixel (%d, %d) is %g", x, y, v)
		}
	}
}

func TestMasksAsPeopleDrawThem(t *testing.T) {
	black := color.NRGBA{A: 255}
	white := color.NRGBA{255, 255, 255, 255}
	none := color.NRGBA{}
	photograph := func(x, y int) color.NRGBA { return color.NRGBA{uint8(6 * x), uint8(6 * y), 0, 255} }
	for name, c := range map[string]struct {
		img      *image.NRGBA
		note     string
		inverted bool
	}{
		"black paint":         {img: drawn(black, flat(none)), note: "painted"},
		"white paint":         {img: drawn(white, flat(color.NRGBA{255, 255, 255, 0})), note: "painted"},
		"thin red paint":      {img: drawn(color.NRGBA{R: 255, A: 60}, flat(none)), note: "painted"},
		"white over most":     {img: drawn(none, flat(white)), note: "painted", inverted: true},
		"holes in black":      {img: drawn(none, flat(black)), note: "opaque black pixels as known"},
		"holes in a photo":    {img: drawn(none, photograph), note: "transparent pixels as missing"},
		"opaque":              {img: drawn(white, flat(black))},
		"evenly half-opaque":  {img: drawn(color.NRGBA{255, 255, 255, 128}, flat(color.NRGBA{A: 128}))},
		"labels of 0 and one": {img: drawn(color.NRGBA{B: 1, A: 255}, flat(black))},
	} {
		t.Run(name, func(t *testing.T) {
			var asPNG, asTIFF, asArray bytes.Buffer
			expect.NoError(t, png.Encode(&asPNG, c.img))
			expect.NoError(t, tiff.Encode(&asTIFF, c.img, nil))
			var values []float64
			for _, v := range c.img.Pix {
				values = append(values, float64(v)/255)
			}
			expect.NoError(t, WriteNPY(&asArray, []int{maskSide, maskSide, 4}, values))
			for _, file := range []bytes.Buffer{asPNG, asTIFF, asArray} {
				marks(t, file.Bytes(), c.note, func(x, y int) bool { return onStroke(x, y) != c.inverted })
			}
		})
	}
}

func TestRingingIsNoPartOfAJPEGMask(t *testing.T) {
	for _, stroke := range []color.NRGBA{{255, 255, 255, 255}, {90, 90, 90, 255}, {G: 255, A: 255}} {
		var file bytes.Buffer
		expect.NoError(t, jpeg.Encode(&file, drawn(stroke, flat(color.NRGBA{A: 255})), &jpeg.Options{Quality: 80}))
		marks(t, file.Bytes(), "JPEG", onStroke)

		// A lossless copy is taken at its word.
		mask, err := piped(pictureFile(t, ".png", decodedImage(t, file.Bytes()))).Mask("-", &data.Image{})
		expect.NoError(t, err)
		expect.Noted(t, mask.Notes, "nearly black")
	}
}

func TestADarkMarkCountsBesideAWhiteOneInAJPEGMask(t *testing.T) {
	img := &data.Image{Planes: 1, Height: 1, Width: 40, Pix: make([]float64, 40)}
	img.Pix[3], img.Pix[30] = 1, 0.25
	marks(t, pictureFile(t, ".jpg", img), "JPEG", func(x, _ int) bool { return x == 3 || x == 30 })
}

func TestAMaskFollowsItsPicturesOrientation(t *testing.T) {
	turned := func(file []byte, orientation uint32) []byte {
		return withChunk(file, "IDAT", "eXIf", exifWith(orientation))
	}
	stored := pictureFile(t, ".png", &data.Image{Planes: 1, Height: 2, Width: 3, Pix: []float64{1, 0, 0, 0, 0, 0}})
	shown := pictureFile(t, ".png", &data.Image{Planes: 1, Height: 3, Width: 2, Pix: []float64{0, 1, 0, 0, 0, 0}})
	picture := decodedImage(t, turned(stored, 6))
	for _, c := range []struct {
		file []byte
		note string
	}{{stored, "turned by"}, {shown, ""}, {turned(stored, 6), ""}} {
		mask, err := piped(c.file).Mask("-", picture)
		expect.NoError(t, err)
		shows(t, mask, 1, 3, picture.Pix...)
		expect.Noted(t, mask.Notes, c.note)
	}
	mask, err := piped(stored).Mask("-", decodedImage(t, turned(stored, 3)))
	expect.NoError(t, err)
	shows(t, mask, 1, 2, 1, 0, 0, 0, 0, 0)
	expect.Noted(t, mask.Notes, "as it is shown")
}
