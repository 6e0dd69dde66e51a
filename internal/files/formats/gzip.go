package formats

import (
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

// gunzip replaces gzip-compressed content by what it holds, if that is of a known
// format and at most limit bytes. The size in gzip's trailer wraps at 4 GiB and
// is lost when a file is cut, so a first pass measures it and keeps nothing.
func (s *source) gunzip(limit int64) error {
	packed := s.content
	z, err := gzip.NewReader(io.NewSectionReader(packed, 0, packed.Size()))
	if err != nil {
		return input.ErrCutShort
	}
	head, err := io.ReadAll(io.LimitReader(z, input.HeadSize))
	if err != nil {
		return input.ErrCutShort
	}
	if s.format, err = identify(head, s.extension); err != nil {
		return input.At("after gunzip", err)
	}
	rest, err := io.Copy(io.Discard, io.LimitReader(z, limit))
	size := int64(len(head)) + rest
	switch {
	case err != nil:
		return input.ErrCutShort
	case size > limit:
		return input.At("after gunzip", input.ErrTooLong)
	}
	if err := input.CheckContents(int(size), int(size)); err != nil {
		return err
	}
	all := make([]byte, size)
	if err = z.Reset(io.NewSectionReader(packed, 0, packed.Size())); err == nil {
		_, err = io.ReadFull(z, all)
	}
	s.content = io.NewSectionReader(bytes.NewReader(all), 0, size)
	return err
}
