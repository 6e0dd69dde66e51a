package input

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"gapscope/internal/base/memory"
	"gapscope/internal/base/text"
	"gapscope/internal/numeric/kernel"
)

// NumberBytes is the memory that a number or an index takes.
const NumberBytes = 8

// NewNumbers returns n zeros, in huge pages if they are many: to touch as many small ones
// for the first time takes about as long as to read the numbers.
func NewNumbers(n int) []float64 { return kernel.OnHugePages(make([]float64, n)) }

// advisedShare keeps the size that is said to fit below the limit, which varies from run to run.
const advisedShare = 0.9

// shortage is the error for count units, such as pixels, that do not fit in memory.
type shortage struct {
	need, room float64
	count      int
	unit       string
	// partial tells that later steps will add an unknown amount to the need.
	partial bool
}

func (s *shortage) Error() string {
	need, fit := "about", "about"
	if s.partial {
		need, fit = "at least", "at most"
	}
	fitting := advisedShare * float64(s.count) * s.room / s.need
	return fmt.Sprintf("its %s %s need %s %s of memory, and %s is free; %s %s would fit",
		rounded(float64(s.count)), s.unit, need, text.Bytes(s.need), text.Bytes(s.room), fit, rounded(fitting))
}

// rounded writes a count to two digits.
func rounded(count float64) string {
	if count >= 1e6 {
		return text.Number(count/1e6, 2) + " million"
	}
	step := math.Pow10(max(0, len(strconv.Itoa(int(count)))-2))
	return text.Count(int(step * math.Round(count/step)))
}

// CheckMemory refuses count units, such as pixels, unless so many more bytes fit.
// The bytes include large temporary copies, whose address space may not be reused.
func CheckMemory(bytes, count int, unit string) error {
	if room := memory.Room(float64(bytes)); room < float64(bytes) {
		return &shortage{need: float64(bytes), room: room, count: count, unit: unit}
	}
	return nil
}

// CheckContents is [CheckMemory] for contents that have yet to be parsed, of a size in bytes.
func CheckContents(bytes, size int) error {
	if memory.Room(float64(bytes)) < float64(bytes) {
		return NoRoom(bytes, size)
	}
	return nil
}

// NoRoom is the error of [CheckContents].
func NoRoom(bytes, size int) error {
	room := memory.Room(0)
	return &shortage{need: max(room, float64(bytes)), room: room, count: size, unit: "bytes", partial: true}
}

// IsShortage reports whether err is a refusal for lack of memory.
func IsShortage(err error) bool {
	_, is := errors.AsType[*shortage](err)
	return is
}

// Overall restates a shortage in one step of a reader as that of all its steps so far.
// The reader must have let go of its data. Other errors pass through.
func Overall(err error) error {
	s, is := errors.AsType[*shortage](err)
	if !is {
		return err
	}
	released := max(0, memory.Room(math.Inf(1))-s.room)
	s.need += released
	s.room += released
	return s
}
