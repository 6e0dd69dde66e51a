package matlab

import (
	"fmt"

	"gapscope/internal/files/formats/array"
	"gapscope/internal/files/formats/input"
)

// Array classes. Those from sparse to uint64 hold numbers.
const (
	classCell   = 1
	classStruct = 2
	classChar   = 4
	classSparse = 5
	classUint8  = 9
	classUint16 = 11
	classUint64 = 15
	classOpaque = 17
)

// Bits of the array flags.
const (
	flagLogical = 1 << 9
	flagComplex = 1 << 11
)

// variable is a matrix element whose heading has been read.
type variable struct {
	*stream
	class byte
	flags uint32
	shape []int
	name  string
}

func (v *variable) numeric() bool { return v.class >= classSparse && v.class <= classUint64 }

func (v *variable) readHeading() error {
	flags, err := v.short()
	if err != nil || len(flags) != 8 {
		return input.ErrCutShort
	}
	v.flags = v.order.Uint32(flags)
	// Tables, strings and other objects have no dimensions here.
	v.class = byte(v.flags)
	if v.class != classOpaque {
		dims, err := v.short()
		if err != nil || len(dims) < 8 {
			return input.ErrCutShort
		}
		for ; len(dims) >= 4; dims = dims[4:] {
			v.shape = append(v.shape, int(int32(v.order.Uint32(dims))))
		}
	}
	name, err := v.short()
	v.name = string(name)
	return err
}

func (v *variable) read() (*array.Array, error) {
	name := input.Quote(v.name)
	switch {
	case v.class == classStruct:
		return nil, fmt.Errorf("%s is a struct; save its fields as variables with save('file.mat', '-struct', %s)", name, name)
	case v.class == classCell:
		return nil, fmt.Errorf("%s is a cell array; convert it with cell2mat and save it again", name)
	case v.class == classChar:
		return nil, fmt.Errorf("%s is text; pick a variable that holds numbers", name)
	case !v.numeric():
		return nil, fmt.Errorf("%s is a table or another object; save it as a plain array, or with writetable", name)
	case v.flags&flagComplex != 0:
		return nil, input.ErrComplex
	case v.class == classSparse:
		return v.readSparse()
	}
	// The stored type may be narrower than the class, which alone sets the range.
	stored, size, err := v.numbers()
	if err != nil {
		return nil, err
	}
	a := &array.Array{Shape: v.shape}
	a.Values, err = stored.Read(v, size, v.shape, true)
	if err != nil {
		return nil, err
	}
	switch {
	case int64(len(a.Values)*stored.Size) != size:
		return nil, input.ErrCutShort
	case v.flags&flagLogical != 0:
		a.Stored = array.Type{Kind: array.Boolean, Size: 1}
	case v.class == classUint8:
		a.Stored = array.Type{Kind: array.Unsigned, Size: 1}
	case v.class == classUint16:
		a.Stored = array.Type{Kind: array.Unsigned, Size: 2}
	}
	return a, nil
}

func (v *variable) readSparse() (*array.Array, error) {
	if len(v.shape) != 2 {
		return nil, input.ErrCutShort
	}
	const rowIndices, columnStarts, values = 0, 1, 2
	var parts [3][]float64
	for k := range parts {
		stored, size, err := v.numbers()
		if err != nil {
			return nil, err
		}
		// MATLAB tags the values of a logical matrix as doubles, but stores bytes.
		if k == values && v.flags&flagLogical != 0 && size <= int64(len(parts[rowIndices])) {
			stored = array.Type{Kind: array.Unsigned, Size: 1}
		}
		count := int(size) / stored.Size
		if err := array.CheckSparse(v.shape[0], v.shape[1], count); err != nil {
			return nil, err
		}
		if k == rowIndices {
			if err := array.CheckStored(count); err != nil {
				return nil, err
			}
		}
		parts[k], err = stored.Read(v, size, []int{count}, false)
		if err != nil {
			return nil, err
		}
	}
	return array.CompressedColumns(v.shape[0], v.shape[1], parts[columnStarts], parts[rowIndices], parts[values])
}
