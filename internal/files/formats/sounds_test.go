package formats

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/expect"
)

func TestSoundsFromOtherPrograms(t *testing.T) {
	for _, path := range fixtures(t, "sounds/*") {
		s, err := new(Files).Sound(path)
		expect.NoError(t, err)
		if s.Rate != 8000 || len(s.Channels) != 2 || !strings.HasPrefix(filepath.Base(path), fmt.Sprint(s.Bits)) {
			t.Fatalf("%s: got %+v", path, s)
		}
		expect.Equal(t, s.Channels[0], 0, 0.5, -0.125)
		expect.Equal(t, s.Channels[1], -1, 0.25, 0.75)
	}
}

func chunk(id string, size uint32, body string) string {
	return string(binary.LittleEndian.AppendUint32([]byte(id), size)) + body
}

const (
	riff = "RIFF\x00\x00\x00\x00WAVE"
	// mono is one channel of 16 bits at 256 Hz, after the format tag.
	mono    = "\x01\x00" + "\x00\x01\x00\x00" + "\x00\x02\x00\x00" + "\x02\x00\x10\x00"
	pcm     = "fmt \x10\x00\x00\x00\x01\x00" + mono
	samples = "\x00\x40\x00\xe0"
)

func extensible(format, tag string) string {
	const (
		// The length of the extension, the valid bits and the mask of channels.
		extension = "\x16\x00" + "\x10\x00" + "\x04\x00\x00\x00"
		// The subformat is a GUID that starts with the tag.
		afterTag = "\x00\x00\x00\x00\x00\x10\x00\x80\x00\x00\xaa\x00\x38\x9b\x71"
	)
	return chunk("fmt ", 40, "\xfe\xff"+format+extension+tag+afterTag)
}

func TestUnusualWAVFiles(t *testing.T) {
	const bigEndianPCM = "fmt \x00\x00\x00\x10\x00\x01\x00\x01\x00\x00\x01\x00\x00\x00\x02\x00\x00\x02\x00\x10"
	longSizes := chunk("ds64", 16, "12345678\x04\x00\x00\x00\x00\x00\x00\x00")
	body := chunk("data", 4, samples)
	floats := extensible(mono[:10]+"\x04\x00\x20\x00", "\x03")
	for name, c := range map[string]struct{ content, note string }{
		"extensible":         {riff + extensible(mono, "\x01") + body, ""},
		"extensible float":   {riff + floats + chunk("data", 8, "\x00\x00\x00\x3f\x00\x00\x80\xbe"), ""},
		"odd chunk":          {riff + chunk("LIST", 3, "abc\x00") + pcm + body + chunk("id3 ", 2, "ab"), ""},
		"odd chunk, no pad":  {riff + pcm + chunk("LIST", 3, "abc") + body, ""},
		"streamed, all ones": {riff + pcm + chunk("data", math.MaxUint32, samples), ""},
		"streamed, 2 GiB":    {riff + pcm + chunk("data", 0x7ffff000, samples), ""},
		"streamed, zero":     {riff + pcm + chunk("data", 0, samples), ""},
		"RF64":               {"RF64" + riff[4:] + longSizes + pcm + chunk("data", math.MaxUint32, samples+"more"), ""},
		"big-endian":         {"RIFX" + riff[4:] + bigEndianPCM + "data\x00\x00\x00\x04\x40\x00\xe0\x00", ""},
	} {
		t.Run(name, func(t *testing.T) {
			s, err := piped(c.content).Sound("-")
			expect.NoError(t, err)
			expect.Equal(t, []int{s.Rate, len(s.Channels)}, 256, 1)
			expect.Equal(t, s.Channels[0], 0.5, -0.25)
			expect.Noted(t, s.Notes, c.note)
		})
	}
	for content, want := range map[string]string{
		riff + chunk("fmt ", 16, "\x07\x00"+mono) + body:     "compressed",
		riff + floats + chunk("data", 4, "\x00\x00\xc0\x7f"): "channel 1, sample 1: NaN",
		riff + pcm + chunk("data", 0, ""):                    "no samples",
		riff + pcm + chunk("data", 100, samples):             "holds 2 of the 50 samples",
		riff + pcm:                                           "cut short",
		"1,2,3\n":                                            "not a WAV file",
	} {
		_, err := piped(content).Sound("-")
		expect.Refused(t, err, want)
	}
}

func TestWrittenSoundsReadBack(t *testing.T) {
	for _, bits := range []int{16, 24, 32} {
		step := math.Ldexp(1, 1-bits)
		var file bytes.Buffer
		expect.NoError(t, WriteWAV(&file, &data.Sound{Rate: 44100, Bits: bits, Channels: [][]float64{{0.6 * step}, {2}, {-2}}}))
		s, err := piped(file.Bytes()).Sound("-")
		expect.NoError(t, err)
		expect.Equal(t, []int{s.Rate, s.Bits, file.Len() % 2}, 44100, bits, 0)
		expect.Equal(t, []float64{s.Channels[0][0], s.Channels[1][0], s.Channels[2][0]}, step, 1-step, -1)

		// What SciPy and Python wrote comes out again byte for byte.
		original := contents(t, fmt.Sprintf("testdata/sounds/%d.wav", bits))
		s, err = piped(original).Sound("-")
		expect.NoError(t, err)
		file.Reset()
		expect.NoError(t, WriteWAV(&file, s))
		expect.Equal(t, file.Bytes(), original...)
	}
	expect.Refused(t, WriteWAV(new(bytes.Buffer), &data.Sound{Rate: 1, Bits: 8, Channels: [][]float64{{0}}}), "16, 24 or 32")
}
