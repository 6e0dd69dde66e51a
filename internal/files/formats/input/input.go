// Package input holds what all readers share: the size limits, and the wording
// of places and names in messages.
package input

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"gapscope/internal/base/text"
)

// quotedRunes is how much of a file's text a message repeats.
const quotedRunes = 40

// listedItems is how many items of a list a message shows.
const listedItems = 12

// ErrCutShort is the error for a file that ends before its contents do.
var ErrCutShort = errors.New("the file is cut short or damaged; save or copy it again")

// ErrComplex is the error for complex numbers.
var ErrComplex = errors.New("the numbers are complex; save their real part or their magnitude")

// Error is a fault at a place in a file, such as "line 14, column 3".
type Error struct {
	Place string
	Err   error
}

func (e *Error) Error() string { return e.Place + ": " + e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// At puts a place in front of err, and of the narrower place that it may have.
func At(place string, err error) error {
	if inner, ok := errors.AsType[*Error](err); ok {
		return &Error{place + ", " + inner.Place, inner.Err}
	}
	return &Error{place, err}
}

// Quote makes a piece of a file short and safe enough for a message.
func Quote(s string) string {
	count := 0
	for i := range s {
		count++
		if count > quotedRunes {
			s = s[:i] + "…"
			break
		}
	}
	return `"` + text.Plain(s) + `"`
}

// NotFinite says that a value is none that can be used. It calls NaN by that name, as
// the program that wrote the file does.
func NotFinite(v float64, advice string) error {
	name := "NaN"
	if !math.IsNaN(v) {
		name = text.Number(v, 1)
	}
	return errors.New(name + " is not a finite number; " + advice)
}

// List joins the first few items, and counts the rest.
func List(items []string) string { return ListOf(len(items), func(k int) string { return items[k] }) }

// ListOf is [List] for n items that are written only if they are shown.
func ListOf(n int, item func(k int) string) string {
	shown := make([]string, min(n, listedItems))
	for k := range shown {
		shown[k] = item(k)
	}
	list := strings.Join(shown, ", ")
	if n > len(shown) {
		list += " and " + text.Count(n-len(shown)) + " more"
	}
	return text.Plain(list)
}

// Shape writes dimensions as 3×4.
func Shape(dims ...int) string {
	if len(dims) == 0 {
		return "1"
	}
	parts := make([]string, len(dims))
	for i, d := range dims {
		parts[i] = strconv.Itoa(d)
	}
	return strings.Join(parts, "×")
}

// Match finds name among names: as it is spelt, or else in any letter case.
// It returns every position that fits.
func Match(name string, names []string) []int {
	var exact, folded []int
	for i, known := range names {
		if known == name {
			exact = append(exact, i)
		} else if strings.EqualFold(known, name) {
			folded = append(folded, i)
		}
	}
	if exact != nil {
		return exact
	}
	return folded
}

// Several is the error for a file with several variables or sheets, of which none was named.
type Several struct {
	What  string
	Names []string
}

func (s *Several) Error() string {
	return fmt.Sprintf("the file has %d %ss (%s); pick one by adding :%s to the file's name",
		len(s.Names), s.What, List(s.Names), text.Plain(s.Names[0]))
}

// Choose picks one of a file's variables or sheets. An empty name stands for
// the only one.
func Choose(what, name string, names []string) (int, error) {
	switch {
	case len(names) == 0:
		return 0, fmt.Errorf("the file has no %s with numbers in it", what)
	case name == "" && len(names) == 1:
		return 0, nil
	case name == "":
		return 0, &Several{what, names}
	}
	found := Match(name, names)
	if found == nil {
		found = Match(FromWindows(name), names)
	}
	if len(found) != 1 {
		return 0, text.Unknown(what, name, names)
	}
	return found[0], nil
}

// Recover, when deferred, turns a library's panic on a damaged file into an error.
func Recover(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%w (%v)", ErrCutShort, cause)
	}
}

// LazyRegexp compiles an expression when it is first needed, which for a table of numbers is never.
func LazyRegexp(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
