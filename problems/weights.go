package problems

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/model"
	"gapscope/solvers"
)

// loadBounds reads the bounds that come per coordinate, in the units in which x is reported.
func loadBounds(instance *job.Instance, source data.Source) error {
	var sides [2][]float64
	_, n := instance.A.Dims()
	for i, name := range []string{instance.Input.Lower, instance.Input.Upper} {
		if name == "" {
			continue
		}
		side, err := source.Bounds(name)
		if err != nil {
			return err
		} else if len(side.Values) != n {
			return fmt.Errorf("%s has %d bounds, but x has %d entries", name, len(side.Values), n)
		}
		sides[i], instance.Notes = side.Values, slices.Concat(instance.Notes, side.Notes)
	}
	if sides[0] == nil && sides[1] == nil {
		return nil
	}
	box := &model.Box{Lower: sides[0], Upper: sides[1]}
	for j := range n {
		if err := spec.Bounds(box.At(j)).Check(); err != nil {
			return fmt.Errorf("for %s, %w", instance.ColumnName(j), err)
		}
	}
	instance.Bounds = job.Rescaled(box, nil, instance.Subject.Scale())
	instance.Defaults.Box = spec.Box{}
	return nil
}

// loadWeights reads the weights of the entries of x, and the widths of the rows.
func loadWeights(instance *job.Instance, source data.Source) (err error) {
	in, weights := instance.Input, new(solvers.Weights)
	m, n := instance.A.Dims()
	read := func(name string, length int, of string) ([]float64, error) {
		if name == "" {
			return nil, nil
		}
		v, err := source.Vector(name)
		if err != nil {
			return nil, err
		} else if len(v.Values) != length {
			return nil, fmt.Errorf("%s has %d numbers, but needs one for each of the %d %s", name, len(v.Values), length, of)
		} else if k := slices.IndexFunc(v.Values, func(w float64) bool { return w < 0 || w > largestEntry || w > 0 && w < 1/largestEntry }); k >= 0 {
			return nil, fmt.Errorf("%s: entry %d is %g; each must be 0, or positive and between %g and %g", name, k+1, v.Values[k], 1/largestEntry, largestEntry)
		}
		instance.Notes, instance.Weights = slices.Concat(instance.Notes, v.Notes), weights
		return v.Values, nil
	}
	var widthsErr error
	weights.Columns, err = read(in.Penalty, n, "entries of x")
	weights.Widths, widthsErr = read(in.Widths, m, "rows in use")
	err = cmp.Or(err, widthsErr)
	if err != nil || in.Keep == nil {
		return err
	}
	instance.Weights = weights
	if weights.Columns == nil {
		weights.Columns = slices.Repeat([]float64{1}, n)
	}
	uses := columnsOf(instance)
	for _, name := range text.Rejoin(in.Keep, namesOf(uses)) {
		first, count, err := entriesOf(instance, uses, name)
		if err != nil {
			return fmt.Errorf("--keep: %w", err)
		}
		clear(weights.Columns[first:][:count])
	}
	// Where row j bounds what column j leaves unexplained, a free xⱼ would take any value within
	// δ that suits the others. To be adjusted for, the column must leave nothing.
	if _, isGram := instance.A.(*model.Gram); isGram && in.Prepare {
		for _, weight := range weights.Columns {
			weights.Widths = append(weights.Widths, math.Ceil(min(weight, 1)))
		}
	}
	return nil
}

// columnsOf lists all that --keep can name: the features, their single entries, and the other columns of a table.
func columnsOf(instance *job.Instance) []data.Use {
	uses := instance.Features()
	for j, entry := range instance.ColumnNames {
		uses = append(uses, data.Use{Name: entry, Role: data.Number, First: j})
	}
	if t := instance.Table(); t != nil {
		uses = append(uses, t.Uses...)
	}
	return uses
}

func namesOf(uses []data.Use) (names []string) {
	for _, use := range uses {
		names = append(names, use.Name)
	}
	return names
}

// entriesOf finds the entries of x that belong to one of the instance's columns, or to one level of a category.
func entriesOf(instance *job.Instance, uses []data.Use, name string) (first, count int, err error) {
	k := slices.IndexFunc(uses, func(u data.Use) bool { return u.Name == name })
	if k < 0 {
		k = slices.IndexFunc(uses, func(u data.Use) bool { return strings.EqualFold(u.Name, name) })
	}
	switch {
	case k < 0:
		return 0, 0, text.Unknown("column", name, namesOf(instance.Features()))
	case uses[k].Role == data.Ignored:
		return 0, 0, fmt.Errorf("%s is left out (%s), so it cannot be kept in; --include would use it", uses[k].Name, uses[k].Reason)
	case uses[k].Entries() == 0:
		return 0, 0, fmt.Errorf("%s is the %s, not a feature", uses[k].Name, uses[k].Role)
	}
	return uses[k].First, uses[k].Entries(), nil
}
