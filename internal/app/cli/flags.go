package cli

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"gapscope/internal/core/spec"
)

// specFlag is a flag that sets a field of a spec. One without a placeholder is a switch.
type specFlag struct {
	name, placeholder, usage string
	set                      setter
}

type setter func(s *spec.Spec, value string) error

// into is the setter that parses a value and stores it in a field.
func into[T any](parse func(string) (T, error), field func(*spec.Spec) *T) setter {
	return func(s *spec.Spec, value string) (err error) {
		*field(s), err = parse(value)
		return err
	}
}

// specFlags lists them in the order of the help.
func specFlags() []specFlag {
	param := into(parseNumber, func(s *spec.Spec) *spec.Number { return &s.Param })
	return []specFlag{
		{"instance", "NAME", "built-in data (default: the problem's first)", into(parseName, func(s *spec.Spec) *string { return &s.Instance })},
		{"size", "N", "size of a generated instance", into(parseCount, func(s *spec.Spec) *int { return &s.Size })},
		{"seed", "N", "fixes generated data, noise and folds (default 1)", into(parseSeed, func(s *spec.Spec) *uint64 { return &s.Seed })},
		{"matrix", "FILE", "A, used as given; FILE:NAME picks a variable", into(parseName, func(s *spec.Spec) *string { return &s.Matrix })},
		{"rhs", "FILE", "b, used as given", into(parseName, func(s *spec.Spec) *string { return &s.RHS })},
		{"data", "FILE", "one table with named columns; - is standard input", into(parseName, func(s *spec.Spec) *string { return &s.Data })},
		{"target", "COLUMN", "the table's column to predict", into(parseName, func(s *spec.Spec) *string { return &s.Target })},
		{"exclude", "COLUMNS", "the table's columns to leave out, with commas", addExcluded},
		{"standardize", "", "centre, scale and fit an intercept", into(parseSwitch, func(s *spec.Spec) *bool { return &s.Standardize })},
		{"image", "FILE", "the input of l1tv and rof", into(parseName, func(s *spec.Spec) *string { return &s.Image })},
		{"noise", "LEVEL", "add noise: l1tv's share of pixels, rof's of the range", into(parsePositive, func(s *spec.Spec) *float64 { return &s.Noise })},
		{"wav", "FILE", "the input of dequant", into(parseName, func(s *spec.Spec) *string { return &s.WAV })},
		{"bits", "B", "the depth that the sound is quantised to", into(parseCount, func(s *spec.Spec) *int { return &s.Bits })},
		{"quantize", "KIND", "quantise a clean sound: mid-tread or mid-riser", into(parseName, func(s *spec.Spec) *string { return &s.Quantize })},
		{"f", "FUNCTION", "custom's F, such as l1:weight=0.1", into(parseName, func(s *spec.Spec) *string { return &s.F })},
		{"g", "FUNCTION", "custom's G, such as linf-ball:radius=0.5", into(parseName, func(s *spec.Spec) *string { return &s.G })},
		{"lower", "FILE", "a lower bound for each entry of x", into(parseName, func(s *spec.Spec) *string { return &s.Lower })},
		{"upper", "FILE", "an upper bound for each entry of x", into(parseName, func(s *spec.Spec) *string { return &s.Upper })},
		{"delta", "D", "δ of linf, dantzig and slda", param},
		{"lambda", "L", "λ of lasso, l1tv and rof", param},
		{"solver", "NAME", "the method (default: the problem's first)", into(parseName, func(s *spec.Spec) *string { return &s.Solver })},
		{"tau", "T", "primal step τ of pdhg and restarted", into(parsePositive, func(s *spec.Spec) *float64 { return &s.Tau })},
		{"sigma", "S", "dual step σ; one step follows from the other", into(parsePositive, func(s *spec.Spec) *float64 { return &s.Sigma })},
		{"rho", "R", "penalty ρ of admm", into(parsePositive, func(s *spec.Spec) *float64 { return &s.Rho })},
		{"box", "L:U", "a-priori bounds on x, or none", into(spec.ParseBox, func(s *spec.Spec) *spec.Box { return &s.Box })},
		{"tol", "E", "relative gap to reach (default 1e-6; images 1e-4)", into(parseNumber, func(s *spec.Spec) *spec.Number { return &s.Tol })},
		{"max-iter", "N", "limit on iterations (default 100000) or breakpoints", into(parseCount, func(s *spec.Spec) *int { return &s.MaxIter })},
		{"timeout", "TIME", "limit on time, such as 30s or 5m", into(parseDuration, func(s *spec.Spec) *time.Duration { return &s.Timeout })},
	}
}

// The groups of spec flags that commands share.
const (
	systemFlags = "instance size seed matrix rhs data target exclude standardize "
	inputFlags  = systemFlags + "image noise wav bits quantize f g lower upper "
	limitFlags  = "delta lambda solver tol max-iter timeout "
	solveFlags  = inputFlags + limitFlags + "tau sigma rho box "
)

// givenFlag keeps a flag's values until the experiment that they override is loaded.
type givenFlag struct {
	specFlag
	values []string
}

func (g *givenFlag) Set(value string) error {
	g.values = append(g.values, value)
	return g.set(&spec.Spec{}, value)
}

func (g *givenFlag) String() string { return strings.Join(g.values, ",") }

func (g *givenFlag) Type() string { return g.placeholder }

func addExcluded(s *spec.Spec, list string) error {
	for name := range strings.SplitSeq(list, ",") {
		if name = strings.TrimSpace(name); name != "" {
			s.Exclude = append(s.Exclude, name)
		}
	}
	return nil
}

func parseName(value string) (string, error) {
	if value == "" {
		return "", errors.New("the value is empty")
	}
	return value, nil
}

func parseSwitch(value string) (bool, error) {
	on, err := strconv.ParseBool(value)
	if err != nil {
		return false, errors.New("it must be true or false")
	}
	return on, nil
}

func parseNumber(value string) (spec.Number, error) {
	v, err := strconv.ParseFloat(value, 64)
	if err != nil || !(v >= 0) || math.IsInf(v, 1) {
		return spec.Number{}, errors.New("it must be a finite number that is not negative, such as 0.5 or 1e-3")
	}
	return spec.Of(math.Abs(v)), nil
}

func parsePositive(value string) (float64, error) {
	n, err := parseNumber(value)
	if err != nil || n.Value == 0 {
		return 0, errors.New("it must be a finite number above 0; leave the flag out for the default")
	}
	return n.Value, nil
}

// parseCount also reads 1e6.
func parseCount(value string) (int, error) {
	v, err := parsePositive(value)
	if err != nil || v != math.Trunc(v) || v > 1e15 {
		return 0, errors.New("it must be a whole number from 1 to 1e15")
	}
	return int(v), nil
}

func parseSeed(value string) (uint64, error) {
	seed, err := strconv.ParseUint(value, 10, 64)
	if err != nil {
		return 0, errors.New("it must be a whole number that is not negative")
	}
	return seed, nil
}

// parseDuration takes a bare number as seconds.
func parseDuration(value string) (time.Duration, error) {
	if _, err := strconv.ParseFloat(value, 64); err == nil {
		value += "s"
	}
	d, err := time.ParseDuration(value)
	if err != nil || d <= 0 {
		return 0, errors.New("it must be a time above 0, such as 500ms, 30s or 5m")
	}
	return d, nil
}
