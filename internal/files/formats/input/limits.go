package input

import (
	"archive/zip"
	"errors"
	"fmt"

	"gapscope/internal/base/text"
)

// The limits keep the largest input within a few gigabytes of memory.
const (
	// MaxValues bounds the numbers in an array or a recording, and the cells of a text.
	MaxValues = 1 << 28
	// MaxEntries bounds the sides and the stored entries of a sparse matrix.
	MaxEntries = 1 << 26
	// MaxCells bounds the cells of a workbook.
	MaxCells = 1 << 26
	// MaxPixels bounds a picture.
	MaxPixels = 1 << 27
	// MaxBytes bounds text, a pipe, an unpacked workbook.
	MaxBytes = 1 << 30
)

// DeflateRatio is the most that DEFLATE can expand: 258 bytes from two bits.
const DeflateRatio = 1032

// LZWRatio bounds how far LZW can expand: no code stands for more bytes.
const LZWRatio = 4096

// ErrTooLong is the error for more than MaxBytes.
var ErrTooLong = fmt.Errorf("the contents are over the limit of %d GiB; save large arrays as a .npy file", MaxBytes>>30)

// Count multiplies dims, unless the product would pass limit.
func Count(limit int, unit string, dims ...int) (int, error) {
	n := 1
	for _, d := range dims {
		if d < 0 {
			return 0, ErrCutShort
		}
		if d > 0 && n > limit/d {
			return 0, fmt.Errorf("%s %s are over the limit of %s", Shape(dims...), unit, text.Count(limit))
		}
		n *= d
	}
	return n, nil
}

// CheckPixels refuses a picture that is empty or over the limit.
func CheckPixels(width, height int) error {
	if width == 0 || height == 0 {
		return errors.New("the picture has no pixels")
	}
	_, err := Count(MaxPixels, "pixels", width, height)
	return err
}

// Overclaim is the error for a header that promises more than its file can hold.
func Overclaim(unit string, dims ...int) error {
	return fmt.Errorf("the header claims %s %s, more than the file holds; save or copy it again", Shape(dims...), unit)
}

// Unpacked returns the size of an archive's member, if an archive of the
// given size can hold that much. Package zip then holds the member to it.
func Unpacked(member *zip.File, size int64) (int64, error) {
	most := min(member.CompressedSize64, uint64(size))
	if member.Method != zip.Store {
		most *= DeflateRatio
	}
	if member.UncompressedSize64 > most {
		return 0, fmt.Errorf("%s claims more bytes than the file holds; save or copy it again", Quote(member.Name))
	}
	return int64(member.UncompressedSize64), nil
}
