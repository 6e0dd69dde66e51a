package spec

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"gapscope/internal/base/text"
)

// Value is a field of a spec, as text.
type Value interface {
	// Set reads what a user typed.
	Set(typed string) error
	// String returns what Set reads, or "" for the default.
	String() string
}

// numeric is a Value that must be finite and not negative.
type numeric interface{ number() float64 }

// The kinds of value, beside [Box].
type (
	// Text is a name, and File that of a file.
	Text string
	File string
	// Choice is one of a few words.
	Choice struct {
		Word  *string
		Words []string
	}
	// List is names with commas between them. Each Set adds to it.
	List   []string
	Switch bool
	// Count is a whole number from 1.
	Count int
	Seed  uint64
	// Positive is a number for which zero is the default.
	Positive float64
	// Optional is a number that may be zero. IsParam is set for the problem's parameter.
	Optional struct {
		*Number
		IsParam bool
	}
	// Duration takes a bare number as seconds.
	Duration time.Duration
)

func (t *Text) Set(typed string) error {
	*t = Text(typed)
	if typed == "" {
		return errors.New("the value is empty")
	}
	return nil
}

func (t *Text) String() string { return string(*t) }

func (f *File) Set(typed string) error { return (*Text)(f).Set(typed) }
func (f *File) String() string         { return string(*f) }

func (c Choice) Set(typed string) error {
	*c.Word = typed
	if !slices.Contains(c.Words, typed) {
		return errors.New("it must be " + text.List(c.Words, "or"))
	}
	return nil
}

func (c Choice) String() string { return *c.Word }

func (l *List) Set(typed string) error {
	for name := range strings.SplitSeq(typed, ",") {
		name = strings.TrimSpace(name)
		if name != "" {
			*l = append(*l, name)
		}
	}
	return nil
}

func (l *List) String() string { return strings.Join(*l, ",") }

func (s *Switch) Set(typed string) error {
	on, err := strconv.ParseBool(typed)
	*s = Switch(on)
	if err != nil {
		return errors.New("it must be true or false")
	}
	return nil
}

func (s *Switch) String() string { return unlessZero(*s, "true") }

// Set also reads 1e6.
func (c *Count) Set(typed string) error {
	var v Positive
	err := v.Set(typed)
	isWhole := float64(v) == math.Trunc(float64(v))
	if err != nil || !isWhole || v > 1e15 {
		return errors.New("it must be a whole number from 1 to 1e15")
	}
	*c = Count(v)
	return nil
}

func (c *Count) String() string  { return unlessZero(*c, strconv.Itoa(int(*c))) }
func (c *Count) number() float64 { return float64(*c) }

func (s *Seed) Set(typed string) error {
	seed, err := strconv.ParseUint(typed, 10, 64)
	*s = Seed(seed)
	if err != nil {
		return errors.New("it must be a whole number that is not negative")
	}
	return nil
}

func (s *Seed) String() string { return unlessZero(*s, strconv.FormatUint(uint64(*s), 10)) }

func (p *Positive) Set(typed string) error {
	n := Optional{Number: new(Number)}
	if err := n.Set(typed); err != nil || n.Value == 0 {
		return errors.New("it must be a finite number above 0; leave the flag out for the default")
	}
	*p = Positive(n.Value)
	return nil
}

func (p *Positive) String() string  { return unlessZero(*p, shortest(float64(*p))) }
func (p *Positive) number() float64 { return float64(*p) }

// Auto is the word for a parameter that is to be chosen from the data.
const Auto = "auto"

func (o Optional) Set(typed string) error {
	if o.IsParam && strings.EqualFold(typed, Auto) {
		*o.Number = Number{Auto: true}
		return nil
	}
	v, err := strconv.ParseFloat(typed, 64)
	if err != nil || !(v >= 0) || math.IsInf(v, 1) {
		return errors.New("it must be a finite number that is not negative, such as 0.5 or 1e-3")
	}
	*o.Number = Of(math.Abs(v))
	return nil
}

func (o Optional) String() string {
	if o.Auto {
		return Auto
	}
	return unlessZero(o.Number.Set, shortest(o.Value))
}

func (o Optional) number() float64 { return o.Value }

func (d *Duration) Set(typed string) error {
	if _, err := strconv.ParseFloat(typed, 64); err == nil {
		typed += "s"
	}
	parsed, err := time.ParseDuration(typed)
	*d = Duration(parsed)
	if err != nil || parsed <= 0 {
		return errors.New("it must be a time above 0, such as 500ms, 30s or 5m")
	}
	return nil
}

func (d *Duration) String() string  { return unlessZero(*d, time.Duration(*d).String()) }
func (d *Duration) number() float64 { return time.Duration(*d).Seconds() }

func unlessZero[T comparable](v T, text string) string {
	var zero T
	if v == zero {
		return ""
	}
	return text
}

func shortest(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }
