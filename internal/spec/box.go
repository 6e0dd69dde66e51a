package spec

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// BoxMode says where the a-priori bounds come from.
type BoxMode int

const (
	// BoxDefault leaves them to the problem. In resolved settings it means that
	// they are derived from the data, or come from files.
	BoxDefault BoxMode = iota
	// BoxNone is no bounds.
	BoxNone
	// BoxBounds is Lower ≤ x ≤ Upper.
	BoxBounds
)

// Box is the --box flag.
type Box struct {
	Mode         BoxMode
	Lower, Upper float64
	// Iterative is set for the box of a version 1 experiment, which an exact solver goes without.
	Iterative bool
}

// Bounds returns the box from lower to upper.
func Bounds(lower, upper float64) Box { return Box{Mode: BoxBounds, Lower: lower, Upper: upper} }

// ParseBox reads "L:U", where a side may be empty or infinite, "none", or "".
func ParseBox(s string) (Box, error) {
	switch strings.ToLower(s) {
	case "":
		return Box{}, nil
	case "none":
		return Box{Mode: BoxNone}, nil
	}
	sides := strings.Split(s, ":")
	if len(sides) != 2 {
		return Box{}, fmt.Errorf("--box=%q is not L:U or none", s)
	}
	bounds := []float64{math.Inf(-1), math.Inf(1)}
	for i, side := range sides {
		side = strings.TrimSpace(side)
		if side == "" {
			continue
		}
		var err error
		bounds[i], err = strconv.ParseFloat(side, 64)
		if err != nil {
			return Box{}, fmt.Errorf("--box: %q is not a number", side)
		}
	}
	box := Bounds(bounds[0], bounds[1])
	return box, box.Check()
}

// Set implements [Value].
func (b *Box) Set(typed string) (err error) {
	*b, err = ParseBox(typed)
	return err
}

// Check reports bounds that hold no value.
func (b Box) Check() error {
	holdsValue := b.Lower <= b.Upper && !math.IsInf(b.Lower, 1) && !math.IsInf(b.Upper, -1)
	if b.Mode == BoxBounds && !holdsValue {
		return fmt.Errorf("the box %s is empty; the lower bound must not exceed the upper", b)
	}
	return nil
}

// String returns what ParseBox reads.
func (b Box) String() string {
	switch b.Mode {
	case BoxNone:
		return "none"
	case BoxBounds:
		return strings.ToLower(fmt.Sprintf("%g:%g", b.Lower, b.Upper))
	}
	return ""
}
