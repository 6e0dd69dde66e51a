package experiment

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"gapscope/internal/base/text"
	"gapscope/internal/core/spec"
	"gapscope/problems"
)

// maxSize is far more than any experiment needs.
const maxSize = 1 << 20

// Load reads an experiment. The files that it names can then be opened from the
// working folder.
func Load(path string) (spec.Spec, error) {
	s, err := load(path)
	if err != nil {
		if onFile, is := errors.AsType[*fs.PathError](err); is {
			err = onFile.Err
		}
		return spec.Spec{}, errors.New(text.Plain(fmt.Sprintf("%s: %v", path, err)))
	}
	return s, nil
}

func load(path string) (spec.Spec, error) {
	file, err := os.Open(path)
	if err != nil {
		return spec.Spec{}, err
	}
	source, err := io.ReadAll(io.LimitReader(file, maxSize+1))
	if err := errors.Join(err, file.Close()); err != nil {
		return spec.Spec{}, err
	}
	if len(source) > maxSize {
		return spec.Spec{}, errors.New("this is over 1 MiB, too large for an experiment; name a file that --save wrote")
	}
	if source, err = toTOML(source); err != nil {
		return spec.Spec{}, err
	}
	d, err := decode(source)
	if err != nil {
		return spec.Spec{}, err
	}
	for _, name := range append(d.files(), &d.Target) {
		*name = restoreBytes(*name)
	}
	for k, name := range d.Exclude {
		d.Exclude[k] = restoreBytes(name)
	}
	d.resolve(path)
	return d.spec()
}

// decode looks at the version first, since a newer file may have any keys.
func decode(source []byte) (*document, error) {
	var loose map[string]any
	if err := toml.Unmarshal(source, &loose); err != nil {
		return nil, fmt.Errorf("%sthis is not TOML: %s", place(err), syntaxError(source, err))
	}
	found, _ := loose["version"].(int64)
	if found > version {
		return nil, fmt.Errorf("this experiment has version %d, and this gapscope reads up to version %d; use a newer gapscope", found, version)
	}
	keys, kinds := schema()
	for _, key := range slices.Sorted(maps.Keys(loose)) {
		if !slices.Contains(keys, key) {
			return nil, text.Unknown("key", key, keys)
		}
	}
	if found < 1 {
		return nil, fmt.Errorf("the version is missing or not a whole number from 1; write version = %d", version)
	}
	for _, key := range keys {
		if value, given := loose[key]; given && !fits(value, kinds[key]) {
			return nil, fmt.Errorf("%s must be %s", key, describe(kinds[key]))
		}
	}
	var d document
	if err := toml.Unmarshal(source, &d); err != nil {
		return nil, fmt.Errorf("%s%w", place(err), err)
	}
	return &d, nil
}

func place(err error) string {
	if located, is := errors.AsType[*toml.DecodeError](err); is {
		line, column := located.Position()
		return fmt.Sprintf("line %d, column %d: ", line, column)
	}
	return ""
}

// schema returns the keys of a document and the kind of each one's value.
func schema() (keys []string, kinds map[string]reflect.Kind) {
	kinds = map[string]reflect.Kind{}
	for field := range reflect.TypeFor[document]().Fields() {
		key, _, _ := strings.Cut(field.Tag.Get("toml"), ",")
		keys = append(keys, key)
		switch kinds[key] = field.Type.Kind(); kinds[key] {
		case reflect.Pointer:
			kinds[key] = reflect.Float64
		case reflect.Int:
			kinds[key] = reflect.Int64
		}
	}
	return keys, kinds
}

func fits(value any, want reflect.Kind) bool {
	got := reflect.ValueOf(value)
	if got.Kind() == reflect.Slice {
		for i := range got.Len() {
			if !fits(got.Index(i).Interface(), reflect.String) {
				return false
			}
		}
	}
	return got.Kind() == want || got.Kind() == reflect.Int64 && want == reflect.Float64
}

func describe(kind reflect.Kind) string {
	return map[reflect.Kind]string{
		reflect.String: "text in quotes", reflect.Int64: "a whole number", reflect.Float64: "a number",
		reflect.Bool: "true or false", reflect.Slice: "a list of names, as ['id', 'date']",
	}[kind]
}

// checkParam keeps a δ from being read as a λ. An unknown problem is left for
// whoever opens it.
func (d *document) checkParam() error {
	for _, kind := range problems.List() {
		switch {
		case kind.Name != d.Problem:
		case d.Delta != nil && kind.Param != "delta":
			return fmt.Errorf("delta does not apply to %s; remove it", kind.Name)
		case d.Lambda != nil && kind.Param != "lambda":
			return fmt.Errorf("lambda does not apply to %s; remove it", kind.Name)
		}
	}
	return nil
}
