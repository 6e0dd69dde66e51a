package formats

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"io"
	"path/filepath"
	"strings"

	"gapscope/internal/files/formats/input"
)

const gzipMagic = "\x1f\x8b"

// unpackedName takes .gz off a file's name.
func unpackedName(path string) string {
	if extension(path) == ".gz" {
		return strings.TrimSuffix(path, filepath.Ext(path))
	}
	return path
}

// usualRatio is above what gzip makes of most tables.
const usualRatio = 16

// gunzip replaces gzip-compressed content by what it holds, if that is of a known
// format and at most limit bytes. Text is unpacked while it is read.
func (s *source) gunzip(limit int64) error {
	u := &unpacker{packed: s.content, limit: limit}
	z, err := u.open()
	if err != nil {
		return err
	}
	head, err := io.ReadAll(io.LimitReader(z, input.HeadSize))
	if err != nil {
		return input.ErrCutShort
	}
	s.format, err = identify(head, s.extension)
	if err != nil {
		return input.At("after gunzip", err)
	}
	u.r = input.Rejoin(head, z)
	if s.format == formatText {
		s.content = nil
		s.stream = u
		return nil
	}
	size, err := u.measure()
	if err == nil {
		err = input.CheckContents(int(size), int(size))
	}
	if err != nil {
		return err
	}
	all := make([]byte, size)
	_, err = io.ReadFull(u, all)
	s.content = io.NewSectionReader(bytes.NewReader(all), 0, size)
	return err
}

// unpacker reads what a gzip file holds. Once that is unusually much for the file's size,
// it is measured, so that a small file cannot take much memory before it is refused.
type unpacker struct {
	packed      *io.SectionReader
	r           io.Reader
	limit, done int64
	measured    bool
}

func (u *unpacker) open() (io.Reader, error) {
	z, err := gzip.NewReader(bufio.NewReaderSize(io.NewSectionReader(u.packed, 0, u.packed.Size()), pieceSize))
	if err != nil {
		return nil, input.ErrCutShort
	}
	return z, nil
}

// measure unpacks the file and keeps nothing. The size in gzip's trailer does not serve:
// it wraps at 4 GiB, and is lost when a file is cut.
func (u *unpacker) measure() (int64, error) {
	z, err := u.open()
	if err != nil {
		return 0, err
	}
	size, err := io.Copy(io.Discard, io.LimitReader(z, u.limit+1))
	u.measured = true
	switch {
	case err != nil:
		return 0, input.ErrCutShort
	case size > u.limit:
		return 0, input.At("after gunzip", input.ErrTooLong)
	}
	return size, nil
}

func (u *unpacker) Read(dst []byte) (int, error) {
	n, err := u.r.Read(dst)
	if err != nil && err != io.EOF {
		return 0, input.ErrCutShort
	}
	u.done += int64(n)
	if !u.measured && u.done > min(u.limit, usualRatio*u.packed.Size()) {
		if _, err := u.measure(); err != nil {
			return 0, err
		}
	}
	return n, err
}
