// Package numpy reads .npy and .npz files, and writes .npy.
//
// It does not use npyio, whose reader allocates whatever a header claims,
// panics on a malformed header, lacks format 3.0 and misreads subnormal
// half-precision numbers.
package numpy

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gapscope/internal/files/formats/array"
	"gapscope/internal/files/formats/input"
)

// Magic starts every .npy file.
const Magic = "\x93NUMPY"

// maxHeader is far above the header of any array of plain numbers.
const maxHeader = 1 << 16

// maxRank is NumPy's own limit.
const maxRank = 64

// The kinds of element that get an error of their own. Records have no letter.
const (
	kindComplex array.Kind = 'c'
	kindRecord  array.Kind = 0
)

// A file starts with the magic, two bytes for the version, and the length of the dictionary that follows.
const (
	versionAt = len(Magic)
	lengthAt  = versionAt + 2
	// That length has two bytes in version 1, and four in later ones.
	shortPrefix = lengthAt + 2
	longPrefix  = lengthAt + 4
	// alignment is that of the data, which the dictionary is padded to.
	alignment = 64
)

// writtenNumbers is how many numbers are written at a time.
const writtenNumbers = 8192

var (
	typeField  = regexp.MustCompile(`['"]descr['"]\s*:\s*(?:\[|['"]([<>|=]?)([A-Za-z?])(\d*)[^'"]*['"])`)
	orderField = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeField = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\dL,\s]*)\)`)
	digits     = regexp.MustCompile(`\d+`)
)

type header struct {
	element     array.Type
	columnMajor bool
	shape       []int
	// length counts the bytes before the data.
	length int64
}

func readHeader(r io.Reader) (*header, error) {
	var start [longPrefix]byte
	if _, err := io.ReadFull(r, start[:shortPrefix]); err != nil || string(start[:versionAt]) != Magic {
		return nil, input.ErrCutShort
	}
	h := &header{length: int64(shortPrefix)}
	switch start[versionAt] {
	case 1:
	case 2, 3:
		if _, err := io.ReadFull(r, start[shortPrefix:]); err != nil {
			return nil, input.ErrCutShort
		}
		h.length = int64(longPrefix)
	default:
		return nil, fmt.Errorf("version %d of the .npy format is unknown; save the array again with numpy.save", start[versionAt])
	}
	length := binary.LittleEndian.Uint32(start[lengthAt:])
	if length > maxHeader {
		return nil, input.ErrCutShort
	}
	dictionary := make([]byte, length)
	if _, err := io.ReadFull(r, dictionary); err != nil {
		return nil, input.ErrCutShort
	}
	h.length += int64(length)
	return h, h.parse(string(dictionary))
}

func (h *header) parse(dictionary string) error {
	element := typeField.FindStringSubmatch(dictionary)
	order := orderField.FindStringSubmatch(dictionary)
	shape := shapeField.FindStringSubmatch(dictionary)
	if element == nil || order == nil || shape == nil {
		return input.ErrCutShort
	}
	if element[2] != "" {
		size, _ := strconv.Atoi(element[3]) // Objects have no size.
		h.element = array.Type{Kind: array.Kind(element[2][0]), Size: size, BigEndian: element[1] == ">"}
	}
	h.columnMajor = order[1] == "True"
	for _, field := range digits.FindAllString(shape[1], -1) {
		d, err := strconv.Atoi(field)
		if err != nil || len(h.shape) == maxRank {
			return input.ErrCutShort
		}
		h.shape = append(h.shape, d)
	}
	return nil
}

// Read reads a .npy file of the given size.
func Read(r io.Reader, size int64) (*array.Array, error) {
	h, err := readHeader(r)
	if err != nil {
		return nil, err
	}
	a := &array.Array{Shape: h.shape, Stored: h.element}
	element := h.element
	switch element.Kind {
	case array.Boolean:
		element.Kind = array.Unsigned
	case kindComplex:
		return nil, input.ErrComplex
	case kindRecord:
		return nil, errors.New("the array holds records; save plain numbers, or a CSV file to keep the names")
	}
	if !element.Valid() {
		return nil, errors.New("the array holds objects, text or dates; " +
			"save it as numbers with .astype(float), or with scipy.sparse.save_npz if it is sparse")
	}
	if element.Size > 8 {
		a.Notes = []string{"read the long doubles as x86 stores them, and rounded them to double precision"}
	}
	a.Values, err = element.Read(r, size-h.length, h.shape, h.columnMajor)
	if err != nil {
		return nil, err
	}
	// Reading on to the end also makes an archive verify its checksum.
	if n, err := io.CopyN(io.Discard, r, 1); n > 0 {
		a.Notes = append(a.Notes, "read the first array; the file has more after it")
	} else if !errors.Is(err, io.EOF) {
		return nil, input.ErrCutShort
	}
	return a, nil
}

// Write writes little-endian float64 values in C order.
func Write(w io.Writer, shape []int, values []float64) error {
	n, err := input.Count(math.MaxInt, "numbers", shape...)
	if err != nil || n != len(values) || len(shape) > maxRank {
		return fmt.Errorf("%d numbers do not make an array of %s", len(values), input.Shape(shape...))
	}
	var dims string
	for _, d := range shape {
		dims += strconv.Itoa(d) + ", "
	}
	dictionary := "{'descr': '<f8', 'fortran_order': False, 'shape': (" + strings.TrimSpace(dims) + "), }"
	dictionary += strings.Repeat(" ", alignment-1-(shortPrefix+len(dictionary))%alignment) + "\n"
	buffer := binary.LittleEndian.AppendUint16([]byte(Magic+"\x01\x00"), uint16(len(dictionary)))
	if _, err := w.Write(append(buffer, dictionary...)); err != nil {
		return err
	}
	for part := range slices.Chunk(values, writtenNumbers) {
		buffer = buffer[:0]
		for _, v := range part {
			buffer = binary.LittleEndian.AppendUint64(buffer, math.Float64bits(v))
		}
		if _, err := w.Write(buffer); err != nil {
			return err
		}
	}
	return nil
}
