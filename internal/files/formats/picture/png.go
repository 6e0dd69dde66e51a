package picture

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"hash/crc32"
	"io"
	"iter"
	"maps"
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/picture/tiff"
)

const (
	pngSignatureBytes = 8
	// pngHeaderEnd is where IHDR ends. The chunks on colour may follow it at once.
	pngHeaderEnd = 33
	// pngColourTypeAt is the place of the byte in which pngHasColour is set for RGB and for a palette.
	pngColourTypeAt = 25
	pngHasColour    = 2
)

// colourChunkBytes has the lengths of the chunks that describe colours without an ICC profile.
var colourChunkBytes = map[string]int64{"cHRM": 32, "cICP": 4, "gAMA": 4, "sRGB": 1}

// chunks yields the type and the contents of each chunk of a PNG file.
func chunks(file *io.SectionReader) iter.Seq2[string, *io.SectionReader] {
	const headBytes, checksumBytes = 8, 4
	return func(yield func(string, *io.SectionReader) bool) {
		var head [headBytes]byte
		for at := int64(pngSignatureBytes); ; {
			if _, err := file.ReadAt(head[:], at); err != nil {
				return
			}
			length := int64(binary.BigEndian.Uint32(head[:]))
			kind := string(head[4:])
			if kind == "IEND" || !yield(kind, io.NewSectionReader(file, at+headBytes, length)) {
				return
			}
			at += headBytes + length + checksumBytes
		}
	}
}

// pngMetadata reads a file that the decoder has accepted, so its chunks are whole.
func pngMetadata(file *io.SectionReader) metadata {
	var colourType [1]byte
	_, _ = file.ReadAt(colourType[:], pngColourTypeAt)
	m := metadata{grey: colourType[0]&pngHasColour == 0}
	var profile *io.SectionReader
	onColour := map[string][]byte{}
	pictures := 0
	for kind, chunk := range chunks(file) {
		switch kind {
		case "iCCP":
			profile = chunk
		case "eXIf":
			// Some programs leave in the label that the data had in a JPEG file.
			unlabelled, _ := afterLabel(chunk, exifLabel)
			m.orientation = tiff.Orientation(unlabelled)
		case "fcTL":
			pictures++
		case "IDAT":
			// An animation's first frame may be this picture, or come after it.
			pictures = max(pictures, 1)
		default:
			if length, ok := colourChunkBytes[kind]; ok && length == chunk.Size() {
				onColour[kind], _ = io.ReadAll(chunk)
			}
		}
	}
	m.more = pictures > 1
	if len(onColour) > 0 {
		m.profile.PNG = onColour
	}
	if profile != nil {
		m.readICCP(profile)
	}
	return m
}

// readICCP reads a name that ends in a zero, a byte for the compression method, and the deflated profile.
func (m *metadata) readICCP(chunk io.Reader) {
	m.profileErr = errProfileDamaged
	r := bufio.NewReader(chunk)
	if _, err := r.ReadSlice(0); err != nil {
		return
	}
	_, _ = r.Discard(1) // If the chunk ends here, zlib says so.
	inflater, err := zlib.NewReader(r)
	if err != nil {
		return
	}
	m.profileErr = nil
	m.readICC(inflater)
}

// pngProfile returns the chunks that hold a profile.
func pngProfile(profile data.Profile) (encoded []byte) {
	all := map[string][]byte{}
	maps.Copy(all, profile.PNG)
	if profile.ICC != nil {
		chunk := bytes.NewBufferString("ICC profile\x00\x00")
		deflater := zlib.NewWriter(chunk)
		_, _ = deflater.Write(profile.ICC) // Writes to a buffer do not fail.
		_ = deflater.Close()
		all["iCCP"] = chunk.Bytes()
		// A file should not have both, and the profile outranks it.
		delete(all, "sRGB")
	}
	for _, kind := range slices.Sorted(maps.Keys(all)) {
		encoded = appendChunk(encoded, kind, all[kind])
	}
	return encoded
}

func appendChunk(file []byte, kind string, contents []byte) []byte {
	checked := append([]byte(kind), contents...)
	file = append(binary.BigEndian.AppendUint32(file, uint32(len(contents))), checked...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(checked))
}

// departsFromSRGB reports whether a PNG file's own chunks, and no ICC profile, say that its colours are not
// those that a viewer assumes without them.
func departsFromSRGB(profile data.Profile) bool {
	// gAMA and cHRM hold multiples of 1e-5, which programs round differently.
	const slack = 1000
	usual := map[string][]int{"gAMA": {45455}, "cHRM": {31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000}}
	codes := profile.PNG["cICP"]
	if codes != nil && profile.ICC == nil {
		const srgbPrimariesAndCurve = "\x01\x0d"
		return !bytes.HasPrefix(codes, []byte(srgbPrimariesAndCurve))
	}
	if profile.ICC != nil || profile.PNG["sRGB"] != nil {
		return false
	}
	for kind, values := range usual {
		for i := range len(profile.PNG[kind]) / 4 {
			off := int(binary.BigEndian.Uint32(profile.PNG[kind][4*i:])) - values[i]
			if max(off, -off) > slack {
				return true
			}
		}
	}
	return false
}
