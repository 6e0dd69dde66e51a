package formats

import (
	"bytes"
	"encoding/binary"
	"math"
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
)

var greys = []float64{0, 51. / 255, 102. / 255, 153. / 255, 204. / 255, 1}

// colours returns the planes of the picture whose k-th stored byte is 15k.
func colours() []float64 {
	pix := make([]float64, 18)
	for k := range pix {
		pix[k%3*6+k/3] = float64(15*k) / 255
	}
	return pix
}

func shows(t *testing.T, img *data.Image, planes, height int, pix ...float64) {
	t.Helper()
	expect.Equal(t, []int{img.Planes, img.Height, img.Width}, planes, height, len(pix)/planes/height)
	expect.Equal(t, img.Pix, pix...)
}

func TestPicturesFromOtherPrograms(t *testing.T) {
	deep := []float64{1. / 65535, 258. / 65535, 65534. / 65535}
	for pattern, want := range map[string]data.Image{
		"grey-*":        {Planes: 1, Height: 2, Pix: greys},
		"bilevel*":      {Planes: 1, Height: 2, Pix: []float64{0, 0, 0, 1, 1, 1}},
		"colour-*":      {Planes: 3, Height: 2, Pix: colours()},
		"deep.*":        {Planes: 1, Height: 1, Pix: deep},
		"deep-colour.*": {Planes: 3, Height: 1, Pix: deep},
		"alpha.*":       {Planes: 1, Height: 1, Pix: []float64{0, 0.8, 1}},
	} {
		for _, path := range fixtures(t, "pictures/"+pattern) {
			t.Run(path, func(t *testing.T) {
				img, err := new(Files).Image(path)
				expect.NoError(t, err)
				shows(t, img, want.Planes, want.Height, want.Pix...)
				switch {
				case strings.Contains(path, "alpha"):
					expect.Noted(t, img.Notes, "white background")
				case strings.Contains(path, "frames"), strings.Contains(path, "pages"):
					expect.Noted(t, img.Notes, "first of several")
				default:
					expect.Noted(t, img.Notes, "")
				}
			})
		}
	}
	img, err := new(Files).Image("testdata/pictures/float.tif")
	expect.NoError(t, err)
	shows(t, img, 1, 2, reals...)
}

func TestJPEGIsTurnedUpright(t *testing.T) {
	for _, path := range fixtures(t, "pictures/turned-*") {
		img, err := new(Files).Image(path)
		expect.NoError(t, err)
		expect.Equal(t, []int{img.Planes, img.Height, img.Width}, 1, 16, 24)
		for k, v := range img.Pix {
			if want := greys[k/24/8*3+k%24/8]; math.Abs(v-want) > 1.5/255 {
				t.Fatalf("%s: pixel %d is %g, want %g", path, k, v, want)
			}
		}
	}
}

func TestOrientationIsFoundBehindFillBytes(t *testing.T) {
	content := string(contents(t, "testdata/pictures/turned-6.jpg"))
	img, err := piped(content[:2] + "\xff\xff" + content[2:]).Image("-")
	expect.NoError(t, err)
	expect.Equal(t, []int{img.Height, img.Width}, 16, 24)
}

func TestBMPHasAlphaOnlyUnderAMask(t *testing.T) {
	for mask, want := range map[uint32]float64{0: 0.2, 0xff000000: 1} {
		header := make([]byte, 14+124)
		copy(header, "BM")
		// The offset, header length, width, height, planes and bits, and the mask.
		for at, v := range map[int]uint32{10: 14 + 124, 14: 124, 18: 1, 22: 1, 26: 1 | 32<<16, 66: mask} {
			binary.LittleEndian.PutUint32(header[at:], v)
		}
		img, err := piped(append(header, 51, 51, 51, 0)).Image("-")
		expect.NoError(t, err)
		shows(t, img, 1, 1, want)
	}
}

func TestArraysAsImages(t *testing.T) {
	for _, name := range []string{several + ":rgb", workspace + ":rgb"} {
		img, err := new(Files).Image(name)
		expect.NoError(t, err)
		shows(t, img, 3, 2, colours()...)
	}
	for name, white := range map[string]float64{
		"testdata/whole/u1.npy": 255,
		"testdata/whole/u2.npy": 65535,
		workspace + ":uint16":   65535,
		"testdata/whole/i4.npy": 1,
	} {
		img, err := new(Files).Image(name)
		expect.NoError(t, err)
		shows(t, img, 1, 2, 1/white, 0, 2/white, 0, 127/white, 3/white)
	}
	for _, name := range []string{"c.npy", "sparse.mtx", "savetxt.txt"} {
		img, err := new(Files).Image("testdata/real/" + name)
		expect.NoError(t, err)
		shows(t, img, 1, 2, reals...)
		expect.Noted(t, img.Notes, "from -2 to 300")
	}
	for _, c := range []struct {
		shape        []int
		values, want []float64
		planes       int
	}{
		{[]int{2}, []float64{0.5, 1}, []float64{0.5, 1}, 1},
		{[]int{1, 1, 3}, []float64{0.5, 0.5, 0.5}, []float64{0.5}, 1},
		{[]int{1, 1, 4}, []float64{0, 0.5, 1, 0.5}, []float64{0.5, 0.75, 1}, 3},
		{[]int{3, 1, 2}, greys, greys, 3},
	} {
		var file bytes.Buffer
		expect.NoError(t, WriteNPY(&file, c.shape, c.values))
		img, err := piped(file.Bytes()).Image("-")
		expect.NoError(t, err)
		shows(t, img, c.planes, 1, c.want...)
	}
}

func TestDeepPicturesStayDeep(t *testing.T) {
	for _, name := range []string{
		"pictures/deep.png", "pictures/deep.tif", "pictures/deep-colour.png", "whole/u2.npy",
		"tiff/colour-f4-chunky.tif", "real/single.npy", "real/c.npy",
	} {
		img, err := new(Files).Image("testdata/" + name)
		expect.NoError(t, err)
		extensions := []string{".tif"}
		if img.Depth == data.Uint16 {
			extensions = append(extensions, ".png")
		}
		for _, extension := range extensions {
			var file bytes.Buffer
			expect.NoError(t, WriteImage(&file, extension, img))
			back, err := piped(file.Bytes()).Image("-")
			expect.NoError(t, err)
			shows(t, back, img.Planes, img.Height, img.Pix...)
			if loss := ImageLoss(extension, img); back.Depth != img.Depth || loss != "" {
				t.Errorf("%s as %s: depth %d, want %d; %s", name, extension, back.Depth, img.Depth, loss)
			}
		}
	}
}

func TestWhatAPictureLosesIsSaid(t *testing.T) {
	for _, c := range []struct {
		extension string
		depth     data.Depth
		pix, want []float64
		words     string
	}{
		{".bmp", data.Uint16, []float64{0, 0.201}, []float64{0, 0.2}, "8 bits a channel, where the input is 16-bit; .png, .tif or .npy"},
		{".png", data.Float32, []float64{0, 0.201}, []float64{0, 0.2}, "floating-point; .tif or .npy"},
		{".png", data.Float64, []float64{-0.1, 0.8}, []float64{0, 0.8}, "clamps 1 of its values to the range 0 to 1"},
		{".tif", data.Uint8, []float64{0.2, 1.1}, []float64{0.2, 1}, "clamps 1 of its values to the range 0 to 1; .npy"},
		{".png", data.Float64, []float64{61, 62, 208}, []float64{0, 446. / 65535, 1}, "61 to 208 is scaled to 16 bits"},
		{".bmp", data.Float32, []float64{1e-9, 5e-9}, []float64{0, 1}, "1e-9 to 5e-9 is scaled to 8 bits"},
	} {
		img := &data.Image{Planes: 1, Height: 1, Width: len(c.pix), Pix: c.pix, Depth: c.depth, Extent: data.RangeOf(c.pix)}
		var file bytes.Buffer
		expect.NoError(t, WriteImage(&file, c.extension, img))
		back, err := piped(file.Bytes()).Image("-")
		expect.NoError(t, err)
		expect.Equal(t, back.Pix, c.want...)
		expect.Noted(t, []string{ImageLoss(c.extension, img)}, c.words)
	}
}

func TestWrittenPicturesReadBack(t *testing.T) {
	for _, extension := range []string{".png", ".PNG", ".tif", ".tiff", ".bmp"} {
		for planes, pix := range map[int][]float64{1: greys, 3: colours()} {
			var file bytes.Buffer
			expect.NoError(t, WriteImage(&file, extension, &data.Image{Planes: planes, Height: 2, Width: 3, Pix: pix}))
			img, err := piped(file.Bytes()).Image("-")
			expect.NoError(t, err)
			shows(t, img, planes, 2, pix...)
		}
	}
	wild := &data.Image{Planes: 1, Height: 1, Width: 4, Pix: []float64{-1, 2, math.NaN(), 0.199}}
	for extension, tolerance := range map[string]float64{".png": 0, ".jpg": 0.03} {
		var file bytes.Buffer
		expect.NoError(t, WriteImage(&file, extension, wild))
		img, err := piped(file.Bytes()).Image("-")
		expect.NoError(t, err)
		for k, want := range []float64{0, 1, 0, 0.2} {
			if math.Abs(img.Pix[k]-want) > tolerance {
				t.Errorf("%s: got %v", extension, img.Pix)
			}
		}
	}
	expect.Refused(t, WriteImage(new(bytes.Buffer), ".webp", wild), ".png")
}
