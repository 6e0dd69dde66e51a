package matlab

import (
	"encoding/binary"
	"io"

	"gapscope/internal/files/formats/array"
	"gapscope/internal/files/formats/input"
)

// The types of data element that hold other elements.
const (
	typeMatrix     = 14
	typeCompressed = 15
)

// numberTypes has the types of data element that hold numbers, miINT8 to miUINT64.
var numberTypes = map[uint32]array.Type{
	1:  {Kind: array.Signed, Size: 1},
	2:  {Kind: array.Unsigned, Size: 1},
	3:  {Kind: array.Signed, Size: 2},
	4:  {Kind: array.Unsigned, Size: 2},
	5:  {Kind: array.Signed, Size: 4},
	6:  {Kind: array.Unsigned, Size: 4},
	7:  {Kind: array.Float, Size: 4},
	9:  {Kind: array.Float, Size: 8},
	12: {Kind: array.Signed, Size: 8},
	13: {Kind: array.Unsigned, Size: 8},
}

// stream reads data elements: a tag with a type and a size, then the data,
// padded to a multiple of eight bytes.
type stream struct {
	r     io.Reader
	order binary.ByteOrder
	// left is the most that r can still yield.
	left int64
	// padding is what remains of the last element.
	padding int64
}

func (s *stream) Read(p []byte) (int, error) {
	n, err := s.r.Read(p)
	s.left -= int64(n)
	return n, err
}

func (s *stream) word() (uint32, error) {
	var raw [4]byte
	if _, err := io.ReadFull(s, raw[:]); err != nil {
		return 0, input.ErrCutShort
	}
	return s.order.Uint32(raw[:]), nil
}

// tag moves on to the next element's data.
func (s *stream) tag() (kind uint32, size int64, err error) {
	if _, err := io.CopyN(io.Discard, s, s.padding); err != nil {
		return 0, 0, input.ErrCutShort
	}
	kind, err = s.word()
	if err != nil {
		return 0, 0, err
	}
	// Up to four bytes of data may share eight with a short tag.
	size = int64(kind >> 16)
	if size > 4 {
		return 0, 0, input.ErrCutShort
	}
	if size > 0 {
		s.padding = 4 - size
		return kind & 0xffff, size, nil
	}
	length, err := s.word()
	if err != nil {
		return 0, 0, err
	}
	size = int64(length)
	if size > s.left {
		return 0, 0, input.Overclaim("bytes", int(size))
	}
	s.padding = -size & 7
	if kind == typeCompressed || kind == typeMatrix {
		s.padding = 0
	}
	return kind, size, nil
}

// short reads an element that is only ever a few bytes long.
func (s *stream) short() ([]byte, error) {
	const longest = 1 << 12
	_, size, err := s.tag()
	if err != nil || size > longest {
		return nil, input.ErrCutShort
	}
	raw := make([]byte, size)
	if _, err := io.ReadFull(s, raw); err != nil {
		return nil, input.ErrCutShort
	}
	return raw, nil
}

// numbers moves on to an element of numbers, and returns their type and bytes.
func (s *stream) numbers() (array.Type, int64, error) {
	kind, size, err := s.tag()
	if err != nil {
		return array.Type{}, 0, err
	}
	t, known := numberTypes[kind]
	if !known {
		return t, 0, input.ErrCutShort
	}
	t.BigEndian = s.order == binary.BigEndian
	return t, size, nil
}
