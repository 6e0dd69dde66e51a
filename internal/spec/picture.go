package spec

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// The most that a kernel given by its name may measure, in pixels.
const widestGaussian, longestMotion = 200, 1000

// The values of Input.Edges.
const MirroredEdges, FreeEdges = "mirror", "free"

// Kernel is a blur that goes by a name. Either Deviation or Length is set.
type Kernel struct{ Deviation, Length, Degrees float64 }

// IsNamedKernel reports whether the value of --kernel is a name, and not a file.
func IsNamedKernel(typed string) bool {
	name, _, _ := strings.Cut(strings.ToLower(typed), ":")
	return name == "gaussian" || name == "motion"
}

// ParseKernel reads "gaussian:S" or "motion:LENGTH:DEGREES".
func ParseKernel(typed string) (Kernel, error) {
	words := strings.Split(strings.ToLower(typed), ":")
	var v []float64
	for _, word := range words[1:] {
		number, err := strconv.ParseFloat(strings.TrimSpace(word), 64)
		if err != nil || math.IsInf(number, 0) {
			number = math.NaN()
		}
		v = append(v, number)
	}
	if words[0] == "gaussian" {
		if len(v) != 1 || !(v[0] > 0 && v[0] <= widestGaussian) {
			return Kernel{}, fmt.Errorf("the deviation must lie above 0 and up to %d pixels, as in gaussian:1.5", widestGaussian)
		}
		return Kernel{Deviation: v[0]}, nil
	}
	if len(v) != 2 || !(v[0] >= 1 && v[0] <= longestMotion) || math.IsNaN(v[1]) {
		return Kernel{}, fmt.Errorf("give a length from 1 to %d pixels and an angle in degrees, as in motion:9:30", longestMotion)
	}
	return Kernel{Length: v[0], Degrees: v[1]}, nil
}

// kernelValue is a [File], unless the kernel goes by a name.
func kernelValue(s *Spec) Value {
	if IsNamedKernel(s.Kernel) {
		return (*Text)(&s.Kernel)
	}
	return (*File)(&s.Kernel)
}

// ParseShape reads "HxW".
func ParseShape(typed string) (height, width int, err error) {
	down, across, _ := strings.Cut(strings.NewReplacer("X", "x", "×", "x", " ", "").Replace(typed), "x")
	h, errH := strconv.ParseInt(down, 10, 32)
	w, errW := strconv.ParseInt(across, 10, 32)
	if errH != nil || errW != nil || h < 1 || w < 1 {
		return 0, 0, errors.New("write the height and the width in pixels, such as 48x64")
	}
	return int(h), int(w), nil
}
