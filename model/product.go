package model

import "slices"

// product is the set in which each block lies in a set of its own.
type product []factor

// factor is the set of the next size entries. A nil Set is the whole space.
type factor struct {
	Set
	size int
}

// productOf returns the product of some sets in its plainest form: nil for the whole space, and a [Box] if each is one.
func productOf(factors []factor) Set {
	if !slices.ContainsFunc(factors, func(f factor) bool { return f.Set != nil }) {
		return nil
	}
	allBoxes := true
	for k, f := range factors {
		if f.Set == nil {
			factors[k].Set = Box{}
		}
		box, isBox := factors[k].Set.(Box)
		allBoxes = allBoxes && isBox && f.size > 0 && box.fits(f.size)
	}
	if !allBoxes {
		return product(factors)
	}
	var whole Box
	for _, f := range factors {
		own := tabulate(f.size, f.Set.(Box).At)
		whole.Lower = append(whole.Lower, own.Lower...)
		whole.Upper = append(whole.Upper, own.Upper...)
	}
	return whole
}

func (p product) Project(dst, v []float64) {
	for _, f := range p {
		f.Project(dst[:f.size], v[:f.size])
		dst, v = dst[f.size:], v[f.size:]
	}
}

func (p product) Support(y []float64) (total float64) {
	for _, f := range p {
		total += f.Support(y[:f.size])
		y = y[f.size:]
	}
	return total
}

func (p product) Reach(from, to []float64) float64 {
	t := 1.0
	for _, f := range p {
		t = min(t, f.Reach(from[:f.size], to[:f.size]))
		from, to = from[f.size:], to[f.size:]
	}
	return t
}

func (p product) Inner(share, scale float64) Set {
	inner := make(product, len(p))
	for k, f := range p {
		set := f.Inner(share, scale)
		if set == nil {
			return nil
		}
		inner[k] = factor{set, f.size}
	}
	return inner
}
