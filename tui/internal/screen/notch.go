package screen

import (
	"math"

	"gapscope/internal/base/text"
)

// Notch is the factor of one key press: a tenth of a decade, which for στ‖A‖² lands
// between the limits 1 and 4/3.
const Notch = 1.2589254117941673

// Stepped returns value after a key press in a direction: scaled by the factor, rounded
// to so many digits, and kept far from overflow.
func Stepped(value, factor float64, direction, digits int) float64 {
	return min(1e100, max(1e-100, text.Round(value*math.Pow(factor, float64(direction)), digits)))
}
