package experiment

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/pelletier/go-toml/v2"

	"gapscope/internal/base/text"
	"gapscope/internal/files/formats"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/problems"
)

// maxSize is far more than any experiment needs.
const maxSize = 1 << 20

// Load reads an experiment. The files that it names can then be opened from the
// working folder.
func Load(path string) (spec.Spec, error) {
	s, err := load(path)
	if err != nil {
		return spec.Spec{}, errors.New(text.Plain(fmt.Sprintf("%s: %v", path, err)))
	}
	return s, nil
}

func load(path string) (spec.Spec, error) {
	source, err := formats.ReadText(path, maxSize)
	if errors.Is(err, formats.ErrTooLarge) {
		return spec.Spec{}, errors.New("this is over 1 MiB, too large for an experiment; name a file that --save wrote")
	}
	if err != nil {
		return spec.Spec{}, err
	}
	s, err := decode(toTOML(source))
	resolve(&s, path)
	return s, err
}

// decode looks at the version first, since a newer file may have any keys.
func decode(source []byte) (s spec.Spec, err error) {
	var values map[string]any
	if err := toml.Unmarshal(source, &values); err != nil {
		return s, fmt.Errorf("%sthis is not TOML: %s", place(err), syntaxError(source, err))
	}
	found, _ := values["version"].(int64)
	if found > version {
		return s, fmt.Errorf("this experiment has version %d, and this gapscope reads up to version %d; use a newer gapscope",
			found, version)
	}
	// The problem comes first, since it decides which parameter may follow.
	problem := spec.Field{Name: "problem", In: func(s *spec.Spec) spec.Value { return (*spec.Text)(&s.Problem) }}
	fields := slices.Insert(spec.Fields(), 0, problem)
	keys := []string{"version"}
	for _, f := range fields {
		keys = append(keys, f.Name)
	}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		if !slices.Contains(keys, key) {
			return s, text.Unknown("key", key, keys)
		}
	}
	if found < 1 {
		return s, fmt.Errorf("the version is missing or not a whole number from 1; write version = %d", version)
	}
	for _, f := range fields {
		value, given := values[f.Name]
		if !given {
			continue
		}
		if err := readField(f.Name, f.In(&s), value); err != nil {
			return s, err
		}
		if err := checkParam(f, s.Problem); err != nil {
			return s, err
		}
	}
	// In version 1 a box held only for the iterative solvers.
	s.Box.Iterative = found == 1 && s.Box.Mode == spec.BoxBounds && !job.SolverNamed(s.Solver).Exact
	if s.Problem == "" {
		return s, errors.New("no problem is named; add a line such as problem = 'linf'")
	}
	return s, nil
}

// place returns where the decoder stopped, as the start of a message, or "".
func place(err error) string {
	if located, is := errors.AsType[*toml.DecodeError](err); is {
		line, column := located.Position()
		return fmt.Sprintf("line %d, column %d: ", line, column)
	}
	return ""
}

// readField stores a decoded TOML value. Numbers are checked with the other settings,
// once the problem is open.
func readField(key string, into spec.Value, value any) error {
	words, isText := value.(string)
	whole, isWhole := value.(int64)
	number, isNumber := value.(float64)
	if isWhole {
		number, isNumber = float64(whole), true
	}
	must := func(fits bool, kind string) error {
		if !fits {
			return fmt.Errorf("%s must be %s", key, kind)
		}
		return nil
	}
	switch v := into.(type) {
	case *spec.List:
		items, fits := value.([]any)
		for _, item := range items {
			name, isText := item.(string)
			*v = append(*v, restoreBytes(name))
			fits = fits && isText
		}
		return must(fits, "a list of names, as ['id', 'date']")
	case *spec.Switch:
		on, fits := value.(bool)
		*v = spec.Switch(on)
		return must(fits, "true or false")
	case *spec.Count:
		*v = spec.Count(whole)
		return must(isWhole, "a whole number")
	case *spec.Seed:
		*v = spec.Seed(whole)
		return must(isWhole, "a whole number")
	case *spec.Positive:
		*v = spec.Positive(number)
		return must(isNumber, "a number")
	case spec.Optional:
		if v.IsParam && words == spec.Auto {
			return v.Set(words)
		}
		*v.Number = spec.Of(number)
		return must(isNumber, "a number")
	}
	if words == "" {
		return must(isText, "text in quotes")
	}
	if v, ok := into.(*spec.Duration); ok {
		d, err := time.ParseDuration(words)
		*v = spec.Duration(d)
		if err != nil {
			return fmt.Errorf("%s = %q is not a duration; write it as '30s' or '2m'", key, words)
		}
		return nil
	}
	return into.Set(restoreBytes(words))
}

// checkParam keeps a δ from being read as a λ. An unknown problem is left for
// whoever opens it.
func checkParam(f spec.Field, problem string) error {
	for _, kind := range problems.List() {
		if kind.Name == problem && f.IsParam() && f.Name != kind.Param {
			return fmt.Errorf("%s does not apply to %s; remove it", f.Name, kind.Name)
		}
	}
	return nil
}
