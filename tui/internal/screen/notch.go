package screen

import (
	"math"

	"gapscope/internal/base/text"
)

// Notch is the factor of one key press: a tenth of a decade, which for στ‖A‖² falls
// between the limits 1 and 4/3.
const Notch = 1.2589254117941673

// A stepped value stays between these, far from underflow and overflow.
const leastStepped, mostStepped = 1e-100, 1e100

// Stepped returns value after a key press in a direction: scaled by the factor, rounded
// to so many digits, and kept far from overflow.
func Stepped(value, factor float64, direction, digits int) float64 {
	scaled := value * math.Pow(factor, float64(direction))
	return min(mostStepped, max(leastStepped, text.Round(scaled, digits)))
}
