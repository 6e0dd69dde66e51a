// Package matlab reads MAT-files of versions 5 to 7.
package matlab

import (
	"bufio"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"gapscope/internal/files/formats/array"
	"gapscope/internal/files/formats/input"
)

// The header is a description, a version and a byte-order mark.
const (
	versionAt   = 124
	byteOrderAt = 126
	headerSize  = 128
	// version5 stands for versions 5 to 7. Version 7.3 is HDF5.
	version5 = 0x100
)

// tagBytes is the length of an element's type and size.
const tagBytes = 8

// maxVariables is far above any workspace, and bounds the time to list one.
const maxVariables = 1 << 16

// Recognise reports whether a file starts like a MAT-file of version 5 or later.
func Recognise(head []byte) bool {
	endings := []string{"\x00\x01IM", "\x01\x00MI", "\x00\x02IM", "\x02\x00MI"}
	return len(head) >= headerSize && slices.Contains(endings, string(head[versionAt:headerSize]))
}

// Read reads the named variable. An empty name stands for the only numeric one.
func Read(file *io.SectionReader, name string) (*array.Array, error) {
	var head [headerSize]byte
	if _, err := file.ReadAt(head[:], 0); err != nil || !Recognise(head[:]) {
		return nil, input.ErrCutShort
	}
	var order binary.ByteOrder = binary.LittleEndian
	if head[byteOrderAt] == 'M' {
		order = binary.BigEndian
	}
	if order.Uint16(head[versionAt:]) != version5 {
		return nil, errors.New("MAT-files of version 7.3 cannot be read; in MATLAB, load it and save it again with save('file.mat', '-v7')")
	}
	at, err := find(file, order, name)
	if err != nil {
		return nil, err
	}
	v, _, err := open(file, order, at)
	if err != nil {
		return nil, err
	}
	a, err := v.read()
	if err != nil {
		return nil, err
	}
	// Reading on to the end makes zlib verify its checksum.
	if _, err := io.CopyN(io.Discard, v.r, v.left+1); !errors.Is(err, io.EOF) {
		return nil, input.ErrCutShort
	}
	return a, nil
}

// find returns the offset of a variable.
func find(file *io.SectionReader, order binary.ByteOrder, name string) (int64, error) {
	var names, numericNames []string
	var offsets, numericOffsets []int64
	for at := int64(headerSize); at < file.Size(); {
		v, next, err := open(file, order, at)
		if err != nil {
			return 0, err
		}
		// MATLAB keeps the insides of objects in a variable without a name.
		if v.name != "" {
			names = append(names, v.name)
			offsets = append(offsets, at)
			if v.numeric() {
				numericNames = append(numericNames, v.name)
				numericOffsets = append(numericOffsets, at)
			}
		}
		if _, err := input.Count(maxVariables, "variables", len(names)); err != nil {
			return 0, err
		}
		at = next
	}
	if name == "" && numericNames != nil {
		names, offsets = numericNames, numericOffsets
	}
	k, err := input.Choose("variable", name, names)
	if err != nil {
		return 0, err
	}
	return offsets[k], nil
}

// open reads the heading of the variable at an offset, and finds the next one.
func open(file *io.SectionReader, order binary.ByteOrder, at int64) (*variable, int64, error) {
	s := &stream{r: io.NewSectionReader(file, at, tagBytes), order: order, left: file.Size() - at}
	kind, size, err := s.tag()
	if err != nil {
		return nil, 0, err
	}
	next := at + tagBytes + size
	s.r = bufio.NewReader(io.NewSectionReader(file, at+tagBytes, size))
	s.left = size
	if kind == typeCompressed {
		s.r, err = zlib.NewReader(s.r)
		if err != nil {
			return nil, 0, input.ErrCutShort
		}
		s.left = size * input.DeflateRatio
		kind, size, err = s.tag()
		if err != nil {
			return nil, 0, err
		}
		s.left = size
	}
	if kind != typeMatrix {
		return nil, 0, input.ErrCutShort
	}
	v := &variable{stream: s}
	return v, next, v.readHeading()
}
