package picture

import (
	"encoding/binary"
	"image"
	"image/color"
	"io"
	"iter"
	"math"
	"slices"

	"gapscope/internal/files/formats/picture/tiff"
)

const (
	// jpegStartBytes is the length of the marker that starts a file. Any segment may follow it.
	jpegStartBytes = 2
	// The segments of metadata are known by a marker and a label.
	exifMarker    = 0xe1
	exifLabel     = "Exif\x00\x00"
	profileMarker = 0xe2
	profileLabel  = "ICC_PROFILE\x00"
	// A segment's length counts its own two bytes, the label, and a part's number and count.
	profileHeadBytes = 2 + len(profileLabel) + 2
	profilePartBytes = math.MaxUint16 - profileHeadBytes
)

// segments yields the marker and the contents of each segment before a JPEG file's first scan.
func segments(file *io.SectionReader) iter.Seq2[byte, *io.SectionReader] {
	const startOfScan = 0xda
	return func(yield func(byte, *io.SectionReader) bool) {
		var head [4]byte
		for at := int64(jpegStartBytes); ; {
			if _, err := file.ReadAt(head[:], at); err != nil || head[0] != 0xff || head[1] == startOfScan {
				return
			}
			if head[1] == 0xff { // Any number of these may pad a marker.
				at++
				continue
			}
			length := int64(binary.BigEndian.Uint16(head[2:]))
			if !yield(head[1], io.NewSectionReader(file, at+4, max(0, length-2))) {
				return
			}
			at += 2 + length
		}
	}
}

// afterLabel returns what follows a label at the start of a segment or, if there is no such label, all of it.
func afterLabel(segment *io.SectionReader, label string) (rest *io.SectionReader, found bool) {
	start := make([]byte, len(label))
	n, _ := segment.ReadAt(start, 0)
	if string(start[:n]) != label {
		return segment, false
	}
	return io.NewSectionReader(segment, int64(len(label)), segment.Size()-int64(len(label))), true
}

// labelled yields what follows the label in each segment that has this marker and this label.
func labelled(file *io.SectionReader, marker byte, label string) iter.Seq[*io.SectionReader] {
	return func(yield func(*io.SectionReader) bool) {
		for own, segment := range segments(file) {
			if own != marker {
				continue
			}
			if rest, ok := afterLabel(segment, label); ok && !yield(rest) {
				return
			}
		}
	}
}

func jpegMetadata(file *io.SectionReader, decoded image.Image) metadata {
	m := metadata{grey: decoded.ColorModel() == color.GrayModel}
	for exif := range labelled(file, exifMarker, exifLabel) {
		m.orientation = tiff.Orientation(exif)
		break
	}
	// The parts of a profile may come in any order. Each starts with its number, from 1, and their count.
	var parts []io.Reader
	for part := range labelled(file, profileMarker, profileLabel) {
		var head [2]byte
		_, err := io.ReadFull(part, head[:])
		number, count := int(head[0]), int(head[1])
		if parts == nil {
			parts = make([]io.Reader, count)
		}
		if err != nil || number < 1 || number > len(parts) {
			m.profileErr = errProfileDamaged
			return m
		}
		parts[number-1] = part
	}
	if slices.Contains(parts, nil) {
		m.profileErr = errProfileDamaged
	} else if parts != nil {
		m.readICC(io.MultiReader(parts...))
	}
	return m
}

// jpegProfile returns the segments that hold an ICC profile.
func jpegProfile(icc []byte) (encoded []byte) {
	parts := slices.Collect(slices.Chunk(icc, profilePartBytes))
	for i, part := range parts {
		encoded = append(encoded, 0xff, profileMarker)
		encoded = binary.BigEndian.AppendUint16(encoded, uint16(profileHeadBytes+len(part)))
		encoded = append(encoded, profileLabel...)
		encoded = append(encoded, byte(i+1), byte(len(parts)))
		encoded = append(encoded, part...)
	}
	return encoded
}

// jpegFrame returns the samples that a JPEG file stores for each pixel, and whether it
// is progressive. If its frame header is not found, it returns the costliest answer.
func jpegFrame(file *io.SectionReader) (samples float64, progressive bool) {
	const baselineFrame, progressiveFrame = 0xc0, 0xc2
	const firstFactorsAt, mostComponents = 7, 4
	for marker, segment := range segments(file) {
		if marker < baselineFrame || marker > progressiveFrame {
			continue
		}
		header, _ := io.ReadAll(segment)
		// A component has three bytes; the second holds its sampling factors, across and down.
		total, finest := 0, 1
		for at := firstFactorsAt; at < len(header); at += 3 {
			blocks := int(header[at]>>4) * int(header[at]&0xf)
			total += blocks
			finest = max(finest, blocks)
		}
		return float64(total) / float64(finest), marker == progressiveFrame
	}
	return mostComponents, true
}
