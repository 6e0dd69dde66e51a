package formats

import (
	"io"

	"gapscope/internal/files/formats/input"
)

const pieceSize = 1 << 16

// pieces holds a stream in parts of pieceSize bytes, so that it grows without being copied.
type pieces struct {
	parts [][]byte
	size  int
	// full is set once a part did not fit in memory. Further bytes are only counted.
	full bool
}

func (p *pieces) Write(src []byte) (int, error) {
	for done := 0; done < len(src) && !p.full; {
		at := (p.size + done) % pieceSize
		if at == 0 {
			p.parts = append(p.parts, make([]byte, pieceSize))
			p.full = input.CheckContents(pieceSize, p.size) != nil
		}
		done += copy(p.parts[len(p.parts)-1][at:], src[done:])
	}
	p.size += len(src)
	return len(src), nil
}

// ReadAt relies on a section reader to keep it within the size.
func (p *pieces) ReadAt(dst []byte, at int64) (n int, err error) {
	for n < len(dst) {
		from := int(at) + n
		n += copy(dst[n:], p.parts[from/pieceSize][from%pieceSize:])
	}
	return n, nil
}

// buffer takes a stream into memory.
func (s *source) buffer(r io.Reader) error {
	var p pieces
	_, err := io.Copy(&p, io.LimitReader(r, input.MaxBytes+1))
	switch {
	case err != nil:
		return err
	case p.size > input.MaxBytes:
		return input.ErrTooLong
	case p.full:
		return input.NoRoom(p.size-pieceSize*(len(p.parts)-1), p.size)
	}
	s.content = io.NewSectionReader(&p, 0, int64(p.size))
	return nil
}
