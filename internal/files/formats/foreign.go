package formats

import (
	"bytes"
	"errors"
	"regexp"
	"slices"

	"gapscope/internal/files/formats/input"
)

// foreignHead is how much of a text is searched. The comments at the top of an ARFF file can be long.
const foreignHead = 1 << 16

var (
	arffStart = regexp.MustCompile(`^(\s*%.*\n)*\s*(?i:@relation)\s`)
	// jsonStart matches an object with a key, or a list of objects, lists, texts or numbers.
	// A header like "[m],[s]" is neither.
	jsonStart = regexp.MustCompile(`^\s*(\{\s*"[^"]*"\s*:|\[\s*(\{\s*"|\[\s*[-"\d\[]|"[^"]*"\s*,|-?[\d.eE+-]+\s*,\s*-?[\d.eE+-]+\s*,))`)
)

// refuseForeignText names the formats of text that would otherwise pass for a damaged table.
func refuseForeignText(text *input.TextReader) error {
	head := text.Head(foreignHead)
	head = head[:min(len(head), foreignHead)]
	switch {
	case arffStart.MatchString(head):
		return errors.New("this is an ARFF file, which cannot be read; save it as CSV, from Weka or with scipy.io.arff.loadarff and pandas")
	case jsonStart.MatchString(head):
		return errors.New("this is JSON, which cannot be read as data; save it as CSV, as pandas does with read_json and to_csv")
	}
	return nil
}

// foreign says what to do with a well-known format that cannot be read.
func foreign(head []byte) string {
	starts := func(magics ...string) bool {
		return slices.ContainsFunc(magics, func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) })
	}
	switch {
	case starts(gzipMagic, "\xfd7zXZ", "\x28\xb5\x2f\xfd", "BZh91AY"):
		return "the file is compressed; unpack it first"
	case isTar(head):
		return "this is a tar archive; unpack it and name the file inside"
	case starts("\xd0\xcf\x11\xe0"):
		return "this is an old .xls workbook, or one with a password; save it as .xlsx without a password, or as CSV"
	case starts("\x89HDF"):
		return "this is an HDF5 file; save the array as .npy, or from MATLAB or Octave with save('file.mat', '-v7')"
	case starts("MATLAB 5", "MATLAB 7.3 MAT-file"):
		return input.ErrCutShort.Error()
	case starts("# Created by Octave", "Octave-1-"):
		return "this is Octave's own format; load it and save it again with save('-v7', 'file.mat')"
	case starts("fLaC", "OggS", "ID3\x03", "ID3\x04"):
		return "this sound format cannot be read; convert it to WAV"
	case starts("version https://git-lfs"):
		return "this is a Git LFS pointer; fetch the file itself with git lfs pull"
	case starts("<!DOCTYPE", "<!doctype", "<html", "<?xml", "%PDF-"):
		return "this is a web page or a document; download or export the data as CSV"
	}
	return ""
}

// isTar looks for the mark of POSIX or GNU tar, which follows the first name.
func isTar(head []byte) bool {
	const markAt = 257
	mark := head[min(len(head), markAt):]
	return bytes.HasPrefix(mark, []byte("ustar\x00")) || bytes.HasPrefix(mark, []byte("ustar  \x00"))
}
