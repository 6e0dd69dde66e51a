package kernel

import (
	"math"
	"unsafe"
)

// A narrow matrix has 16-bit entries. It is cut into panels of Panel columns, and a panel lists,
// for each pair of rows, one word for each column: the first row's entry in its low half.
const (
	Panel = 32
	// Group is how many vectors share a pass over a panel. They are packed in the same way.
	Group = 8
)

// NewWords returns n zeros, [OnHugePages].
func NewWords(n int) []int32 {
	storage := OnHugePages(make([]float64, (n+1)/2))
	return unsafe.Slice((*int32)(unsafe.Pointer(unsafe.SliceData(storage))), n)
}

// Pack rounds two rows, times a scale for each column, into dst. The results must fit 16 bits.
func Pack(dst []int32, first, second, scale []float64) {
	mustMatch(len(dst), len(first))
	mustMatch(len(dst), len(second))
	mustMatch(len(dst), len(scale))
	pack(dst, first, second, scale)
}

// PanelSums is the least, the greatest and the last of some products with each column of a panel.
type PanelSums struct{ Least, Most, Last [Panel]int32 }

// EnclosePanel takes the products of a panel with a group of vectors into sums. They are exact,
// provided that they fit 32 bits.
func EnclosePanel(sums *PanelSums, panel, vectors []int32) {
	pairs := len(vectors) / Group
	mustMatch(len(panel), pairs*Panel)
	if pairs == 0 {
		panic("kernel: a panel has no rows")
	}
	enclosePanel(sums, panel, vectors)
}

func packPlain(dst []int32, first, second, scale []float64) {
	for j, s := range scale {
		low, high := int32(math.RoundToEven(first[j]*s)), int32(math.RoundToEven(second[j]*s))
		dst[j] = low&0xffff | high<<16
	}
}

func enclosePanelPlain(sums *PanelSums, panel, vectors []int32) {
	for t := range Group {
		sums.Last = [Panel]int32{}
		for i := range len(panel) / Panel {
			weights := vectors[i*Group+t]
			low, high := int32(int16(weights)), weights>>16
			for j, entries := range (*[Panel]int32)(panel[i*Panel:]) {
				sums.Last[j] += low*int32(int16(entries)) + high*(entries>>16)
			}
		}
		for j, sum := range sums.Last {
			sums.Least[j], sums.Most[j] = min(sums.Least[j], sum), max(sums.Most[j], sum)
		}
	}
}
