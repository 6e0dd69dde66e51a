package problems

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gapscope/internal/base/text"
	"gapscope/internal/job"
	"gapscope/model"
)

// entry is a function of the catalogue. Each also takes the argument shift.
type entry struct {
	name, words, formula string
	// arguments are the names of its parameters, and build takes their values in the same order.
	arguments []string
	defaults  []float64
	build     func(v []float64) model.Function
}

func catalogue() []entry {
	inf := math.Inf(1)
	return []entry{
		{
			name:    "zero",
			words:   "no cost",
			formula: "0",
			build:   func([]float64) model.Function { return model.Zero{} },
		},
		{
			name:      "l1",
			words:     "a small sum of sizes",
			formula:   "weight·‖v‖₁",
			arguments: []string{"weight"},
			defaults:  []float64{1},
			build:     func(v []float64) model.Function { return model.L1{Weight: v[0]} },
		},
		{
			name:      "squared-l2",
			words:     "small squares",
			formula:   "weight·‖v‖₂²/2",
			arguments: []string{"weight"},
			defaults:  []float64{1},
			build:     func(v []float64) model.Function { return model.SquaredL2{Weight: v[0]} },
		},
		{
			name:      "elastic-net",
			words:     "small sizes and squares",
			formula:   "l1·‖v‖₁ + l2·‖v‖₂²/2",
			arguments: []string{"l1", "l2"},
			defaults:  []float64{1, 1},
			build:     func(v []float64) model.Function { return model.ElasticNet{L1: v[0], L2: v[1]} },
		},
		{
			name:      "huber",
			words:     "small, forgiving outliers",
			formula:   "weight·v²/2 up to |v| = width, linear beyond",
			arguments: []string{"weight", "width"},
			defaults:  []float64{1, 1},
			build:     func(v []float64) model.Function { return model.Huber{Weight: v[0], Width: v[1]} },
		},
		{
			name:    "nonneg",
			words:   "nothing negative",
			formula: "v ≥ 0",
			build:   func([]float64) model.Function { return model.Interval(0, inf) },
		},
		{
			name:      "box",
			words:     "within bounds",
			formula:   "lower ≤ v ≤ upper",
			arguments: []string{"lower", "upper"},
			defaults:  []float64{-inf, inf},
			build:     func(v []float64) model.Function { return model.Interval(v[0], v[1]) },
		},
		{
			name:      "linf-ball",
			words:     "each entry bounded",
			formula:   "‖v‖∞ ≤ radius",
			arguments: []string{"radius"},
			defaults:  []float64{1},
			build:     func(v []float64) model.Function { return model.LinfBall(v[0]) },
		},
		{
			name:      "l2-ball",
			words:     "a bounded length",
			formula:   "‖v‖₂ ≤ radius",
			arguments: []string{"radius"},
			defaults:  []float64{1},
			build:     func(v []float64) model.Function { return model.Ball{Radius: v[0]} },
		},
		{
			name:    "equality",
			words:   "exactly zero",
			formula: "v = 0",
			build:   func([]float64) model.Function { return model.LinfBall(0) },
		},
	}
}

// Functions describes the catalogue for --f and --g, one line to a function.
func Functions() []string {
	var lines []string
	for _, e := range catalogue() {
		usage, separator := e.name, ":"
		for i, argument := range e.arguments {
			usage = usage + separator + argument + "=" + strings.ToLower(fmt.Sprint(e.defaults[i]))
			separator = ","
		}
		lines = append(lines, fmt.Sprintf("%-27s %s", usage, e.formula))
	}
	return lines
}

// parseFunction reads "name:argument=value,…" for vectors of length n, and puts it in words as a
// function of v.
func parseFunction(flag, source, v string, n int) (f model.Function, part job.Part, err error) {
	name, list, _ := strings.Cut(source, ":")
	e, err := find("function for "+flag, name, catalogue(), func(e entry) string { return e.name })
	if err != nil {
		return nil, part, err
	}
	names := slices.Concat(e.arguments, []string{"shift"})
	values := slices.Concat(e.defaults, []float64{0})
	for _, pair := range strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ':' }) {
		key, value, _ := strings.Cut(pair, "=")
		i := slices.Index(names, strings.TrimSpace(key))
		if i < 0 {
			return nil, part, text.Unknown("argument of "+name, key, names)
		}
		values[i], err = strconv.ParseFloat(strings.TrimSpace(value), 64)
		if err != nil {
			return nil, part, fmt.Errorf("%s: %s=%q is not a number", flag, key, value)
		}
	}
	if shift := values[len(values)-1]; shift != 0 {
		v = strings.Replace(v+"−"+text.Number(shift, 4), "−-", "+", 1)
		return model.Shifted{F: e.build(values), By: slices.Repeat([]float64{shift}, n)}, e.describe(values, v), nil
	}
	return e.build(values), e.describe(values, v), nil
}

// describe writes the function of v with its arguments filled in.
func (e entry) describe(values []float64, v string) job.Part {
	pairs := []string{"v", v}
	for i, argument := range e.arguments {
		if values[i] == 1 {
			pairs = append(pairs, argument+"·", "")
		}
		pairs = append(pairs, argument, text.Number(values[i], 4))
	}
	part := job.Part{Symbols: strings.NewReplacer(pairs...).Replace(e.formula), Words: e.words}
	switch {
	case strings.Contains(e.formula, ","):
		// A formula with cases goes by its name.
		part.Symbols = e.name + "(" + v + ")"
		part.Meaning = "for each entry v, " + strings.NewReplacer(pairs[2:]...).Replace(e.formula)
	case strings.ContainsAny(e.formula, "≤≥="):
		part.Symbols = "[" + part.Symbols + "]"
		part.Meaning = "0 where this holds, and ∞ elsewhere"
	case strings.Contains(e.formula, "‖"):
		part.Meaning = "‖·‖₁ is the sum of the sizes, and ‖·‖₂² the sum of the squares"
	}
	return part
}
