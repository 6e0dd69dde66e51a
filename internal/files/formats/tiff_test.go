package formats

import (
	"encoding/binary"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
)

// tags are a TIFF directory with one value to a tag.
type tags map[uint16]uint32

// oneStrip returns a file of 8-bit grey, 2 wide and 1 high, unless changes say otherwise.
func oneStrip(changes tags, strip string) []byte {
	all := tags{256: 2, 257: 1, 258: 8, 262: 1, 273: 8, 279: uint32(len(strip))}
	le := binary.LittleEndian
	maps.Copy(all, changes)
	file := append(le.AppendUint32([]byte("II*\x00"), uint32(8+len(strip))), strip...)
	file = le.AppendUint16(file, uint16(len(all)))
	for _, tag := range slices.Sorted(maps.Keys(all)) {
		file = le.AppendUint32(append(le.AppendUint16(file, tag), 4, 0, 1, 0, 0, 0), all[tag])
	}
	return le.AppendUint32(file, 0)
}

func TestTIFFFromOtherPrograms(t *testing.T) {
	depths := map[string]data.Depth{
		"u2": data.Uint16, "i1": data.Float32, "i2": data.Float32, "f2": data.Float32, "f4": data.Float32,
		"i4": data.Float64, "u4": data.Float64, "f8": data.Float64,
	}
	for _, path := range fixtures(t, "tiff/*") {
		t.Run(path, func(t *testing.T) {
			name := strings.Split(filepath.Base(path), "-")
			planes, stored := map[string]int{"grey": 1, "colour": 3}[name[0]], name[1]
			want := make([]float64, planes*18*19)
			for k := range want {
				v := float64(37 * k % 251)
				if stored == "u2" {
					v /= 65535
				} else if stored != "u4" {
					v -= 125
				}
				want[k%planes*18*19+k/planes] = v
			}
			img, err := new(Files).Image(path)
			expect.NoError(t, err)
			shows(t, img, planes, 18, want...)
			expect.Equal(t, []data.Depth{img.Depth}, depths[stored])
			if note, ok := map[string]string{"stack.tif": "first of several", "channels.tif": "left out"}[name[2]]; ok {
				expect.Noted(t, img.Notes, note)
			}
		})
	}
}

func TestTIFFLayouts(t *testing.T) {
	for name, c := range map[string]struct {
		tags  tags
		strip string
		want  []float64
	}{
		"12 bits":       {tags{258: 12}, "\x00\x1f\xff", []float64{1. / 4095, 1}},
		"white is zero": {tags{262: 0}, "\x00\xcc", []float64{1, 0.2}},
		"low bit first": {tags{266: 2}, "\x80\x40", []float64{1. / 255, 2. / 255}},
		"mirrored":      {tags{274: 2}, "\x00\xff", []float64{1, 0}},
		"alpha":         {tags{277: 2, 338: 2}, "\x33\xff\x33\x00", []float64{0.2, 1}},
		"PackBits":      {tags{259: 32773}, "\x80\xff\x33", []float64{0.2, 0.2}},
	} {
		t.Run(name, func(t *testing.T) {
			img, err := piped(oneStrip(c.tags, c.strip)).Image("-")
			expect.NoError(t, err)
			shows(t, img, 1, 1, c.want...)
		})
	}
}

func TestBadTIFFIsRefusedBeforeAllocation(t *testing.T) {
	for _, c := range []struct {
		tags tags
		want string
	}{
		{tags{317: 2}, "predictor"},
		{tags{259: 7}, "JPEG"},
		{tags{262: 5}, "CMYK"},
		{tags{339: 6}, "complex"},
		{tags{258: 24, 339: 3}, "24-bit"},
		{tags{258: 32, 339: 3}, "row 1, column 1: NaN"},
		{tags{256: 0}, "no pixels"},
		{tags{256: 1 << 20, 257: 1 << 20}, "over the limit"},
		{tags{322: 1 << 30, 323: 1 << 30}, "over the limit"},
		{tags{256: 8000, 257: 8000}, "than the file holds"},
		{tags{257: 2, 278: 1}, "than the file holds"},
		{tags{273: 1 << 30}, "than the file holds"},
		// LZW could expand this far, but these bytes do not.
		{tags{256: 8000, 257: 8000, 259: 5}, "damaged"},
	} {
		path := saved(t, "a.tif", string(oneStrip(c.tags, strings.Repeat("\xff", 20000))))
		var err error
		used := allocated(func() { _, err = new(Files).Image(path) })
		expect.Refused(t, err, c.want)
		if used > 1<<20 {
			t.Errorf("%v took %d bytes", c.tags, used)
		}
	}
}

func TestTIFFThatIsCutShortIsRefused(t *testing.T) {
	for _, name := range []string{"grey-i1-plain", "grey-u2-bigtiff", "grey-u4-tiles"} {
		content := contents(t, "testdata/tiff/"+name+".tif")
		for length := 4; length < len(content); length++ {
			_, err := piped(content[:length]).Image("-")
			expect.Refused(t, err, "copy it again")
		}
	}
}
