package formats

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"hash/crc32"
	"slices"
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
)

// iccProfile returns an ICC header for a colour space, followed by a pattern up to some length.
func iccProfile(space string, length int) []byte {
	icc := make([]byte, length)
	for k := range icc {
		icc[k] = byte(k % 251)
	}
	binary.BigEndian.PutUint32(icc, uint32(length))
	copy(icc[16:], space)
	copy(icc[36:], "acsp")
	return icc
}

func pictureFile(t *testing.T, extension string, img *data.Image) []byte {
	t.Helper()
	var file bytes.Buffer
	expect.NoError(t, WriteImage(&file, extension, img))
	return file.Bytes()
}

func decodedImage(t *testing.T, file []byte) *data.Image {
	t.Helper()
	img, err := piped(file).Image("-")
	expect.NoError(t, err)
	return img
}

func greyPicture() *data.Image { return &data.Image{Planes: 1, Height: 2, Width: 3, Pix: greys} }

func colourPicture() *data.Image { return &data.Image{Planes: 3, Height: 2, Width: 3, Pix: colours()} }

// withChunk puts a chunk into a PNG file, before the first one of another type.
func withChunk(file []byte, before, kind, contents string) []byte {
	at := bytes.Index(file, []byte(before)) - 4
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(len(contents))), kind+contents...)
	return slices.Concat(file[:at], binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:])), file[at:])
}

func iccp(t *testing.T, icc []byte) string {
	t.Helper()
	chunk := bytes.NewBufferString("name\x00\x00")
	deflater := zlib.NewWriter(chunk)
	_, err := deflater.Write(icc)
	expect.NoError(t, err)
	expect.NoError(t, deflater.Close())
	return chunk.String()
}

func exifWith(orientation uint32) string { return string(oneStrip(tags{274: orientation}, "")) }

func TestAProfilePassesThroughEveryFormatThatHoldsOne(t *testing.T) {
	for name, c := range map[string]struct {
		stored *data.Image
		icc    []byte
	}{
		"colour":                {colourPicture(), iccProfile("RGB ", 301)},
		"several JPEG segments": {colourPicture(), iccProfile("RGB ", 140_000)},
		"grey":                  {greyPicture(), iccProfile("GRAY", 200)},
	} {
		for _, depth := range []data.Depth{data.Uint8, data.Uint16, data.Float32} {
			img := decodedImage(t, withChunk(pictureFile(t, ".png", c.stored), "IDAT", "iCCP", iccp(t, c.icc)))
			for _, extension := range []string{".tif", ".png", ".jpg"} {
				img.Depth = depth
				img = decodedImage(t, pictureFile(t, extension, img))
				if !bytes.Equal(img.Profile.ICC, c.icc) || img.Planes != c.stored.Planes {
					t.Errorf("%s at depth %d is lost in %s: %q", name, depth, extension, img.Notes)
				}
			}
			expect.Noted(t, []string{ImageLoss(".bmp", img)}, "has no colour profile")
		}
	}
}

func TestGreysWithAnRGBProfileAreWrittenInRGB(t *testing.T) {
	const colourTypeAt, trueColour = 25, 2
	stored := &data.Image{Planes: 3, Height: 2, Width: 3, Pix: slices.Repeat(greys, 3)}
	stored.Profile.ICC = iccProfile("RGB ", 200)
	img := decodedImage(t, pictureFile(t, ".png", stored))
	shows(t, img, 1, 2, greys...)
	expect.Equal(t, pictureFile(t, ".png", img)[colourTypeAt:][:1], trueColour)
	for _, extension := range []string{".png", ".jpg", ".tif"} {
		expect.Equal(t, decodedImage(t, pictureFile(t, extension, img)).Profile.ICC, stored.Profile.ICC...)
	}
}

func TestABadProfileIsLeftOutWithANote(t *testing.T) {
	png := func(img *data.Image, chunk string) []byte {
		return withChunk(pictureFile(t, ".png", img), "IDAT", "iCCP", chunk)
	}
	parted := colourPicture()
	parted.Profile.ICC = iccProfile("RGB ", 140_000)
	jpeg := pictureFile(t, ".jpg", parted)
	for _, c := range []struct {
		file []byte
		want string
	}{
		{png(greyPicture(), iccp(t, iccProfile("RGB ", 200))), "other channels"},
		{png(colourPicture(), iccp(t, iccProfile("GRAY", 200))), "other channels"},
		{png(colourPicture(), iccp(t, iccProfile("CMYK", 200))), "other channels"},
		{png(colourPicture(), iccp(t, iccProfile("RGB ", 200)[:150])), "damaged"},
		{png(colourPicture(), iccp(t, iccProfile("RGB ", 200))[:40]), "damaged"},
		{png(colourPicture(), "name"), "damaged"},
		{png(colourPicture(), iccp(t, iccProfile("RGB ", 17<<20))), "over 16 MB"},
		{bytes.Replace(jpeg, []byte("PROFILE\x00\x02"), []byte("PROFILE\x00\x01"), 1), "damaged"},
		{bytes.Replace(jpeg, []byte("PROFILE\x00\x02"), []byte("PROFILE\x00\x09"), 1), "damaged"},
		{oneStrip(tags{34675: 7}, "ab"), "damaged"},
	} {
		img := decodedImage(t, c.file)
		expect.Noted(t, img.Notes, c.want)
		expect.Equal(t, img.Profile.ICC)
	}
}

func TestAPNGKeepsItsGamma(t *testing.T) {
	for gamma, loss := range map[string]string{"\x00\x01\x86\xa0": "gamma", "\x00\x00\xb1\x8f": ""} {
		img := decodedImage(t, withChunk(pictureFile(t, ".png", greyPicture()), "IDAT", "gAMA", gamma))
		if !bytes.Contains(pictureFile(t, ".png", img), []byte("gAMA"+gamma)) {
			t.Errorf("the gamma %q is lost", gamma)
		}
		expect.Noted(t, []string{ImageLoss(".png", img)}, "")
		expect.Noted(t, []string{ImageLoss(".tif", img)}, loss)
	}
}

func TestPNGIsTurnedUpright(t *testing.T) {
	plain := pictureFile(t, ".png", greyPicture())
	for _, file := range [][]byte{
		withChunk(plain, "IDAT", "eXIf", exifWith(6)), withChunk(plain, "IEND", "eXIf", "Exif\x00\x00"+exifWith(6)),
	} {
		shows(t, decodedImage(t, file), 1, 3, greys[3], greys[0], greys[4], greys[1], greys[5], greys[2])
	}
	shows(t, decodedImage(t, withChunk(plain, "IDAT", "eXIf", "MM")), 1, 2, greys...)
}

func TestAnAnimatedPNGGetsANote(t *testing.T) {
	frame := strings.Repeat("\x00", 26)
	still := pictureFile(t, ".png", greyPicture())
	oneFrame := withChunk(still, "IDAT", "fcTL", frame)
	expect.Noted(t, decodedImage(t, oneFrame).Notes, "")
	expect.Noted(t, decodedImage(t, withChunk(oneFrame, "IEND", "fcTL", frame)).Notes, "first of several")
	expect.Noted(t, decodedImage(t, withChunk(still, "IEND", "fcTL", frame)).Notes, "first of several")
}

func TestColourTIFFHasThreeChannels(t *testing.T) {
	const threeSamplesEntry = "\x15\x01\x03\x00\x01\x00\x00\x00\x03\x00"
	img := colourPicture()
	for _, img.Depth = range []data.Depth{data.Uint8, data.Uint16, data.Float32} {
		if !bytes.Contains(pictureFile(t, ".tif", img), []byte(threeSamplesEntry)) {
			t.Errorf("not at depth %d", img.Depth)
		}
	}
}
