package numpy

import (
	"archive/zip"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"gapscope/internal/files/formats/array"
	"gapscope/internal/files/formats/input"
)

type archive struct {
	size    int64
	names   []string
	members []*zip.File
}

// ReadArchive reads one array of a .npz file of the given size, or the matrix
// that scipy.sparse.save_npz spread over several.
func ReadArchive(z *zip.Reader, size int64, variable string) (*array.Array, error) {
	a := archive{size: size}
	for _, member := range z.File {
		if name, ok := strings.CutSuffix(member.Name, ".npy"); ok {
			a.names = append(a.names, name)
			a.members = append(a.members, member)
		}
	}
	if variable == "" && a.has("format") && a.has("shape") && a.has("data") {
		return a.sparse()
	}
	return a.read(variable)
}

func (a archive) has(name string) bool { return slices.Contains(a.names, name) }

func (a archive) open(name string) (io.Reader, int64, error) {
	k, err := input.Choose("array", name, a.names)
	if err != nil {
		return nil, 0, err
	}
	size, err := input.Unpacked(a.members[k], a.size)
	if err != nil {
		return nil, 0, err
	}
	// A member holds no resource but memory, so it needs no closing.
	r, err := a.members[k].Open()
	if err != nil {
		return nil, 0, input.ErrCutShort
	}
	return r, size, nil
}

func (a archive) read(name string) (*array.Array, error) {
	r, size, err := a.open(name)
	if err != nil {
		return nil, err
	}
	return Read(r, size)
}

// count returns how many numbers an array's member has room for. A fault gives 0,
// and is left for read to report.
func (a archive) count(name string) int {
	r, size, err := a.open(name)
	if err != nil {
		return 0
	}
	h, err := readHeader(r)
	if err != nil || h.element.Size == 0 {
		return 0
	}
	return int(size-h.length) / h.element.Size
}

// layout reads the word, in bytes or in UTF-32, that names a sparse format.
func (a archive) layout() (string, error) {
	r, _, err := a.open("format")
	if err != nil {
		return "", err
	}
	if _, err := readHeader(r); err != nil {
		return "", err
	}
	const longest = 64
	word, err := io.ReadAll(io.LimitReader(r, longest))
	if err != nil {
		return "", input.ErrCutShort
	}
	return strings.ReplaceAll(string(word), "\x00", ""), nil
}

func (a archive) sparse() (*array.Array, error) {
	layout, err := a.layout()
	if err != nil {
		return nil, err
	}
	names := []string{"shape", "indptr", "indices", "data"}
	if layout == "coo" && a.has("row") {
		names = []string{"shape", "row", "col", "data"}
	} else if layout != "csr" && layout != "csc" {
		return nil, fmt.Errorf("this sparse layout, %s, cannot be read; convert the matrix with .tocsr() and save it again",
			input.Quote(layout))
	}
	if err := array.CheckStored(a.count("data")); err != nil {
		return nil, err
	}
	var parts [4][]float64
	for k, name := range names {
		part, err := a.read(name)
		if err != nil {
			return nil, err
		}
		parts[k] = part.Values
	}
	shape := parts[0]
	if len(shape) == 1 {
		shape = []float64{1, shape[0]}
	}
	if len(shape) != 2 || !array.IsIndex(shape[0], math.MaxInt) || !array.IsIndex(shape[1], math.MaxInt) {
		return nil, input.ErrCutShort
	}
	rows, cols := int(shape[0]), int(shape[1])
	switch layout {
	case "coo":
		return array.Coordinates(rows, cols, parts[1], parts[2], parts[3])
	case "csr":
		return array.CompressedRows(rows, cols, parts[1], parts[2], parts[3])
	}
	return array.CompressedColumns(rows, cols, parts[1], parts[2], parts[3])
}
