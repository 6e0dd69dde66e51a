package picture

import (
	"encoding/binary"
	"io"
)

// exif returns the TIFF structure inside a JPEG file, which may be empty.
func exif(file *io.SectionReader) *io.SectionReader {
	const application1, startOfScan = 0xe1, 0xda
	var segment [10]byte
	for at := int64(2); ; {
		if _, err := file.ReadAt(segment[:], at); err != nil || segment[0] != 0xff || segment[1] == startOfScan {
			return io.NewSectionReader(file, 0, 0)
		}
		if segment[1] == 0xff { // Any number of these may pad a marker.
			at++
			continue
		}
		length := int64(binary.BigEndian.Uint16(segment[2:]))
		if segment[1] == application1 && string(segment[4:]) == "Exif\x00\x00" && length > 8 {
			return io.NewSectionReader(file, at+10, length-8)
		}
		at += 2 + length
	}
}
