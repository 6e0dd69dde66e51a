package formats

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"gapscope/internal/files/formats/input"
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
		}
		if err != nil {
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
		r = f.Stdin
		s.content = redirected(f.Stdin)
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
