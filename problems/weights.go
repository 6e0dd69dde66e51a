package problems

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/data"
	"gapscope/internal/job"
	"gapscope/internal/spec"
	"gapscope/internal/subject/tabular"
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
		}
		if len(side.Values) != n {
			return fmt.Errorf("%s has %d bounds, but x has %d entries", name, len(side.Values), n)
		}
		sides[i] = side.Values
		instance.Notes = slices.Concat(instance.Notes, side.Notes)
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
	instance.Bounds = tabular.Rescaled(box, nil, instance.Subject.Scale())
	instance.Defaults.Box = spec.Box{}
	return nil
}

// readFactors reads a file that must hold a factor for each of length things. Without a name it returns an empty vector.
func readFactors(source data.Source, name string, length int, things string) (*data.Vector, error) {
	if name == "" {
		return new(data.Vector), nil
	}
	v, err := source.Vector(name)
	if err != nil {
		return nil, err
	}
	if len(v.Values) != length {
		return nil, fmt.Errorf("%s has %d numbers, but needs one for each of the %d %s", name, len(v.Values), length, things)
	}
	for k, factor := range v.Values {
		if factor < 0 || isExtreme(factor) {
			return nil, fmt.Errorf("%s: entry %d is %g; each must be 0, or positive and between %g and %g",
				name, k+1, factor, 1/largestEntry, largestEntry)
		}
	}
	return v, nil
}

// loadWeights reads the weights of the entries of x, and the widths of the rows.
func loadWeights(instance *job.Instance, source data.Source) error {
	in := instance.Input
	if in.Penalty == "" && in.Widths == "" && in.Keep == nil {
		return nil
	}
	m, n := instance.A.Dims()
	penalty, err := readFactors(source, in.Penalty, n, "entries of x")
	if err != nil {
		return err
	}
	widths, err := readFactors(source, in.Widths, m, "rows in use")
	if err != nil {
		return err
	}
	instance.Notes = slices.Concat(instance.Notes, penalty.Notes, widths.Notes)
	instance.Weights = &solvers.Weights{Columns: penalty.Values, Widths: widths.Values}
	if in.Keep == nil {
		return nil
	}
	return keepColumns(instance)
}

// keepColumns gives the weight zero to the columns that --keep names.
func keepColumns(instance *job.Instance) error {
	in, weights := instance.Input, instance.Weights
	if weights.Columns == nil {
		_, n := instance.A.Dims()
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
	// In a Gram matrix, row j bounds the correlation of column j with the residual. An unpenalised xⱼ could use that
	// slack to help the other entries. To be truly adjusted for, its column needs the correlation 0, so its width is 0.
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
	return append(uses, instance.Uses...)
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
