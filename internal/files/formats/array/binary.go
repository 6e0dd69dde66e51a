package array

import (
	"encoding/binary"
	"io"
	"math"
	"slices"

	"gapscope/internal/files/formats/input"
)

// chunk is how many numbers are converted at a time: few enough to stay in cache.
const chunk = 4096

// Kind is a family of binary numbers, lettered as NumPy does.
type Kind byte

// The families of real numbers.
const (
	Signed   Kind = 'i'
	Unsigned Kind = 'u'
	Float    Kind = 'f'
	// Boolean numbers are decoded as Unsigned ones.
	Boolean Kind = 'b'
)

// Type is the layout of a binary number.
type Type struct {
	Kind      Kind
	Size      int
	BigEndian bool
}

// Valid reports whether Decode knows the type.
func (t Type) Valid() bool {
	if t.Kind == Float {
		return slices.Contains([]int{2, 4, 8, 12, 16}, t.Size)
	}
	return (t.Kind == Signed || t.Kind == Unsigned) && t.Size >= 1 && t.Size <= 8
}

// White is the top of the type's range if pictures are scaled by it, and otherwise 0.
func (t Type) White() float64 {
	if t.Kind == Unsigned && t.Size <= 2 {
		return float64(int(1)<<(8*t.Size) - 1)
	}
	return 0
}

// Read reads an array's entries into C order. It allocates nothing unless
// they are within the limit and fit into room, the most bytes that r can yield.
func (t Type) Read(r io.Reader, room int64, shape []int, columnMajor bool) ([]float64, error) {
	n, err := input.Count(input.MaxValues, "numbers", shape...)
	if err != nil {
		return nil, err
	}
	if int64(n)*int64(t.Size) > room {
		return nil, input.Overclaim("numbers", shape...)
	}
	values, err := Zeros(n)
	if err != nil {
		return nil, err
	}
	raw := make([]byte, min(n, chunk)*t.Size)
	var order *transposer
	if columnMajor && len(squeeze(shape)) > 1 {
		order = newTransposer(shape)
	}
	for done := 0; done < n; done += chunk {
		count := min(chunk, n-done)
		if _, err := io.ReadFull(r, raw[:count*t.Size]); err != nil {
			return nil, input.ErrCutShort
		}
		if order == nil {
			t.Decode(values[done:done+count], raw)
		} else {
			t.Decode(order.pending[:count], raw)
			order.scatter(values, count)
		}
	}
	return values, nil
}

// Decode fills dst from the numbers at the start of raw, which it may overwrite.
func (t Type) Decode(dst []float64, raw []byte) {
	if t.BigEndian {
		for number := range slices.Chunk(raw[:len(dst)*t.Size], t.Size) {
			slices.Reverse(number)
		}
	}
	le := binary.LittleEndian
	switch {
	case t.Kind != Float:
		t.decodeIntegers(dst, raw)
	case t.Size == 8:
		for k := range dst {
			dst[k] = math.Float64frombits(le.Uint64(raw[8*k:]))
		}
	case t.Size == 4:
		for k := range dst {
			dst[k] = float64(math.Float32frombits(le.Uint32(raw[4*k:])))
		}
	case t.Size == 2:
		for k := range dst {
			dst[k] = half(le.Uint16(raw[2*k:]))
		}
	default:
		for k := range dst {
			dst[k] = extended(le.Uint16(raw[t.Size*k+8:]), le.Uint64(raw[t.Size*k:]))
		}
	}
}

func (t Type) decodeIntegers(dst []float64, raw []byte) {
	spare := 64 - 8*t.Size
	for k := range dst {
		var top uint64
		for _, b := range raw[k*t.Size : (k+1)*t.Size] {
			top = top>>8 | uint64(b)<<56
		}
		if t.Kind == Signed {
			dst[k] = float64(int64(top) >> spare)
		} else {
			dst[k] = float64(top >> spare)
		}
	}
}

// half converts IEEE 754 binary16.
func half(bits uint16) float64 {
	const allOnes, bias, fractionBits = 0x1f, 15, 10
	sign := 1 - 2*float64(bits>>15)
	exponent := int(bits >> fractionBits & allOnes)
	fraction := float64(bits & (1<<fractionBits - 1))
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, 1-bias-fractionBits)
	case exponent < allOnes:
		return sign * math.Ldexp(1<<fractionBits+fraction, exponent-bias-fractionBits)
	case fraction == 0:
		return sign * math.Inf(1)
	}
	return math.NaN()
}

// extended converts the 80-bit format of x86, whose leading 1 is stored.
func extended(top uint16, mantissa uint64) float64 {
	const allOnes, bias, fractionBits = 0x7fff, 16383, 63
	sign := 1 - 2*float64(top>>15)
	exponent := int(top & allOnes)
	// The leading bit is 0 in a subnormal number, and in no other.
	isInvalid := (mantissa>>fractionBits == 0) != (exponent == 0)
	if isInvalid || exponent == allOnes && mantissa<<1 != 0 {
		return math.NaN()
	}
	return sign * math.Ldexp(float64(mantissa), exponent-bias-fractionBits)
}

// transposer walks a C-order array with the first index running fastest.
type transposer struct {
	shape, stride, index []int
	at                   int
	pending              [chunk]float64
}

func newTransposer(shape []int) *transposer {
	t := &transposer{shape: shape, stride: make([]int, len(shape)), index: make([]int, len(shape))}
	stride := 1
	for axis, d := range slices.Backward(shape) {
		t.stride[axis] = stride
		stride *= d
	}
	return t
}

func (t *transposer) scatter(dst []float64, count int) {
	for _, v := range t.pending[:count] {
		dst[t.at] = v
		for axis, d := range t.shape {
			t.at += t.stride[axis]
			t.index[axis]++
			if t.index[axis] < d {
				break
			}
			t.at -= d * t.stride[axis]
			t.index[axis] = 0
		}
	}
}
