package formats

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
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

// source is an open file of a known format.
type source struct {
	// content is nil for text from a pipe or from gzip, which is read once, as stream.
	content             *io.SectionReader
	stream              io.Reader
	format              format
	extension, variable string
}

// open hands the named file to use.
func (f *Files) open(name string, use func(*source) error) error {
	path, variable := SplitName(name)
	s := &source{extension: extension(unpackedName(path)), variable: variable}
	var r io.Reader
	switch {
	case path == "":
		return errors.New("the input file has no name")
	case path != stdinName:
		file, err := os.Open(path)
		if errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%w; check the name and the folder", fs.ErrNotExist)
		} else if err != nil {
			return cause(err)
		}
		defer func() { _ = file.Close() }() // Nothing was written, so nothing can be lost.
		info, err := file.Stat()
		switch {
		case err != nil:
			return cause(err)
		case info.IsDir():
			return errFolder
		case info.Mode().IsRegular() && info.Size() > 0:
			s.content = io.NewSectionReader(file, 0, info.Size())
		}
		r = file
	case f.Stdin == nil:
		return errors.New("it is not available here; name a file")
	case f.stdinUsed.Swap(true):
		return errors.New("it can be read only once; name a file for the other input")
	default:
		r, s.content = f.Stdin, redirected(f.Stdin)
	}
	if err := s.load(r); err != nil {
		return cause(err)
	}
	return use(s)
}

// redirected returns the rest of the file that stands in for standard input, if one does.
func redirected(stdin io.Reader) *io.SectionReader {
	file, ok := stdin.(*os.File)
	if !ok {
		return nil
	}
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	at, err := file.Seek(0, io.SeekCurrent)
	if err != nil || at >= info.Size() {
		return nil
	}
	return io.NewSectionReader(file, at, info.Size()-at)
}

// load identifies the file and, if it is a stream or compressed and is not text, takes it
// into memory. The first bytes are judged alone, so that an endless device is refused
// at once.
func (s *source) load(r io.Reader) error {
	head, err := io.ReadAll(io.LimitReader(r, input.HeadSize))
	if err != nil {
		return err
	}
	packed := bytes.HasPrefix(head, []byte(gzipMagic))
	if !packed {
		s.format, err = identify(head, s.extension)
	}
	switch {
	case err != nil, s.content != nil:
	case !packed && s.format == formatText:
		s.stream = input.Rejoin(head, r)
	default:
		err = s.buffer(input.Rejoin(head, r))
	}
	if err == nil && packed {
		err = s.gunzip(input.MaxBytes)
	}
	return err
}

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
	switch isText := input.IsText(head); {
	case extension == ".mat" && !isText:
		return 0, errors.New("this is a MAT-file of version 4, or a damaged one; in MATLAB, load it and save it again with save('file.mat', '-v7')")
	case kind == data.KindImage, kind == data.KindSound, slices.Contains([]string{".npy", ".npz", ".xlsx", ".xlsm"}, extension):
		return 0, fmt.Errorf("the contents are not those of a %s file; save or copy it again, or correct its extension", extension)
	case !isText:
		return 0, errors.New("this is binary data of an unknown format; use a table (CSV, .xlsx), an array (.npy, .npz, .mtx, .mat), a picture or a WAV file")
	}
	return formatText, nil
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
	mark := head[min(len(head), 257):]
	return bytes.HasPrefix(mark, []byte("ustar\x00")) || bytes.HasPrefix(mark, []byte("ustar  \x00"))
}
