package formats

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"gapscope/internal/data"
	"gapscope/internal/files/formats/input"
	"gapscope/internal/files/formats/matlab"
	"gapscope/internal/files/formats/numpy"
	"gapscope/internal/files/formats/picture"
	"gapscope/internal/files/formats/wave"
)

// format is what a file's first bytes say it is.
type format int

const (
	formatText format = iota // a table, Matrix Market or LIBSVM
	formatZip                // .npz or .xlsx
	formatNPY
	formatMAT
	formatPicture
	formatWAV
)

// identify tells the format from a file's first bytes. The extension only serves to word a refusal.
func identify(head []byte, extension string) (format, error) {
	switch {
	case len(head) == 0:
		return 0, errors.New("it is empty")
	case bytes.HasPrefix(head, []byte(numpy.Magic)):
		return formatNPY, nil
	case bytes.HasPrefix(head, []byte("PK\x03\x04")), bytes.HasPrefix(head, []byte("PK\x05\x06")):
		return formatZip, nil
	case matlab.Recognise(head):
		return formatMAT, nil
	case picture.Recognise(head):
		return formatPicture, nil
	case wave.Recognise(head):
		return formatWAV, nil
	}
	if advice := foreign(head); advice != "" {
		return 0, errors.New(advice)
	}
	kind := kindOf(extension)
	isText := input.IsText(head)
	switch {
	case extension == ".mat" && !isText:
		return 0, errors.New("this is a MAT-file of version 4, or a damaged one; " +
			"in MATLAB, load it and save it again with save('file.mat', '-v7')")
	case kind == data.KindImage, kind == data.KindSound, slices.Contains([]string{".npy", ".npz", ".xlsx", ".xlsm"}, extension):
		return 0, fmt.Errorf("the contents are not those of a %s file; save or copy it again, or correct its extension", extension)
	case !isText:
		return 0, errors.New("this is binary data of an unknown format; " +
			"use a table (CSV, .xlsx), an array (.npy, .npz, .mtx, .mat), a picture or a WAV file")
	}
	return formatText, nil
}
