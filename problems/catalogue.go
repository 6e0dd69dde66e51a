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
	arguments            []string
	defaults             []float64
	build                func(v []float64) model.Function
}

func catalogue() []entry {
	one, inf := []float64{1}, math.Inf(1)
	return []entry{
		{"zero", "no cost", "0", nil, nil, func([]float64) model.Function { return model.Zero{} }},
		{"l1", "a small sum of sizes", "weight·‖v‖₁", []string{"weight"}, one, func(v []float64) model.Function { return model.L1{Weight: v[0]} }},
		{"squared-l2", "small squares", "weight·‖v‖₂²/2", []string{"weight"}, one, func(v []float64) model.Function { return model.SquaredL2{Weight: v[0]} }},
		{"elastic-net", "small sizes and squares", "l1·‖v‖₁ + l2·‖v‖₂²/2", []string{"l1", "l2"}, []float64{1, 1},
			func(v []float64) model.Function { return model.ElasticNet{L1: v[0], L2: v[1]} }},
		{"huber", "small, forgiving outliers", "weight·v²/2 up to |v| = width, linear beyond", []string{"weight", "width"}, []float64{1, 1},
			func(v []float64) model.Function { return model.Huber{Weight: v[0], Width: v[1]} }},
		{"nonneg", "nothing negative", "v ≥ 0", nil, nil, func([]float64) model.Function { return model.Interval(0, inf) }},
		{"box", "within bounds", "lower ≤ v ≤ upper", []string{"lower", "upper"}, []float64{-inf, inf},
			func(v []float64) model.Function { return model.Interval(v[0], v[1]) }},
		{"linf-ball", "each entry bounded", "‖v‖∞ ≤ radius", []string{"radius"}, one, func(v []float64) model.Function { return model.LinfBall(v[0]) }},
		{"l2-ball", "a bounded length", "‖v‖₂ ≤ radius", []string{"radius"}, one, func(v []float64) model.Function { return model.Ball{Radius: v[0]} }},
		{"equality", "exactly zero", "v = 0", nil, nil, func([]float64) model.Function { return model.LinfBall(0) }},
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
		part.Symbols, part.Meaning = e.name+"("+v+")", "for each entry v, "+strings.NewReplacer(pairs[2:]...).Replace(e.formula)
	case strings.ContainsAny(e.formula, "≤≥="):
		part.Symbols, part.Meaning = "["+part.Symbols+"]", "0 where this holds, and ∞ elsewhere"
	case strings.Contains(e.formula, "‖"):
		part.Meaning = "‖·‖₁ is the sum of the sizes, and ‖·‖₂² the sum of the squares"
	}
	return part
}
