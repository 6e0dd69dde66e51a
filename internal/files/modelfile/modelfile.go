// Package modelfile keeps a fitted model in a JSON file.
package modelfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/files/formats"
	"gapscope/internal/predict"
)

const (
	format = "gapscope model"
	// version is the newest format, and the one that Save writes.
	version = 1
	// maxSize holds a million coefficients.
	maxSize = 256 << 20
)

type heading struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

type file struct {
	heading
	*predict.Model
}

// Save writes m to path.
func Save(path string, m *predict.Model) error {
	return formats.WriteFile(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		return encoder.Encode(file{heading{format, version}, m})
	})
}

// Load reads a model.
func Load(path string) (*predict.Model, error) {
	source, err := formats.ReadText(path, maxSize)
	var m *predict.Model
	if err == nil {
		m, err = decode(source)
	}
	if err != nil {
		return nil, errors.New(text.Plain(fmt.Sprintf("%s: %v", path, err)))
	}
	return m, nil
}

// decode looks at the version first, since a newer file may have any keys.
func decode(source string) (*predict.Model, error) {
	const advice = "name a file that `gapscope fit --model` wrote"
	var h heading
	err := json.Unmarshal([]byte(source), &h)
	switch {
	case err != nil && strings.Contains(source, `"`+format+`"`):
		return nil, damaged(source, err)
	case err != nil || h.Format != format:
		return nil, errors.New("this is not a model; " + advice)
	case h.Version > version:
		return nil, fmt.Errorf("this model has version %d, and this gapscope reads up to version %d; use a newer gapscope",
			h.Version, version)
	case h.Version < 1:
		return nil, errors.New("the model has no version; " + advice)
	}
	f := file{Model: new(predict.Model)}
	decoder := json.NewDecoder(strings.NewReader(source))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&f); err != nil {
		return nil, damaged(source, err)
	}
	return f.Model, check(f.Model)
}

func damaged(source string, err error) error {
	var place string
	if syntax, is := errors.AsType[*json.SyntaxError](err); is {
		place = fmt.Sprintf("line %d: ", 1+strings.Count(source[:syntax.Offset], "\n"))
	} else if mismatch, is := errors.AsType[*json.UnmarshalTypeError](err); is {
		err = fmt.Errorf("%s cannot be a %s", mismatch.Field, mismatch.Value)
	}
	return fmt.Errorf("%sthe model is damaged (%s); fit it again", place, strings.TrimPrefix(err.Error(), "json: "))
}

// check refuses a model that an edit by hand has left without a meaning.
func check(m *predict.Model) error {
	switch {
	case m.Target == "" || m.Columns == nil:
		return errors.New("the model lacks its target or its columns; fit it again")
	case m.Classes != nil && len(m.Classes) != 2:
		return fmt.Errorf("the model has %d classes, where it needs two", len(m.Classes))
	}
	for _, c := range m.Columns {
		var levels []string
		for _, level := range c.Levels {
			levels = append(levels, level.Level)
		}
		slices.Sort(levels)
		distinct := len(slices.Compact(levels))
		badLevels := distinct < 2 || distinct < len(c.Levels)
		switch {
		case c.Name == "":
			return errors.New("a column of the model has no name")
		case c.Levels != nil && (badLevels || c.Coefficient != 0):
			return fmt.Errorf("the category %q needs two or more different levels, and no coefficient of its own", c.Name)
		case len(c.Levels) == 2 && c.Levels[0].Coefficient != 0:
			return fmt.Errorf("of the two levels of %q, the first must have the coefficient 0", c.Name)
		}
	}
	return nil
}
