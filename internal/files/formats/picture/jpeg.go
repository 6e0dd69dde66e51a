package picture

import (
	"encoding/binary"
	"io"
	"iter"
)

// segments yields the marker and the contents of each segment before a JPEG file's first scan.
func segments(file *io.SectionReader) iter.Seq2[byte, *io.SectionReader] {
	const startOfScan = 0xda
	return func(yield func(byte, *io.SectionReader) bool) {
		var head [4]byte
		for at := int64(2); ; {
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

// exif returns the TIFF structure inside a JPEG file, which may be empty.
func exif(file *io.SectionReader) *io.SectionReader {
	const application1, label = 0xe1, "Exif\x00\x00"
	var start [len(label)]byte
	for marker, segment := range segments(file) {
		if n, _ := segment.Read(start[:]); marker == application1 && string(start[:n]) == label {
			return io.NewSectionReader(segment, int64(n), segment.Size()-int64(n))
		}
	}
	return io.NewSectionReader(file, 0, 0)
}

// jpegFrame returns the samples that a JPEG file stores for each pixel, and whether it
// is progressive. If its frame header is not found, it returns the costliest answer.
func jpegFrame(file *io.SectionReader) (samples float64, progressive bool) {
	const baselineFrame, progressiveFrame, firstFactorsAt, mostComponents = 0xc0, 0xc2, 7, 4
	for marker, segment := range segments(file) {
		if marker < baselineFrame || marker > progressiveFrame {
			continue
		}
		header, _ := io.ReadAll(segment)
		// A component has three bytes; the second holds its sampling factors, across and down.
		total, finest := 0, 1
		for at := firstFactorsAt; at < len(header); at += 3 {
			blocks := int(header[at]>>4) * int(header[at]&0xf)
			total, finest = total+blocks, max(finest, blocks)
		}
		return float64(total) / float64(finest), marker == progressiveFrame
	}
	return mostComponents, true
}
